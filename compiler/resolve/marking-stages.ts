/**
 * Tag, Classify and Route act on every packet that they match, whatever the policy decides, and around routing and NAT
 * instead of between them. A tag that is set on the way in can be matched by NAT and by any rule of the policy.
 */
import { all, any, bitsAre, not, pathIs } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import { formatIp, parseIp } from '../model/ip.js';
import { lookup } from '../model/lookup.js';
import type { PolicyRule, PolicyRuleSet, RouteOption } from '../model/rules.js';
import { TCP_FLAG } from '../model/services.js';
import type { MarkRoute } from '../targets/artifact.js';
import { logEffects, policyOrigin, resolveAction } from './actions.js';
import type { Addresses } from './addresses.js';
import { automatic } from './automatic-rules.js';
import { chooseInterfaces, interfaceCondition } from './interfaces.js';
import type { Lists } from './lists.js';
import { ROUTE_BITS, SHARED_TAG_MASK } from './marks.js';
import { partOfAny } from './placement.js';
import { onlyMarks } from './policy-stage.js';
import { COUNT, type Effect, type Rule } from './resolved.js';
import { serviceMatch, tagBits } from './services.js';
import { timeMatch } from './times.js';

const MARKING_STAGES = ['mark-in', 'mark-through', 'mark-out'] as const;
type MarkingStage = (typeof MARKING_STAGES)[number];
type Work = 'tag' | 'classify' | 'route' | 'branch' | 'verdict';

const SENT = pathIs('output');

/** `markRoutes` gains an entry for each next hop that Route rules name. */
export function resolveMarkingStages(addresses: Addresses, lists: Lists, markRoutes: MarkRoute[]): void {
  const { scope, family } = addresses;
  let restoresTags = false;

  const resolveRule = (rule: PolicyRule, ruleSet: PolicyRuleSet, stage: MarkingStage, top: boolean): Rule[] => {
    const rules: Rule[] = [];
    // A rule with a part in the policy is counted there. Any other is counted where it does its first work.
    let counted = !ruleSet.markingOnly && !onlyMarks(rule);
    const add = (work: Work, make: () => Partial<Rule>, stateful = !rule.stateless): void => {
      const where = place(addresses, rule, work, stage, top);
      const first = counted ? [] : [COUNT, ...(ruleSet.markingOnly ? logEffects(scope, rule, ruleSet) : [])];
      counted = true;
      if (where === NEVER) return;
      const { match = ALWAYS, effects = [], action = { kind: 'continue' } } = make();
      const fields = [where, serviceMatch(scope, rule.service, family, stateful), timeMatch(scope, rule.time), match];
      rules.push({
        origin: policyOrigin(rule, ruleSet),
        match: all(fields),
        limits: rule.limits,
        effects: [...first, ...effects],
        action,
      });
    };

    const { tag, classify, route, action } = rule;
    if (tag) {
      restoresTags ||= tag.wholeConnection;
      const text = typeof tag.value === 'string' ? tag.value : lookup(scope.policy, tag.value, 'tag').tag;
      const targets = tag.wholeConnection ? (['packet', 'connection'] as const) : (['packet'] as const);
      add('tag', () => ({
        effects: targets.map((of): Effect => ({ kind: 'mark', of, ...tagBits(scope, text, rule.at) })),
      }));
    }
    if (classify !== undefined) add('classify', () => ({ effects: [{ kind: 'classify', trafficClass: classify }] }));
    // Every packet of a connection must take the same route, not only its first.
    if (route) add('route', () => routing(addresses, rule, route, markRoutes), false);

    if (action.kind === 'branch') {
      const target = lists.target(action.ruleSet, 'policy');
      if (action.alsoForMarking || ruleSet.markingOnly || target.markingOnly) {
        const list = (): string =>
          lists.branch<PolicyRule>(rule, target, stage, (inner) => resolveRule(inner, target, stage, false));
        add('branch', () => ({ action: { kind: 'branch', list: list() } }));
      } else if (
        target.rules.some((inner) => !inner.disabled && (inner.tag ?? inner.classify ?? inner.route) !== undefined)
      ) {
        scope.warn(
          rule.at,
          `the rules of "${target.name}" do not tag, classify or route unless the branch has ipt_branch_in_mangle`,
        );
      }
    } else if (
      ruleSet.markingOnly &&
      (action.kind !== 'continue' || !counted) &&
      !tag &&
      classify === undefined &&
      !route
    ) {
      if (action.kind === 'reject') throw new PolicyError(rule.at, 'a marking-only rule set cannot reject; use Deny');
      add('verdict', () => resolveAction(scope, rule, () => ''));
    }
    return rules;
  };

  const stages = MARKING_STAGES.map((stage) =>
    lists
      .top('policy')
      .flatMap((ruleSet) => lists.resolve<PolicyRule>(ruleSet, (rule) => resolveRule(rule, ruleSet, stage, true))),
  );
  if (restoresTags)
    lists.append('mark-in', [
      automatic(scope, 'restore-tags', ALWAYS, 'continue', [{ kind: 'restoreMark', mask: scope.tagMask }]),
    ]);
  if (scope.options.clampMss && scope.options.forwarding[family] !== false) {
    const opening = all([
      pathIs('forward'),
      bitsAre('tcpFlags', { mask: TCP_FLAG.syn | TCP_FLAG.rst, value: TCP_FLAG.syn }),
    ]);
    lists.append('mark-through', [automatic(scope, 'clamp-mss', opening, 'continue', [{ kind: 'clampMss' }])]);
  }
  MARKING_STAGES.forEach((stage, index) => lists.append(stage, stages[index] ?? []));
}

/** The addresses, interfaces and paths for which a rule does this work in this stage. */
function place(addresses: Addresses, rule: PolicyRule, work: Work, stage: MarkingStage, top: boolean): Condition {
  const { scope } = addresses;
  const choice = rule.interface && chooseInterfaces(scope, rule.interface);
  const own =
    rule.source?.negated === false
      ? addresses.places(rule.source).filter((each) => addresses.roleOf(each) === 'own')
      : [];
  const open = (!rule.source || rule.source.negated) && partOfAny(addresses, rule);
  const directions = choice && rule.direction === 'both' ? (['in', 'out'] as const) : [rule.direction];

  const ways = directions.map((direction) => {
    const via = choice && direction !== 'both' ? interfaceCondition(choice, direction) : ALWAYS;
    // Before routing, only the firewall's own packets have an outbound interface. After it, the inbound one is gone.
    const knowable =
      direction === 'out' && choice && stage === 'mark-in'
        ? SENT
        : direction === 'in' && choice && stage === 'mark-out'
          ? NEVER
          : ALWAYS;
    if (work === 'classify')
      return stage === (direction === 'in' ? 'mark-through' : 'mark-out')
        ? all([via, direction === 'in' ? pathIs('forward') : ALWAYS])
        : NEVER;
    if (!top) return work === 'route' && stage !== 'mark-in' ? NEVER : all([via, knowable]);

    const sent = direction === 'in' ? NEVER : all([SENT, open ? ALWAYS : addresses.condition(own, 'source')]);
    if (work === 'route' && direction === 'out' && choice && rule.direction === 'out') {
      throw new PolicyError(
        rule.at,
        'Route chooses the outbound interface, so it cannot also be matched; use the inbound one',
      );
    }
    const early = work !== 'verdict' || rule.action.kind === 'accept';
    const paths: Record<MarkingStage, Condition> = {
      'mark-in': any([
        sent,
        direction === 'in' || work === 'route' || (direction === 'both' && early) ? not(SENT) : NEVER,
      ]),
      'mark-through':
        direction === 'both' && work === 'verdict'
          ? any([
              early ? NEVER : pathIs('forward'),
              !rule.destination && partOfAny(addresses, rule) ? pathIs('input') : NEVER,
            ])
          : NEVER,
      'mark-out':
        work !== 'route' && (direction === 'out' || (work === 'branch' && direction === 'both'))
          ? work === 'branch'
            ? ALWAYS
            : not(addresses.condition(own, 'source'))
          : NEVER,
    };
    return all([via, knowable, paths[stage]]);
  });
  const where = any(ways);
  return where === NEVER
    ? NEVER
    : all([where, addresses.match(rule.source, 'source'), addresses.match(rule.destination, 'destination')]);
}

function routing(
  { scope, family }: Addresses,
  rule: PolicyRule,
  { gateway, device, mode }: RouteOption,
  markRoutes: MarkRoute[],
): Partial<Rule> {
  const ip = gateway ? parseIp(gateway.replace(/\/(32|128)$/, '')) : undefined;
  if (gateway ? !ip : !device || mode === 'copy')
    throw new PolicyError(
      rule.at,
      `Route needs one gateway address${gateway ? `, not "${gateway}"` : mode === 'copy' ? '' : ' or an interface'}`,
    );
  if (mode === 'reply')
    throw new PolicyError(
      rule.at,
      'routing the replies of a connection is not supported; route them with a rule of their own',
    );
  if (scope.tagMask !== SHARED_TAG_MASK)
    throw new PolicyError(rule.at, "Route works only in the firewall's own rule sets");
  if (ip && ip.family !== family) return { match: NEVER };
  const hop = { gateway: ip ? formatIp(ip.address, family) : '', device };
  if (mode === 'copy') return { effects: [{ kind: 'copy', ...hop }] };

  const { mask, shift } = ROUTE_BITS;
  const taken = markRoutes.filter((other) => other.family === family);
  let entry = taken.find((other) => other.hop.gateway === hop.gateway && other.hop.device === device);
  if (!entry) {
    if (taken.length >= mask >>> shift)
      throw new PolicyError(rule.at, `Route rules can name at most ${mask >>> shift} next hops`);
    markRoutes.push((entry = { family, mark: ((taken.length + 1) << shift) >>> 0, mask, hop }));
  }
  // The first Route rule that matches decides.
  return {
    match: bitsAre('mark', { mask, value: 0 }),
    effects: [{ kind: 'mark', of: 'packet', mask, value: entry.mark }],
  };
}
