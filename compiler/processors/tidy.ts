import { ALWAYS, conjunction, conjuncts, type Condition } from '../conditions/condition.js';
import { FIELDS } from '../conditions/fields.js';
import { endsStage, leavesList, type Rule } from '../resolve/resolved.js';
import type { Grammar } from './conjunctions.js';
import { atHook, ENTRIES } from './hooks.js';
import { derived, eachRule, successor, withMatch, type Processor } from './processor.js';

/** Puts first the tests that most packets fail, and last those that cost more or use up an allowance. */
export const orderTests = eachRule('order tests', (rule) => {
  const parts = conjuncts(rule.match);
  if (parts.every((part, index) => index === 0 || rank(parts[index - 1] as Condition) <= rank(part))) return rule;
  return withMatch(rule, conjunction(parts.toSorted((one, other) => rank(one) - rank(other))));
});

function rank(condition: Condition): number {
  const test = condition.kind === 'not' ? condition.of : condition;
  if (test.kind === 'interface') return 0;
  if (test.kind === 'set') return test.end === 'source' ? 1 : 2;
  if (test.kind === 'limit' || test.kind === 'custom') return test.kind === 'limit' ? 7 : 6;
  if (test.kind !== 'value') return 4;
  if (FIELDS[test.field].family && test.values.length > 2) return 3.5;
  if (FIELDS[test.field].family) return test.field.startsWith('source') ? 1 : 2;
  return test.field === 'state' ? 5 : test.field === 'protocol' || FIELDS[test.field].protocol ? 3 : 4;
}

/** Writes a short list out where it is only gone to, because the kernel follows few levels of chains. */
export function inlineTails(grammar: Grammar): Processor {
  return {
    name: 'inline tails',
    run({ family, lists }) {
      const uses = new Map<string, number>();
      const withTails: string[] = [];
      const tailOf = (rules: readonly Rule[]): string | undefined => {
        const last = rules.at(-1);
        return last?.match === ALWAYS && last.effects.length === 0 && !isLookup(rules) ? successor(last) : undefined;
      };
      const isLookup = ([first]: readonly Rule[]): boolean =>
        first?.match.kind === 'set' && grammar.needsOwnList(first.match);
      const inline = (rules: readonly Rule[]): readonly Rule[] => {
        const next = tailOf(rules);
        const tail = next === undefined ? undefined : lists.get(next);
        // A limit must stay in one place, or each copy would have an allowance of its own.
        const mayCopy = (): boolean => tail?.length === 1 && tail[0]?.match === ALWAYS;
        return next && tail && !isLookup(tail) && (uses.get(next) === 1 || mayCopy())
          ? [...rules.slice(0, -1), ...inline(tail)]
          : rules;
      };

      lists.forEach((rules, name) => {
        const next = tailOf(rules);
        if (next === undefined) return;
        uses.set(next, 0);
        withTails.push(name);
      });
      if (withTails.length === 0) return { family, lists };
      for (const rules of lists.values()) {
        for (const rule of rules) {
          const next = successor(rule);
          if (next !== undefined && uses.has(next)) uses.set(next, (uses.get(next) as number) + 1);
        }
      }
      const result = new Map(lists);
      for (const name of withTails) result.set(name, inline(lists.get(name) ?? []));
      return { family, lists: result };
    },
  };
}

/** For a platform whose own default we leave alone: a packet that returns from the policy must still be dropped. */
export const dropWhatReturns: Processor = {
  name: 'drop what returns',
  run({ family, lists }) {
    const result = new Map(lists);
    for (const { hook } of ENTRIES.filter(({ stage }) => stage === 'policy')) {
      const entry = atHook('policy', hook);
      const rules = lists.get(entry) ?? [];
      const last = rules.at(-1);
      const leaves = rules.some(({ action }) => leavesList(action));
      if (!last || (!leaves && last.match === ALWAYS && endsStage(last.action))) continue;
      result.set(`rules@${hook}`, rules);
      result.set(entry, [
        derived(last, ALWAYS, { kind: 'branch', list: `rules@${hook}` }),
        derived(last, ALWAYS, { kind: 'drop' }),
      ]);
    }
    return { family, lists: result };
  },
};
