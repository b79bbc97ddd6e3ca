// What the drivers need to know about a slot's set: its prefixes, and how they differ from the last.
import {
  differingRanges,
  formatAddress,
  NO_ADDRESSES,
  PrefixCursor,
  WORDS,
  type Family,
} from '../../compiler/address-list/index.js';
import type { Artifact, Slot } from '../plan.js';
import { digest } from '../system/digest.js';
import type { Contents } from './driver.js';

/** One family of one slot. */
export interface SlotSet {
  /** `<slot>_<family>` */
  readonly key: string;
  readonly slot: Slot;
  readonly family: Family;
  readonly ranges: Uint32Array;
}

export function slotSetsOf(artifact: Artifact, contents: Contents = new Map()): SlotSet[] {
  return artifact.slots.flatMap((slot) =>
    slot.families.map((family) => {
      if (!/^[a-z0-9_]{1,16}$/.test(slot.name) || (family !== 4 && family !== 6)) {
        throw new Error(`the slot ${JSON.stringify(slot.name)} is malformed`);
      }
      return { key: `${slot.name}_${family}`, slot, family, ranges: (contents.get(slot.name) ?? NO_ADDRESSES)[family] };
    }),
  );
}

export interface Element {
  readonly address: string;
  readonly length: number;
}

/** Neither kind of kernel set can hold a /0, so that comes as two halves. */
export function elementCursor(ranges: Uint32Array, family: Family): PrefixCursor {
  return new PrefixCursor(ranges, family, 1);
}

export function* elementsOf(ranges: Uint32Array, family: Family): Generator<Element> {
  const cursor = elementCursor(ranges, family);
  while (cursor.next()) yield { address: formatAddress(cursor.address), length: cursor.length };
}

export const cidrOf = ({ address, length }: Element): string => `${address}/${length}`;

export function countByLength(ranges: Uint32Array, family: Family): Map<number, number> {
  const counts = new Uint32Array(129);
  for (const cursor = elementCursor(ranges, family); cursor.next();) counts[cursor.length]!++;
  return new Map([...counts.entries()].filter(([, count]) => count > 0));
}

export interface Difference {
  readonly added: readonly Element[];
  readonly removed: readonly Element[];
}

/** Gives up, and returns nothing, when more than about `limit` elements change. */
export function differenceOf(
  from: Uint32Array,
  to: Uint32Array,
  family: Family,
  limit: number,
): Difference | undefined {
  const sides: Map<string, Element>[] = [];
  for (const ranges of differingRanges(from, to, WORDS[family])) {
    if (ranges.length > limit * 2 * WORDS[family]) return undefined;
    const side = new Map<string, Element>();
    for (const element of elementsOf(ranges, family)) {
      if (side.set(cidrOf(element), element).size + (sides[0]?.size ?? 0) > limit) return undefined;
    }
    sides.push(side);
  }
  const only = (side: number): Element[] =>
    [...sides[side]!].filter(([cidr]) => !sides[1 - side]!.has(cidr)).map(([, element]) => element);
  return { removed: only(0), added: only(1) };
}

const digests = new WeakMap<Uint32Array, string>();

export function digestOfRanges(ranges: Uint32Array): string {
  const known = digests.get(ranges) ?? digest(ranges);
  digests.set(ranges, known);
  return known;
}

/** The next few of a list that is too long to check all at once. */
export class Rotation {
  private next = 0;

  take<T>(items: readonly T[], count: number): T[] {
    const start = this.next % (items.length || 1);
    this.next = start + count;
    return [...items.slice(start), ...items.slice(0, start)].slice(0, count);
  }
}
