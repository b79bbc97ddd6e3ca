import { all } from '../../conditions/build.js';
import { ALWAYS, conjuncts, type Condition, type Test } from '../../conditions/condition.js';
import { endsStage, leavesList, type FamilyRules, type Rule } from '../../resolve/resolved.js';
import type { Item } from '../sets/decision-list.js';
import { AnalysisLimitError, EMPTY, FULL, type Node } from '../sets/nodes.js';
import { affected, changesMarks, setOf, type View } from './view.js';

/** A list that several rules branch to is entered once for each. */
export const MAX_ENTRIES = 2_000_000;

/** A rule, on one way of getting to it. `set`: the packets that it applies to, unless an earlier entry ends their walk. */
export interface Entry extends Item {
  readonly rule: Rule;
  /** The packets that its own condition holds for, limits aside. */
  readonly match: Node;
  /** The packets that its limits are asked about. */
  readonly asked: Node;
  /** The branch that leads here. */
  readonly caller?: Entry;
  /** The latest `return` or `goto` that took packets away on the way here. */
  readonly exit?: Entry;
}

export interface Flattened {
  readonly entries: Entry[];
  /** With the marks that the rules leave. */
  readonly view: View;
}

export type LimitTest = Extract<Test, { kind: 'limit' }>;

export function limitsOf({ match, limits, origin }: Rule): LimitTest[] {
  return [
    ...conjuncts(match).filter((part) => part.kind === 'limit'),
    ...limits.map((limit): LimitTest => ({ kind: 'limit', id: origin.id, limit })),
  ];
}

export function withoutLimits(match: Condition): Condition {
  const parts = conjuncts(match);
  return parts.some(({ kind }) => kind === 'limit') ? all(parts.filter(({ kind }) => kind !== 'limit')) : match;
}

/** Turns a list, with all that it branches to, into one run of entries. `seen`: the packets that enter it. */
export function flatten(lists: FamilyRules['lists'], rules: readonly Rule[], view: View, seen = FULL): Flattened {
  const { space } = view;
  const entries: Entry[] = [];
  let [ended, endedUpTo] = [EMPTY, 0];

  const mark = ({ rule, set }: Entry): void => {
    const endings = entries.slice(endedUpTo).flatMap((earlier) => (earlier.ends ? earlier.set : []));
    [ended, endedUpTo] = [space.or(ended, space.any(endings)), entries.length];
    const reached = space.minus(set, ended);
    view = rule.effects.reduce((current, effect) => affected(current, effect, reached), view);
  };

  const walk = (list: readonly Rule[], present: Node, caller?: Entry): void => {
    let exit = caller?.exit;
    for (const rule of list) {
      if (entries.length >= MAX_ENTRIES)
        throw new AnalysisLimitError(`the branches give over ${MAX_ENTRIES} ways of getting to a rule`);
      const match = setOf(view, withoutLimits(rule.match), rule.origin.id);
      const asked = space.and(present, match);
      const set = limitsOf(rule).reduce((sum, limit) => space.and(sum, setOf(view, limit)), asked);
      const { action } = rule;
      const entry: Entry = { rule, match, asked, set, ends: endsStage(action), caller, exit, box: undefined };
      if (rule.effects.some(changesMarks)) mark(entry);
      entries.push(entry);
      if ('list' in action) walk(lists.get(action.list) ?? [], set, entry);
      if (leavesList(action)) [present, exit] = [space.minus(present, set), entry];
    }
  };
  walk(rules, seen);
  return { entries, view };
}

/** What happens to the packets that no rule takes. */
export function lastEntry(kind: 'accept' | 'drop'): Entry {
  const origin = { id: 'glacis:default', ruleSet: '', position: -1, comment: 'default', at: { file: '', line: 1 } };
  const rule: Rule = {
    origin: { ...origin, action: kind === 'drop' ? 'deny' : kind },
    match: ALWAYS,
    limits: [],
    effects: [],
    action: { kind },
  };
  return { rule, match: FULL, asked: FULL, set: FULL, ends: true };
}
