import { conjunction, conjuncts, type Condition } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import { covers } from '../../model/ranges.js';
import { endsStage, type Rule } from '../../resolve/resolved.js';
import { derived, eachList, structuralKey, type Processor } from '../processor.js';
import { LOOKUP_ID } from './lookups.js';

const FEWEST_MERGED = 4;

/**
 * Neighbours that start with the same test become one rule that asks it once, and a list of the rest. They cannot merge
 * further, since each keeps its own counter.
 */
export const mergeNeighbours: Processor = {
  ...eachList('merge neighbours', (rules, addList) => {
    if (rules.length < FEWEST_MERGED) return rules;
    const merged: Rule[] = [];
    for (let start = 0, end = 1; start < rules.length; start = end++) {
      const first = rules[start] as Rule;
      const shared = leadingTest(first);
      while (shared && end < rules.length && isSame(shared, leadingTest(rules[end] as Rule))) end++;
      if (!shared || end - start < FEWEST_MERGED || end - start === rules.length) {
        for (let index = start; index < end; index++) merged.push(rules[index] as Rule);
        continue;
      }
      const run = rules.slice(start, end);
      const list = addList(run.map((rule) => ({ ...rule, match: conjunction(conjuncts(rule.match).slice(1)) })));
      merged.push(derived(first, shared, { kind: 'branch', list }));
    }
    return merged.length === rules.length ? rules : merged;
  }),
  optimizes: true,
};

/** The rule's first test, if it is about interfaces or addresses and the rule can move to another list. */
function leadingTest({ match, action, origin }: Rule): Condition | undefined {
  const test = conjuncts(match)[0];
  const canMove =
    origin.id !== LOOKUP_ID && (endsStage(action) || action.kind === 'continue' || action.kind === 'branch');
  const isPlace =
    test?.kind === 'interface' ||
    test?.kind === 'set' ||
    (test?.kind === 'value' && FIELDS[test.field].family !== undefined);
  return canMove && isPlace ? test : undefined;
}

function isSame(one: Condition, other: Condition | undefined): boolean {
  if (one === other) return true;
  if (one.kind === 'value' && other?.kind === 'value')
    return one.field === other.field && covers(one.values, other.values) && covers(other.values, one.values);
  return one.kind === other?.kind && structuralKey(one) === structuralKey(other);
}
