/** Between the flat lists that processors hand on, and steps. */
import type { Family } from '../../model/ip.js';
import type { FamilyRules, Rule } from '../../resolve/resolved.js';
import type { Processor } from '../processor.js';
import { POINTS, type Point } from './platform.js';
import { MAX_STEPS, tooLarge, type Step } from './steps.js';

/** A list that has no `return` or `goto`, with its branches. */
export function stepsOf({ lists }: FamilyRules, name: string): Step[] {
  return (lists.get(name) ?? []).map((rule) =>
    rule.action.kind === 'branch'
      ? {
          ...rule,
          action: { kind: 'branch', list: titleOf(rule.action.list) },
          body: stepsOf({ family: 4, lists }, rule.action.list),
        }
      : rule,
  );
}

export function stepsByPoint(rules: FamilyRules): Record<Point, Step[]> {
  return Object.fromEntries(POINTS.map((point) => [point, stepsOf(rules, point)])) as Record<Point, Step[]>;
}

/** What a branch is called for people: the name of its rule set, or nothing. */
function titleOf(list: string): string {
  return list.replace(/#\d+$/, '');
}

/** Each branch gets a list of its own. */
export function listsOf(family: Family, roots: Readonly<Record<string, readonly Step[]>>): FamilyRules {
  const lists = new Map<string, readonly Rule[]>();
  let size = 0;
  const add = (name: string, steps: readonly Step[]): string => {
    lists.set(name, []);
    const rules = steps.map(({ body, ...rule }): Rule => {
      if (++size > MAX_STEPS) throw tooLarge(rule.origin);
      if (!body || rule.action.kind !== 'branch') return rule;
      return { ...rule, action: { kind: 'branch', list: add(`${rule.action.list}#${lists.size}`, body) } };
    });
    lists.set(name, rules);
    return name;
  };
  for (const [name, steps] of Object.entries(roots)) add(name, steps);
  return { family, lists };
}

/** A processor that replaces each of the four lists. */
export function eachPoint(
  name: string,
  replace: (steps: readonly Step[], point: Point, rules: FamilyRules) => readonly Step[],
): Processor {
  return {
    name,
    run: (rules) =>
      listsOf(
        rules.family,
        Object.fromEntries(POINTS.map((point) => [point, replace(stepsOf(rules, point), point, rules)])),
      ),
  };
}
