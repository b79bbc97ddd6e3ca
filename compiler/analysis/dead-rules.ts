import { forEachTest } from '../conditions/condition.js';
import type { Family } from '../model/ip.js';
import { endsStage, leavesList, type Rule } from '../resolve/resolved.js';
import { DecisionList } from './sets/decision-list.js';
import { AnalysisLimitError } from './sets/nodes.js';
import { namesInRules, Space } from './sets/space.js';
import { limitsOf, withoutLimits } from './walk/flatten.js';
import { changesMarks, plainView, setOf } from './walk/view.js';

/**
 * The indices of the rules of one list that no packet at all reaches. Past `maxWork` steps, which are the same on every
 * machine, it returns those that it has found. A branch is taken to let every packet come back.
 */
export function findDeadRules(rules: readonly Rule[], family: Family, maxWork: number): number[] {
  const dead: number[] = [];
  try {
    const space = new Space(family, namesInRules([rules]), { maxWork });
    const view = plainView(space);
    const lastChange = rules.findLastIndex(mayChangeMarks);
    const items = rules.map((rule, index) => {
      const leaves = endsStage(rule.action) || leavesList(rule.action);
      // A rule says nothing about later packets if its answer may have changed by then.
      const isLasting = limitsOf(rule).length === 0 && !mayVary(rule, index <= lastChange);
      return { set: setOf(view, withoutLimits(rule.match)), ends: leaves && isLasting };
    });
    const list = new DecisionList(space, items);
    space.forEachFreeing(items.keys(), (index) => {
      if (!list.witness(index).point) dead.push(index);
    });
  } catch (error) {
    if (!(error instanceof AnalysisLimitError)) throw error;
  }
  return dead;
}

function mayChangeMarks({ action, effects }: Rule): boolean {
  return action.kind === 'branch' || action.kind === 'custom' || effects.some(changesMarks);
}

function mayVary({ match }: Rule, marksChange: boolean): boolean {
  let varies = false;
  forEachTest(match, (test) => {
    varies ||= test.kind === 'custom' || (marksChange && test.kind === 'bits' && /mark/i.test(test.field));
  });
  return varies;
}
