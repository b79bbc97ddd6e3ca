import { all } from '../../conditions/build.js';
import { ALWAYS, NEVER } from '../../conditions/condition.js';
import { PolicyError } from '../../diagnostic.js';
import type { MarkingStage, PolicyRule, PolicyRuleSet } from '../../model/rules.js';
import type { MarkRoute } from '../../targets/artifact.js';
import type { Addresses } from '../addresses.js';
import type { Lists } from '../lists.js';
import { MARKING_STAGES } from '../marking-placement.js';
import { appendAutomaticMarking, tagEffects } from '../marking-stages.js';
import { resolvePolicyStage, resolveRules, type Placement } from '../policy-stage.js';
import type { Effect } from '../resolved.js';
import { resolveRoute } from '../route-option.js';
import { checkOutbound, plainMatch } from './match.js';

/** The policy and the marking stages. A rule does all its work in the stage, and at the place, where it is written. */
export function resolvePlainRules(addresses: Addresses, lists: Lists, markRoutes: MarkRoute[]): void {
  let restoresTags = false;
  const placeIn =
    (stage: MarkingStage | 'policy'): Placement =>
    (rule, ruleSet, top) => {
      checkPlace(rule, ruleSet, stage, top);
      const match = plainMatch(addresses, rule, stage);
      if (match === NEVER) return undefined;
      const { tag, classify, route } = rule;
      const routed = route && resolveRoute(addresses, rule, route, markRoutes);
      restoresTags ||= tag?.wholeConnection ?? false;
      const marks: Effect[] = [
        ...(tag ? tagEffects(addresses.scope, rule, tag) : []),
        ...(classify === undefined ? [] : [{ kind: 'classify', trafficClass: classify } as const]),
        ...(routed?.effects ?? []),
      ];
      return { match: all([match, routed?.match ?? ALWAYS]), marks };
    };

  const stages = ['raw', ...MARKING_STAGES] as const;
  const marking = stages.map((stage) => resolveRules(addresses, lists, stage, placeIn(stage)));
  resolvePolicyStage(addresses, lists, placeIn('policy'));
  appendAutomaticMarking(addresses, lists, restoresTags);
  stages.forEach((stage, index) => lists.append(stage, marking[index] ?? []));
}

function checkPlace(rule: PolicyRule, ruleSet: PolicyRuleSet, stage: MarkingStage | 'policy', top: boolean): void {
  const { action } = rule;
  const refuse = (message: string): never => {
    throw new PolicyError(rule.at, message);
  };
  if (top) checkOutbound(rule, stage);
  if (ruleSet.markingOnly) refuse('"marking-only" needs "semantics: fwbuilder"; put these rules under "marking"');
  if (action.kind === 'reject' && stage !== 'policy') refuse('a marking rule cannot reject; use "deny"');
  if (action.kind === 'branch' && action.goto) {
    if (top) refuse('"goto" belongs in a named rule set; use "jump" here');
    if (rule.limits.length > 0) refuse('"goto" cannot have a limit');
  }
  if (rule.route && (stage !== 'mark-in' || action.kind !== 'continue'))
    refuse('"route" belongs in a "continue" rule under "marking: before-routing"');
  if (rule.states && stage === 'raw') refuse('before tracking, a packet has no state');
}
