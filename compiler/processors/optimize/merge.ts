import { conjunction, conjuncts, type Condition } from '../../conditions/condition.js';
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
      const run = rules.slice(start, end);
      if (!shared || run.length < FEWEST_MERGED || run.length === rules.length) {
        for (const rule of run) merged.push(rule);
        continue;
      }
      const list = addList(run.map((rule) => ({ ...rule, match: conjunction(conjuncts(rule.match).slice(1)) })));
      merged.push(derived(first, shared, { kind: 'branch', list }));
    }
    return merged;
  }),
  optimizes: true,
};

/** The rule's first test, if it is about interfaces or addresses and the rule can move to another list. */
function leadingTest({ match, action, origin }: Rule): Condition | undefined {
  const [test] = conjuncts(match);
  const canMove =
    origin.id !== LOOKUP_ID && (endsStage(action) || action.kind === 'continue' || action.kind === 'branch');
  const isPlace =
    test?.kind === 'interface' ||
    test?.kind === 'set' ||
    (test?.kind === 'value' && /^(source|destination)\d/.test(test.field));
  return canMove && isPlace ? test : undefined;
}

function isSame(one: Condition, other: Condition | undefined): boolean {
  if (one === other) return true;
  if (one.kind === 'value' && other?.kind === 'value' && one.values[0]?.[0] !== other.values[0]?.[0]) return false;
  return one.kind === other?.kind && structuralKey(one) === structuralKey(other);
}
