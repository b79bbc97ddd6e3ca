/**
 * The set that a whole policy accepts can need a diagram of the square of its size. So it is never built: each question
 * is asked of one rule and of those few others that bear on it.
 */
import type { Point } from './algebra.js';
import { areApart, type Box } from './boxes.js';
import { EMPTY, FULL, type Node } from './nodes.js';
import type { Space } from './space.js';

export interface Item {
  readonly set: Node;
  /** Later items do not see its packets. */
  readonly ends: boolean;
  /** The box around `set`, once it is known. */
  box?: Box;
}

/** Either a packet that none of some items takes, or those of them that together take all. */
export interface Search<T> {
  readonly point?: Point;
  readonly used: readonly T[];
}

/** After this many single packets were taken, it is worth looking for one item that takes them all. */
const PATIENCE = 3;

/** Sets in order, of which the first that has a packet, and ends, decides it. */
export class DecisionList<T extends Item> {
  private readonly boxes: Uint32Array;

  constructor(
    readonly space: Space,
    readonly items: readonly T[],
  ) {
    const { width } = space.boxes;
    this.boxes = new Uint32Array(items.length * width);
    items.forEach((item, index) => this.boxes.set((item.box ??= space.boxes.around(item.set)), index * width));
  }

  /** The indices, from `from` up to `to`, of the items that may meet a box. */
  near(box: Box, from = 0, to = this.items.length): number[] {
    const { boxes } = this;
    const width = box.length;
    const found: number[] = [];
    this.space.spend((to - from) >> 4);
    for (let index = from; index < to; index++) if (!areApart(boxes, box, index * width)) found.push(index);
    return found;
  }

  /** The items before an index that may take packets of a set. */
  takers(set: Node | Box, before = this.items.length): T[] {
    const takers: T[] = [];
    for (const index of this.near(typeof set === 'number' ? this.space.boxes.around(set) : set, 0, before)) {
      if (this.items[index]!.ends) takers.push(this.items[index]!);
    }
    return takers;
  }

  /** The packets of a region that reach an item and match it. */
  reach(index: number, region = FULL): Node {
    return this.arriving(index, this.space.and(this.items[index]!.set, region));
  }

  /** The packets of a set that get as far as an item. */
  arriving(index: number, set: Node): Node {
    return remainder(this.space, set, this.takers(set, index));
  }

  /** A packet of a region that reaches an item and matches it. This is much cheaper than all of them. */
  witness(index: number, region = FULL): Search<T> {
    const set = this.space.and(this.items[index]!.set, region);
    return set === EMPTY ? { used: [] } : search(this.space, set, this.takers(set, index));
  }

  /** The packets of a region that the wanted items decide. */
  select(region: Node, wanted: (item: T) => boolean): Node {
    const { space } = this;
    const takers = this.takers(region).reverse();
    return takers.reduce(
      (sum, item) => (wanted(item) ? space.or(sum, space.and(item.set, region)) : space.minus(sum, item.set)),
      EMPTY,
    );
  }

  decide(point: Point): T | undefined {
    return this.items.find(({ set, ends }) => ends && this.space.has(set, point));
  }
}

export function remainder(space: Space, region: Node, takers: readonly Item[]): Node {
  for (const { set } of takers) if ((region = space.minus(region, set)) === EMPTY) break;
  return region;
}

/** Tries one packet after another, and each time removes from the region all that the packet's taker takes. */
export function search<T extends Item>(space: Space, region: Node, takers: readonly T[]): Search<T> {
  const used: T[] = [];
  while (region !== EMPTY) {
    const point = space.pick(region, space.usual);
    space.spend(takers.length);
    const rest = region;
    const taker =
      (used.length === PATIENCE ? takers.find(({ set }) => space.within(rest, set)) : undefined) ??
      takers.find(({ set }) => space.has(set, point));
    if (!taker) return { point, used };
    used.push(taker);
    region = space.minus(region, taker.set);
  }
  return { used };
}
