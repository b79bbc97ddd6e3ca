import { all, any, stateIs } from '../conditions/build.js';
import { NEVER, type Condition } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import { isBsd, isCisco } from '../model/platforms.js';
import type { MarkingStage, PolicyRule, PolicyRuleSet } from '../model/rules.js';
import { establishedAccounting } from './accounting.js';
import { logEffects, policyOrigin, resolveAction } from './actions.js';
import type { Addresses } from './addresses.js';
import { clusterRules } from './cluster-rules.js';
import { defaultDrop, openingRules } from './automatic-rules.js';
import type { Lists } from './lists.js';
import { mirrorMatch } from './mirror.js';
import { placeAtTop, placeByAddress, placeInBranch } from './placement.js';
import { COUNT, type Action, type Effect, type Rule } from './resolved.js';
import { serviceMatch } from './services.js';
import { timeMatch } from './times.js';
import { arrivesFromItsZone } from './zones.js';

const ONGOING = stateIs('established', 'related');

/** What the semantics decides: which packets a rule takes here, and the marks that it sets. Nothing if it has no part here. */
export type Placement = (
  rule: PolicyRule,
  ruleSet: PolicyRuleSet,
  top: boolean,
) => { match: Condition; marks?: readonly Effect[] } | undefined;

/** A rule that only marks does its work, and is counted, in a marking stage. */
export function onlyMarks(rule: PolicyRule): boolean {
  return rule.action.kind === 'continue' && !rule.log && (rule.tag ?? rule.classify ?? rule.route) !== undefined;
}

export function fwbuilderPlacement(addresses: Addresses, lists: Lists, hasNatAddresses: boolean): Placement {
  const { scope, family } = addresses;
  const { platform } = scope.unit.firewall;
  // Only the compiler for iptables loses the direction of a rule in a branch.
  const keepsDirection = isBsd(platform) || isCisco(platform);
  const place = (rule: PolicyRule, top: boolean): Condition => {
    if (scope.options.natOrder === 'before-policy' || (!top && keepsDirection))
      return placeByAddress(addresses, top ? rule : { ...rule, firewallIsPartOfAny: true });
    return top ? placeAtTop(addresses, rule, hasNatAddresses) : placeInBranch(addresses, rule);
  };
  return (rule, ruleSet, top) => {
    const { action } = rule;
    if (ruleSet.markingOnly || onlyMarks(rule)) return undefined;
    if (action.kind === 'branch' && lists.target(action.ruleSet, 'policy').markingOnly) return undefined;
    const stateful = !rule.stateless && action.kind !== 'accounting';
    return {
      match: all([
        place(rule, top),
        arrivesFromItsZone(addresses, rule),
        serviceMatch(scope, rule.service, family, stateful),
        timeMatch(scope, rule.time),
      ]),
    };
  };
}

/** The rules of a stage's top rule sets. The lists that they branch to are added to `lists`. */
export function resolveRules(
  { scope, family }: Addresses,
  lists: Lists,
  stage: MarkingStage | 'policy',
  placement: Placement,
): Rule[] {
  const resolveRule = (rule: PolicyRule, ruleSet: PolicyRuleSet, top: boolean): Rule[] => {
    const placed = placement(rule, ruleSet, top);
    if (!placed) return [];
    const place = (other: PolicyRule): Condition => placement(other, ruleSet, top)?.match ?? NEVER;
    const atTopOfPolicy = top && stage === 'policy';
    if (countsReplies(rule) && !atTopOfPolicy)
      throw new PolicyError(rule.at, 'only a rule of a top rule set can count replies');
    const target = rule.action.kind === 'branch' ? lists.target(rule.action.ruleSet, 'policy') : undefined;
    const branch = (): string =>
      target ? lists.branch<PolicyRule>(rule, target, stage, (inner) => resolveRule(inner, target, false)) : '';
    const { effects, action: asWritten } = resolveAction(scope, rule, branch);
    // Nothing follows a top rule set but the default.
    const action: Action = atTopOfPolicy && asWritten.kind === 'return' ? { kind: 'drop' } : asWritten;
    return [
      {
        origin: policyOrigin(rule, ruleSet),
        match: rule.mirror ? any([placed.match, mirrorMatch(scope, family, rule, place)]) : placed.match,
        limits: rule.limits,
        effects: [COUNT, ...logEffects(scope, rule, ruleSet), ...(placed.marks ?? []), ...effects],
        action,
      },
    ];
  };
  return lists
    .top('policy')
    .filter((ruleSet) => (ruleSet.stage ?? 'policy') === stage)
    .flatMap((ruleSet) => lists.resolve<PolicyRule>(ruleSet, (rule) => resolveRule(rule, ruleSet, true)));
}

function countsReplies({ action, disabled }: PolicyRule): boolean {
  return action.kind === 'accounting' && action.countReplies && !disabled;
}

export function resolvePolicyStage(addresses: Addresses, lists: Lists, placement: Placement): void {
  const { scope, family } = addresses;
  const written = resolveRules(addresses, lists, 'policy', placement);
  const bothWays = lists.top('policy').flatMap(({ rules }) => rules.filter(countsReplies).map(({ id }) => id));
  const accounted = establishedAccounting(lists.lists, written, new Set(bothWays), scope.options.acceptEstablished);
  const ongoing = accounted.first.map((rule) => ({ ...rule, match: all([ONGOING, rule.match]) }));
  lists.append('policy', [
    ...ongoing,
    ...openingRules(scope, family),
    ...clusterRules(addresses),
    ...accounted.rules,
    defaultDrop(scope),
  ]);
}
