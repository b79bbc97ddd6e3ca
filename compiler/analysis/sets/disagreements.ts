import type { Point } from './algebra.js';
import { encloses } from './boxes.js';
import { remainder, search, type DecisionList, type Item } from './decision-list.js';
import { EMPTY, type Node } from './nodes.js';

/** Some packets are decided by `one` in the first list, and by `other` in the second. */
export interface Disagreement<T> {
  readonly one: T;
  readonly other: T;
  /** The packets are those of the region that none of the takers has. */
  readonly region: Node;
  readonly takers: readonly T[];
  readonly point: Point;
}

export interface Question<T> {
  readonly region: Node;
  /** Which items of the first list to ask about. By default, all. */
  readonly about?: (one: T) => boolean;
  readonly differ: (one: T, other: T) => boolean;
  /** Items of one name are likely to be the same rule, or pieces of it. This only saves time. */
  readonly nameOf: (item: T) => string;
  /** It must keep no set. */
  readonly found: (disagreement: Disagreement<T>) => void;
}

const MOST_NAMESAKES = 16;
const MOST_PIECES = 200;

/** Finds every pair of items, one of each list, that decide the same packet differently. */
export function findDisagreements<T extends Item>(
  first: DecisionList<T>,
  second: DecisionList<T>,
  { region, about, differ, nameOf, found }: Question<T>,
): void {
  const { space } = first;
  const covers = coversOf(first, second, nameOf);
  space.forEachFreeing(first.items.entries(), ([index, one]) => {
    if (!one.ends || about?.(one) === false) return;
    let rest = one.set;
    for (const at of second.near(one.box!)) {
      const other = second.items[at]!;
      // What an earlier item of the first list covers is never this one's to decide.
      if ((covers[at] ?? index) < index || !other.ends) continue;
      const differs = differ(one, other);
      if (differs && (covers[at] ??= coverOf(first, other, region)) < index) continue;
      const shared = differs && space.meets(rest, other.set) ? space.all([space.and(rest, other.set), region]) : EMPTY;
      if (shared !== EMPTY) {
        const box = space.boxes.around(shared);
        const takers = [...first.takers(box, index), ...second.takers(box, at)];
        const { point, used } = search(space, shared, takers);
        if (point) found({ one, other, region: shared, takers, point });
        rest = remainder(space, rest, used);
      }
      if (covers[at] === index) rest = space.minus(rest, other.set);
      if (rest === EMPTY || (!differs && space.within(rest, other.set))) return;
    }
  });
}

/** For each item of the second list, the index of one in the first that has all its packets, where that is evident. */
function coversOf<T extends Item>(
  first: DecisionList<T>,
  second: DecisionList<T>,
  nameOf: (item: T) => string,
): (number | undefined)[] {
  const [bySet, byName] = [new Map<Node, number>(), new Map<string, number[]>()];
  first.items.forEach((item, index) => {
    if (!item.ends) return;
    if (!bySet.has(item.set)) bySet.set(item.set, index);
    const namesakes = byName.get(nameOf(item)) ?? [];
    if (namesakes.length < MOST_NAMESAKES) byName.set(nameOf(item), [...namesakes, index]);
  });
  const covering = (item: T): number | undefined =>
    byName.get(nameOf(item))?.find((index) => first.space.within(item.set, first.items[index]!.set));
  return second.items.map((item) => bySet.get(item.set) ?? covering(item));
}

/** The index by which items of about the same extent have taken all of an item's packets, as after a rewrite. */
function coverOf<T extends Item>(list: DecisionList<T>, { set, box }: T, region: Node): number {
  const { space, items } = list;
  let [left, tries] = [space.and(set, region), 0];
  const isAlike = ({ box: other }: T): boolean => encloses(other!, box!) || encloses(box!, other!);
  for (const index of list.near(box!)) {
    if (!items[index]!.ends || !isAlike(items[index]!)) continue;
    if ((left = space.minus(left, items[index]!.set)) === EMPTY) return index;
    if (++tries > MOST_PIECES) break;
  }
  return Infinity;
}
