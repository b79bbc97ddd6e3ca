/** Sets of packets in the shape of access-list entries: one set of values in each dimension. */
import { addTo } from '../../collections.js';
import { LAST_ADDRESS, type Family } from '../../model/ip.js';
import { complement, covers, intersect, normalize, overlaps, span, type Ranges } from '../../model/ranges.js';

/** Ports, ICMP fields and flags come only with their one protocol, and a code only with its type. */
const MAXIMA = {
  protocol: 255n,
  icmpType: 255n,
  icmpCode: 255n,
  destinationPort: 65535n,
  sourcePort: 65535n,
  tcpFlags: 63n,
  tos: 255n,
  time: (1n << 33n) - 1n,
  weekday: 6n,
  daytime: 86399n,
} as const;

/** A question whose answer is 1 for yes and 0 for no. */
export type Question = 'fragment' | `option ${string}` | `custom ${string}` | `from ${string}`;
export type Dimension = keyof typeof MAXIMA | 'source' | 'destination' | Question;

/** A dimension that is absent takes every value. */
export type Box = Readonly<Partial<Record<Dimension, Ranges>>>;

export const YES = span(1);
export const HEADER: readonly Dimension[] = ['icmpType', 'icmpCode', 'destinationPort', 'sourcePort', 'tcpFlags'];
const ORDER: readonly string[] = ['source', 'destination', ...Object.keys(MAXIMA)];
const MOST_COMPARED = 200;

export function isQuestion(dimension: Dimension): dimension is Question {
  return !ORDER.includes(dimension);
}

/** In an order that puts each after those that it needs. */
export function dimensionsOf(box: Box): [Dimension, Ranges][] {
  const rank = (name: string): number => (ORDER.includes(name) ? ORDER.indexOf(name) : ORDER.length);
  const entries = Object.entries(box) as [Dimension, Ranges][];
  return entries.sort(([one], [other]) => rank(one) - rank(other) || (one < other ? -1 : 1));
}

export function without(box: Box, ...dimensions: readonly Dimension[]): Box {
  return Object.fromEntries(Object.entries(box).filter(([name]) => !dimensions.includes(name as Dimension)));
}

export function isEverything(box: Box): boolean {
  return Object.keys(box).length === 0;
}

export function within(inner: Box, outer: Box): boolean {
  for (const name in outer) {
    const [ours, theirs] = [inner[name as Dimension], outer[name as Dimension] as Ranges];
    if (!ours || (ours !== theirs && !covers(theirs, ours))) return false;
  }
  return true;
}

export function meets(one: Box, other: Box): boolean {
  for (const name in one) {
    const [ours, theirs] = [one[name as Dimension] as Ranges, other[name as Dimension]];
    if (theirs && !overlaps(ours, theirs)) return false;
  }
  // Only the first fragment has these headers, and it does not count as a fragment.
  const lacksHeader = (box: Box): boolean => box.fragment?.[0]?.[0] === 1n;
  const needsHeader = (box: Box): boolean => HEADER.some((name) => box[name]);
  return !(lacksHeader(one) && needsHeader(other)) && !(lacksHeader(other) && needsHeader(one));
}

/** The one box that is in both, if they meet. */
export function both(one: Box, other: Box): Box[] {
  if (!meets(one, other)) return [];
  const common: Partial<Record<Dimension, Ranges>> = { ...one };
  for (const [name, values] of Object.entries(other) as [Dimension, Ranges][])
    common[name] = one[name] ? intersect(one[name], values) : values;
  return [common];
}

/** What depends on the size of an address. */
export class Boxes {
  private readonly numbers = new WeakMap<Ranges, number>();
  private readonly byText = new Map<string, number>();

  constructor(readonly family: Family) {}

  others(dimension: Dimension, values: Ranges): Ranges {
    if (dimension === 'source' || dimension === 'destination') return complement(values, LAST_ADDRESS[this.family]);
    return complement(values, isQuestion(dimension) ? 1n : MAXIMA[dimension]);
  }

  /** The box with these values in one dimension, unless there are none. */
  with(box: Box, dimension: Dimension, values: Ranges): Box[] {
    if (values.length === 0) return [];
    const isFull = values.length === 1 && this.others(dimension, values).length === 0;
    return [isFull ? without(box, dimension) : { ...box, [dimension]: values }];
  }

  /** Those parts of the boxes that have one of these values. */
  only(boxes: readonly Box[], dimension: Dimension, values: Ranges): Box[] {
    return this.with({}, dimension, values).flatMap((limit) => boxes.flatMap((box) => both(box, limit)));
  }

  minus(boxes: readonly Box[], holes: readonly Box[]): readonly Box[] {
    return holes.reduce((left, hole) => left.flatMap((box) => this.around(box, hole)), boxes);
  }

  private around(box: Box, hole: Box): Box[] {
    if (!meets(box, hole)) return [box];
    let inside = [box];
    return dimensionsOf(hole).flatMap(([dimension, values]) => {
      const outside = this.only(inside, dimension, this.others(dimension, values));
      inside = this.only(inside, dimension, values);
      return outside;
    });
  }

  /** The same packets in fewer boxes. */
  merge(boxes: readonly Box[]): readonly Box[] {
    if (boxes.length < 2) return boxes;
    const order = [
      'icmpCode',
      'destination',
      'source',
      'destinationPort',
      'sourcePort',
      'icmpType',
      'tcpFlags',
    ] as const;
    const merged = [...order, 'tos' as const, 'protocol' as const].reduce(
      (each, name) => this.along(each, name),
      boxes,
    );
    if (merged.length > MOST_COMPARED) return merged;
    const isNeedless = (box: Box, index: number): boolean =>
      merged.some((other, place) => place !== index && within(box, other) && (place < index || !within(other, box)));
    return merged.filter((box, index) => !isNeedless(box, index));
  }

  private along(boxes: readonly Box[], dimension: Dimension): readonly Box[] {
    if (boxes.length < 2 || !boxes.some((box) => box[dimension])) return boxes;
    const groups = new Map<string, Box[]>();
    for (const box of boxes) {
      const isNeeded =
        dimension === 'protocol' ? HEADER.some((name) => box[name]) : dimension === 'icmpType' && box.icmpCode;
      addTo(groups, this.key(isNeeded ? box : without(box, dimension)), box);
    }
    return [...groups.values()].flatMap((group) => {
      const whole = group.length === 1 ? group[0] : group.find((box) => !box[dimension]);
      return whole ?? this.with(group[0] ?? {}, dimension, normalize(group.flatMap((box) => box[dimension] ?? [])));
    });
  }

  /** Equal for equal boxes, and short however many addresses they have. */
  key(box: Box): string {
    return dimensionsOf(box)
      .map(([name, values]) => `${name}=${this.numberOf(values)}`)
      .join();
  }

  private numberOf(values: Ranges): number {
    let number = this.numbers.get(values);
    if (number !== undefined) return number;
    const text = values.join(' ');
    this.byText.set(text, (number = this.byText.get(text) ?? this.byText.size));
    this.numbers.set(values, number);
    return number;
  }
}
