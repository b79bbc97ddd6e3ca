/** The optimizer's proof. It speaks of all packets, whether or not they can exist. */
import { PATHS, type Path } from '../conditions/fields.js';
import { describeOrigin, STAGES, type FamilyRules, type Origin, type Rule } from '../resolve/resolved.js';
import { exampleAt, type Example } from './example.js';
import type { Budget, Point } from './sets/algebra.js';
import { DecisionList } from './sets/decision-list.js';
import { findDisagreements } from './sets/disagreements.js';
import { EMPTY, type Node } from './sets/nodes.js';
import { namesInRules, Space } from './sets/space.js';
import { flatten, lastEntry, limitsOf, type Entry } from './walk/flatten.js';
import { keyOf } from './walk/key.js';
import { wellFormed } from './walk/universe.js';
import { plainView, setOf, type View } from './walk/view.js';

export interface Counterexample {
  /** The list at which the packet starts. */
  readonly list: string;
  readonly path: Path;
  readonly example: Example;
  /** What differs, as a sentence. */
  readonly difference: string;
  /** The rule that it concerns. */
  readonly origin?: Origin;
}

export interface EquivalenceOptions extends Budget {
  /** The lists at which packets start. By default, the stages. */
  readonly roots?: readonly string[];
}

type Found = Pick<Counterexample, 'difference' | 'origin'> & { readonly point: Point };

/**
 * Proves that both give every packet the same action and marks, and that each rule of the policy has each of its effects,
 * and asks each of its limits, equally often. Returns nothing if so. Throws `AnalysisLimitError` past the budget.
 */
export function findCounterexample(
  before: FamilyRules,
  after: FamilyRules,
  { roots = STAGES, ...budget }: EquivalenceOptions = {},
): Counterexample | undefined {
  const names = namesInRules([...before.lists.values(), ...after.lists.values()]);
  for (const list of roots.filter((root) => before.lists.has(root) || after.lists.has(root))) {
    const space = new Space(before.family, names, budget);
    const view = plainView(space);
    const [one, other] = [before, after].map(({ lists }) => {
      const { entries, view: last } = flatten(lists, lists.get(list) ?? [], view);
      const live = entries.filter(({ asked, ends, rule }) => asked !== EMPTY && (ends || isObservable(rule)));
      return { last, list: new DecisionList(space, [...live, lastEntry(list === 'policy' ? 'drop' : 'accept')]) };
    }) as [Side, Side];
    const found = compare(one, other, wellFormed(space));
    if (!found) continue;
    const { point, ...what } = found;
    const path = PATHS.find((each) => space.has(view.paths[each], point))!;
    return { list, path, example: exampleAt(space, point, true), ...what };
  }
  return undefined;
}

interface Side {
  readonly list: DecisionList<Entry>;
  readonly last: View;
}

function isObservable(rule: Rule): boolean {
  return rule.effects.length > 0 || rule.action.kind === 'custom' || limitsOf(rule).length > 0;
}

function effectKeys({ origin, effects, action }: Rule): string[] {
  return [...effects, ...(action.kind === 'custom' ? [action] : [])].map((effect) => `${origin.id} ${keyOf(effect)}`);
}

function compare(one: Side, other: Side, region: Node): Found | undefined {
  const { space } = one.list;
  // An effect that only ever comes with a verdict is compared as a part of it. The others have to be counted.
  const loose = new Set(
    [...one.list.items, ...other.list.items].flatMap(({ ends, rule }) => (ends ? [] : effectKeys(rule))),
  );
  const labels = new Map<Rule, string>();
  const labelOf = ({ rule }: Entry): string => {
    if (!labels.has(rule))
      labels.set(
        rule,
        [
          keyOf(rule.action),
          ...effectKeys(rule)
            .filter((key) => !loose.has(key))
            .sort(),
        ].join(),
      );
    return labels.get(rule)!;
  };

  let found: Found | undefined;
  findDisagreements(one.list, other.list, {
    region,
    about: () => !found,
    differ: (a, b) => !found && labelOf(a) !== labelOf(b),
    nameOf: ({ rule }) => rule.origin.id,
    found: ({ one: { rule }, other: { rule: theirs }, point }) => {
      const [was, is] = [rule, theirs].map(({ origin, action }) => `${describeOrigin(origin)} (${action.kind})`);
      const how = was === is ? 'with another action or other effects' : `by ${is}`;
      found = { point, origin: rule.origin, difference: `it was decided by ${was}, and now ${how}` };
    },
  });

  const differing = (a: Node, b: Node): Node => space.and(region, space.choose(a, space.not(b), b));
  const [mine, theirs] = [eventsOf(one, loose), eventsOf(other, loose)];
  space.forEachFreeing(new Map([...theirs, ...mine]), ([key, { origin, what }]) => {
    if (found) return;
    const [a, b] = [mine, theirs].map((events) => timesOf(space, events.get(key)?.sets ?? [])) as [Node[], Node[]];
    const set = space.any([...a, ...b].map((_, times) => differing(a[times] ?? EMPTY, b[times] ?? EMPTY)));
    const difference = `${describeOrigin(origin)} ${what} another number of times`;
    if (set !== EMPTY) found = { point: space.pick(set, space.usual), origin, difference };
  });
  if (found) return found;

  for (const field of ['mark', 'connectionMark'] as const) {
    const set = space.any(one.last[field].map((bit, index) => differing(bit, other.last[field][index]!)));
    if (set !== EMPTY) return { point: space.pick(set, space.usual), difference: 'it is left with another mark' };
  }
  return undefined;
}

interface Event {
  readonly origin: Origin;
  readonly what: string;
  /** For each place where it happens, the packets that it happens to. */
  readonly sets: (() => Node)[];
}

function eventsOf({ list, last }: Side, loose: ReadonlySet<string>): Map<string, Event> {
  const events = new Map<string, Event>();
  list.items.forEach(({ rule, set, asked }, index) => {
    const add = (key: string, what: string, packets: Node): void => {
      const event = events.get(key) ?? { origin: rule.origin, what, sets: [] };
      event.sets.push(() => list.arriving(index, packets));
      events.set(key, event);
    };
    for (const key of effectKeys(rule)) if (loose.has(key)) add(key, 'counts, logs or marks it', set);
    for (const limit of limitsOf(rule)) {
      add(keyOf(limit), 'asks its limit', asked);
      asked = list.space.and(asked, setOf(last, limit));
    }
  });
  return events;
}

/** The packets that are in at least one of the sets, in at least two, and so on. */
function timesOf(space: Space, sets: Event['sets']): Node[] {
  const atLeast: Node[] = [];
  for (const make of sets) {
    for (let [times, carried] = [0, make()]; carried !== EMPTY; times++) {
      const had = atLeast[times] ?? EMPTY;
      [atLeast[times], carried] = [space.or(had, carried), space.and(had, carried)];
    }
  }
  return atLeast;
}
