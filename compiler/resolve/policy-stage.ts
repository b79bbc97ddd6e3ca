import { all, stateIs } from '../conditions/build.js';
import type { Condition } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import type { PolicyRule, PolicyRuleSet } from '../model/rules.js';
import { establishedAccounting } from './accounting.js';
import { logEffects, policyOrigin, resolveAction } from './actions.js';
import type { Addresses } from './addresses.js';
import { clusterRules } from './cluster-rules.js';
import { defaultDrop, openingRules } from './automatic-rules.js';
import type { Lists } from './lists.js';
import { placeAtTop, placeByAddress, placeInBranch } from './placement.js';
import { COUNT, type Action, type Rule } from './resolved.js';
import { serviceMatch } from './services.js';
import { timeMatch } from './times.js';

const ONGOING = stateIs('established', 'related');

/** A rule that only marks does its work, and is counted, in a marking stage. */
export function onlyMarks(rule: PolicyRule): boolean {
  return rule.action.kind === 'continue' && !rule.log && (rule.tag ?? rule.classify ?? rule.route) !== undefined;
}

export function resolvePolicyStage(addresses: Addresses, lists: Lists, hasNatAddresses: boolean): void {
  const { scope, family } = addresses;
  const countsReplies = new Set<string>();

  const place = (rule: PolicyRule, top: boolean): Condition => {
    if (scope.options.natOrder === 'before-policy')
      return placeByAddress(addresses, top ? rule : { ...rule, firewallIsPartOfAny: true });
    return top ? placeAtTop(addresses, rule, hasNatAddresses) : placeInBranch(addresses, rule);
  };

  const resolveRule = (rule: PolicyRule, ruleSet: PolicyRuleSet, top: boolean): Rule[] => {
    if (ruleSet.markingOnly || onlyMarks(rule)) return [];
    const written = rule.action;
    const target = written.kind === 'branch' ? lists.target(written.ruleSet, 'policy') : undefined;
    if (target?.markingOnly) return [];
    if (written.kind === 'accounting' && written.countReplies) {
      if (!top) throw new PolicyError(rule.at, 'only a rule of a top rule set can count replies');
      countsReplies.add(rule.id);
    }
    const stateful = !rule.stateless && written.kind !== 'accounting';
    const match = all([
      place(rule, top),
      serviceMatch(scope, rule.service, family, stateful),
      timeMatch(scope, rule.time),
    ]);
    const branch = (): string =>
      target ? lists.branch<PolicyRule>(rule, target, 'policy', (inner) => resolveRule(inner, target, false)) : '';
    const { effects, action: asWritten } = resolveAction(scope, rule, branch);
    // Nothing follows a top rule set but the default.
    const action: Action = top && asWritten.kind === 'return' ? { kind: 'drop' } : asWritten;
    return [
      {
        origin: policyOrigin(rule, ruleSet),
        match,
        limits: rule.limits,
        effects: [COUNT, ...logEffects(scope, rule, ruleSet), ...effects],
        action,
      },
    ];
  };

  const written = lists
    .top('policy')
    .flatMap((ruleSet) => lists.resolve<PolicyRule>(ruleSet, (rule) => resolveRule(rule, ruleSet, true)));
  const accounted = establishedAccounting(lists.lists, written, countsReplies, scope.options.acceptEstablished);
  const ongoing = accounted.first.map((rule) => ({ ...rule, match: all([ONGOING, rule.match]) }));
  lists.append('policy', [
    ...ongoing,
    ...openingRules(scope, family),
    ...clusterRules(addresses),
    ...accounted.rules,
    defaultDrop(scope),
  ]);
}
