import { ALWAYS } from '../../conditions/condition.js';
import { leavesList, type Rule } from '../../resolve/resolved.js';
import { atHook } from '../hooks.js';
import { derived, signpost, type Processor } from '../processor.js';
import { LONGEST_RUN } from './choice.js';

/** A list that is cut into several large parts would need a lookup in each, so the one part must be most of it. */
const LEAST_SHARE = 0.75;
const COMMON = 'common';
const HOOK_LISTS = (['input', 'forward', 'output'] as const).map((hook) => atHook('policy', hook));

/** Rules that name no path read the same on every hook. A long run of them becomes one list, to compile and load once. */
export const shareCommonRules: Processor = {
  name: 'share common rules',
  optimizes: true,
  run(input) {
    const hooks = HOOK_LISTS.map((name) => input.lists.get(name) ?? []);
    const run = longestCommonRun(hooks);
    const [first] = run;
    if (!first || run.length <= LONGEST_RUN || hooks.some(({ length }) => run.length < length * LEAST_SHARE))
      return input;
    const branch = derived(signpost('glacis:common', COMMON, first), ALWAYS, { kind: 'branch', list: COMMON });
    const lists = new Map(input.lists).set(COMMON, run);
    hooks.forEach((rules, hook) =>
      lists.set(HOOK_LISTS[hook] as string, rules.toSpliced(rules.indexOf(first), run.length, branch)),
    );
    return { family: input.family, lists };
  },
};

function longestCommonRun([base = [], ...others]: readonly (readonly Rule[])[]): readonly Rule[] {
  if (base.length <= LONGEST_RUN) return [];
  const places = others.map((rules) => new Map(rules.map((rule, index) => [rule, index])));
  let best = { start: 0, end: 0 };
  let start = 0;
  base.forEach((rule, index) => {
    // A rule that leaves its list cannot move into another.
    if (leavesList(rule.action) || places.some((place) => !place.has(rule))) {
      start = index + 1;
      return;
    }
    const first = base[start] as Rule;
    if (places.some((place) => (place.get(rule) as number) - (place.get(first) as number) !== index - start))
      start = index;
    if (index + 1 - start > best.end - best.start) best = { start, end: index + 1 };
  });
  return base.slice(best.start, best.end);
}
