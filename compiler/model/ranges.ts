import { countLeading } from '../collections.js';

/** Both ends are included. */
export type Range = readonly [first: bigint, last: bigint];

/** A set of numbers: ascending ranges that neither overlap nor touch. */
export type Ranges = readonly Range[];

export function span(first: number | bigint, last: number | bigint = first): Ranges {
  return [[BigInt(first), BigInt(last)]];
}

export function normalize(ranges: readonly Range[]): Ranges {
  if (ranges.length < 2) return ranges;
  const merged: Range[] = [];
  for (const range of [...ranges].sort((a, b) => (a[0] < b[0] ? -1 : a[0] > b[0] ? 1 : 0))) {
    const previous = merged.at(-1);
    if (!previous || range[0] > previous[1] + 1n) merged.push(range);
    else if (range[1] > previous[1]) merged[merged.length - 1] = [previous[0], range[1]];
  }
  return merged;
}

export function intersect(one: Ranges, other: Ranges): Ranges {
  const common: Range[] = [];
  for (let i = 0, j = 0, a = one[0], b = other[0]; a && b; a = one[i], b = other[j]) {
    const first = a[0] > b[0] ? a[0] : b[0];
    const last = a[1] < b[1] ? a[1] : b[1];
    if (first <= last) common.push([first, last]);
    if (a[1] < b[1]) i++;
    else j++;
  }
  return common;
}

/** The numbers from 0 to `max` that are not in `ranges`. */
export function complement(ranges: Ranges, max: bigint): Ranges {
  const gaps: Range[] = [];
  let next = 0n;
  for (const [first, last] of ranges) {
    if (first > next) gaps.push([next, first - 1n]);
    next = last + 1n;
  }
  if (next <= max) gaps.push([next, max]);
  return gaps;
}

/** The index of the first range that ends at or after `value`. */
function locate(ranges: Ranges, value: bigint): number {
  return countLeading(ranges, (range) => range[1] < value);
}

export function contains(ranges: Ranges, value: bigint): boolean {
  const range = ranges[locate(ranges, value)];
  return range !== undefined && range[0] <= value;
}

export function overlaps(one: Ranges, other: Ranges): boolean {
  if (one.length > other.length) return overlaps(other, one);
  return one.some(([first, last]) => {
    const range = other[locate(other, first)];
    return range !== undefined && range[0] <= last;
  });
}

/** Those of the ranges that overlap this one, whole. */
export function rangesNear(ranges: Ranges, near: Range): Ranges {
  const start = locate(ranges, near[0]);
  let end = start;
  while (end < ranges.length && (ranges[end] as Range)[0] <= near[1]) end++;
  return end - start === ranges.length ? ranges : ranges.slice(start, end);
}

export function covers(outer: Ranges, inner: Ranges): boolean {
  return inner.every(([first, last]) => {
    const range = outer[locate(outer, first)];
    return range !== undefined && range[0] <= first && last <= range[1];
  });
}

/** The one number in the set, if there is exactly one. */
export function soleValue(ranges: Ranges): bigint | undefined {
  const [range] = ranges;
  return ranges.length === 1 && range && range[0] === range[1] ? range[0] : undefined;
}

/** Every member. For small domains only. */
export function members(ranges: Ranges): bigint[] {
  return ranges.flatMap(([first, last]) =>
    Array.from({ length: Number(last - first) + 1 }, (_, n) => first + BigInt(n)),
  );
}
