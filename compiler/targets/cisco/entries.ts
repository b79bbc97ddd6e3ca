/**
 * An access list has no negation, no branches, and no entry that logs and goes on. But the first match decides. So
 * "all of A except B" is what the later rules do with A and B, followed by A; and a rule that only logs is what the
 * later rules do with its packets, logged.
 *
 * `spellOut` has the first idea too, but no step of it. That goes forwards over conditions, copies only what a line
 * cannot negate, and leaves rules. This goes backwards over the boxes of one interface, so it can count the lines of both
 * spellings and take the shorter, and NAT and management access can go on to cut up its result.
 */
import { toCidrs, type Family } from '../../model/ip.js';
import { intersect, span, type Ranges } from '../../model/ranges.js';
import { unsupported } from '../../processors/processor.js';
import type { LogEffect, Origin, Translation } from '../../resolve/resolved.js';
import { both, dimensionsOf, isEverything, meets, within, type Box, type Boxes, type Dimension } from './boxes.js';

export const MAX_ENTRIES = 200_000;
const MOST_COMPARED = 1500;

/** A rule, for the packets of one list. */
export interface Decision {
  readonly origin: Origin;
  /** Absent for a rule that only counts or logs. */
  readonly permits?: boolean;
  readonly log?: LogEffect;
  /** In a list of NAT rules. */
  readonly translation?: Translation;
  readonly boxes: readonly Box[];
}

export interface Entry extends Omit<Decision, 'boxes'> {
  /** A rule that this entry counts or logs for as well. */
  readonly watcher?: Origin;
  /** The earlier rule for whose sake it was copied and narrowed. */
  readonly cause?: Origin;
  readonly box: Box;
}

/** How many alternatives a platform needs to say these values. It is infinite if it cannot. */
export type Width = (dimension: Dimension, values: Ranges) => number;

const networkCounts = new WeakMap<Ranges, number>();

export function countNetworks(values: Ranges, family: Family): number {
  const count = networkCounts.get(values) ?? values.reduce((sum, range) => sum + toCidrs(range, family).length, 0);
  networkCounts.set(values, count);
  return count;
}

/** Some values, as all of a cover but the rest. */
interface Covered {
  readonly name: Dimension;
  readonly cover: Ranges;
  readonly rest: Ranges;
  /** The values themselves cannot be written. */
  readonly isForced: boolean;
}

/** The least that one phrase can say and that holds the values: for addresses a network, and otherwise everything. */
function coverOf(boxes: Boxes, name: Dimension, values: Ranges): Ranges {
  const [first = 0n, last = 0n] = [values[0]?.[0], values.at(-1)?.[1]];
  if (name !== 'source' && name !== 'destination') return boxes.others(name, []);
  const hostBits = (1n << BigInt((first ^ last).toString(2).length)) - 1n;
  return span(first & ~hostBits, first | hostBits);
}

/** The last decision must take every packet, as the last entry then does. */
export function toEntries(decisions: readonly Decision[], boxes: Boxes, width: Width): Entry[] {
  const size = (box: Box): number => dimensionsOf(box).reduce((product, each) => product * width(...each), 1);
  // The entries so far, last first.
  const tail: Entry[] = [];

  const fateOf = (region: Box, cause: Origin): Entry[] => {
    const found: Entry[] = [];
    for (let index = tail.length - 1; index >= 0; index--) {
      const entry = tail[index] as Entry;
      for (const box of both(entry.box, region)) found.push({ ...entry, box, cause });
      if (within(region, entry.box)) break;
    }
    return needed(undominated(found, boxes));
  };

  /** The entry for all of each cover, after what the later rules do with the holes. */
  const turned = (entry: Entry, dimensions: readonly Covered[]): Entry[] => {
    if (dimensions.length === 0) return [entry];
    const whole = dimensions.reduce((box, { name, cover }) => boxes.with(box, name, cover)[0] ?? box, entry.box);
    const holes = dimensions.flatMap(({ name, rest }) => boxes.with(whole, name, rest));
    const copies = undominated(
      holes.flatMap((hole) => fateOf(hole, entry.cause ?? entry.origin)),
      boxes,
    );
    return needed([...copies, { ...entry, box: whole }]);
  };

  const add = (entry: Entry): void => {
    const shorter = dimensionsOf(entry.box).flatMap(([name, values]): Covered[] => {
      const own = width(name, values);
      if (own <= Math.max(3, values.length + 1) || (name === 'icmpType' && entry.box.icmpCode)) return [];
      const cover = coverOf(boxes, name, values);
      const rest = intersect(cover, boxes.others(name, values));
      return width(name, rest) < own ? [{ name, cover, rest, isForced: own === Infinity }] : [];
    });
    const forced = shorter.filter(({ isForced }) => isForced);
    const choices = [forced, ...(shorter.length > forced.length ? [shorter] : [])].map((each) => turned(entry, each));
    const cost = (entries: readonly Entry[]): number => entries.reduce((sum, { box }) => sum + size(box), 0);
    const best = choices.reduce((one, other) => (cost(other) < cost(one) ? other : one));
    if (isEverything((best.at(-1) as Entry).box)) tail.length = 0;
    for (const each of best.reverse()) tail.push(each);
    if (tail.length > MAX_ENTRIES)
      throw unsupported(
        entry.origin,
        `with the rules after it, it needs over ${MAX_ENTRIES} entries of an access list`,
      );
  };

  for (const { boxes: matched, ...rule } of decisions.toReversed()) {
    // A box that excludes protocols comes first, so that the rule's own boxes for those protocols are in its tail.
    const excludes = ({ protocol }: Box): number => Number(protocol?.[0]?.[0] === 0n);
    for (const box of matched.toSorted((one, other) => excludes(other) - excludes(one)).reverse()) {
      if (rule.permits !== undefined) add({ ...rule, box });
      else
        for (const entry of fateOf(box, rule.origin).reverse())
          add({ ...entry, log: entry.log ?? rule.log, watcher: rule.origin });
    }
  }
  return needed(undominated(tail.reverse(), boxes));
}

/** Without the copies whose packets the later entries treat in the same way. */
function needed(entries: readonly Entry[]): Entry[] {
  const isAlike = (one: Entry, other: Entry): boolean =>
    one.permits === other.permits &&
    one.log === other.log &&
    one.watcher === other.watcher &&
    one.translation === other.translation;
  const kept: Entry[] = [];
  for (const entry of entries.toReversed()) {
    const decides = (later: Entry): boolean =>
      isAlike(entry, later) ? within(entry.box, later.box) : meets(entry.box, later.box);
    const next = entry.cause && kept.length <= MOST_COMPARED ? kept.findLast(decides) : undefined;
    if (!next || !isAlike(entry, next)) kept.push(entry);
  }
  return kept.reverse();
}

/** Without the entries that an earlier one hides. In a long list, only repeated ones are looked for. */
function undominated(entries: readonly Entry[], boxes: Boxes): Entry[] {
  const kept: Entry[] = [];
  const seen = new Set<string>();
  for (const entry of entries) {
    const key = boxes.key(entry.box);
    if (seen.has(key) || (kept.length <= MOST_COMPARED && kept.some(({ box }) => within(entry.box, box)))) continue;
    seen.add(key);
    kept.push(entry);
    if (isEverything(entry.box)) break;
  }
  return kept;
}
