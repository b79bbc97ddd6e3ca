/**
 * Tag, Classify and Route act on every packet that they match, whatever the policy decides, and around routing and NAT
 * instead of between them. A tag that is set on the way in can be matched by NAT and by any rule of the policy.
 */
import { all, bitsAre, pathIs } from '../conditions/build.js';
import { ALWAYS, NEVER } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import { lookup } from '../model/lookup.js';
import type { PolicyRule, PolicyRuleSet } from '../model/rules.js';
import { TCP_FLAG } from '../model/services.js';
import type { MarkRoute } from '../targets/artifact.js';
import { logEffects, policyOrigin, resolveAction } from './actions.js';
import type { Addresses } from './addresses.js';
import { automatic } from './automatic-rules.js';
import type { Lists } from './lists.js';
import { MARKING_STAGES, placeMarking, type MarkingStage, type Work } from './marking-placement.js';
import { onlyMarks } from './policy-stage.js';
import { COUNT, type Effect, type Rule } from './resolved.js';
import { resolveRoute } from './route-option.js';
import type { Scope } from './scope.js';
import { serviceMatch, tagBits } from './services.js';
import { timeMatch } from './times.js';

/** `markRoutes` gains an entry for each next hop that Route rules name. */
export function resolveMarkingStages(addresses: Addresses, lists: Lists, markRoutes: MarkRoute[]): void {
  const { scope, family } = addresses;
  let restoresTags = false;

  const resolveRule = (rule: PolicyRule, ruleSet: PolicyRuleSet, stage: MarkingStage, top: boolean): Rule[] => {
    const rules: Rule[] = [];
    // A rule with a part in the policy is counted there. Any other is counted where it does its first work.
    let counted = !ruleSet.markingOnly && !onlyMarks(rule);
    const add = (work: Work, make: () => Partial<Rule>, stateful = !rule.stateless): void => {
      const where = placeMarking(addresses, rule, work, stage, top);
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
      add('tag', () => ({ effects: tagEffects(scope, rule, tag) }));
    }
    if (classify !== undefined) add('classify', () => ({ effects: [{ kind: 'classify', trafficClass: classify }] }));
    // Every packet of a connection must take the same route, not only its first.
    if (route) add('route', () => resolveRoute(addresses, rule, route, markRoutes), false);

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

  const mayMark = ({ tag, classify, route, action }: PolicyRule): boolean =>
    (tag ?? classify ?? route) !== undefined || action.kind === 'branch';
  const ruleSets = lists.top('policy').filter(({ markingOnly, rules }) => markingOnly || rules.some(mayMark));
  const stages = MARKING_STAGES.map((stage) =>
    ruleSets.flatMap((ruleSet) =>
      lists.resolve<PolicyRule>(ruleSet, (rule) => resolveRule(rule, ruleSet, stage, true)),
    ),
  );
  appendAutomaticMarking(addresses, lists, restoresTags);
  MARKING_STAGES.forEach((stage, index) => lists.append(stage, stages[index] ?? []));
}

export function tagEffects(scope: Scope, { at }: PolicyRule, tag: NonNullable<PolicyRule['tag']>): Effect[] {
  const text = typeof tag.value === 'string' ? tag.value : lookup(scope.policy, tag.value, 'tag').tag;
  const targets = tag.wholeConnection ? (['packet', 'connection'] as const) : (['packet'] as const);
  return targets.map((of) => ({ kind: 'mark', of, ...tagBits(scope, text, at) }));
}

/** What comes before the written marking rules. */
export function appendAutomaticMarking({ scope, family }: Addresses, lists: Lists, restoresTags: boolean): void {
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
}
