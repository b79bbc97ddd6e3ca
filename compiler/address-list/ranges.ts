/**
 * Sets of addresses as sorted ranges in typed arrays, which keeps a million entries in a few megabytes. An address is
 * one 32-bit word (IPv4) or four (IPv6), most significant first, and a range is its first address and then its last.
 */
export type Family = 4 | 6;
export const FAMILIES: readonly Family[] = [4, 6];
export const WORDS = { 4: 1, 6: 4 } as const;

/** For each family, ranges that ascend and neither overlap nor touch. Equal sets have equal arrays. */
export type AddressList = Readonly<Record<Family, Uint32Array>>;

export const NO_ADDRESSES: AddressList = { 4: new Uint32Array(), 6: new Uint32Array() };

export function compareAt(a: Uint32Array, i: number, b: Uint32Array, j: number, words: number): number {
  for (let word = 0; word < words; word++) {
    const difference = a[i + word]! - b[j + word]!;
    if (difference !== 0) return difference;
  }
  return 0;
}

export function numberAt(ranges: Uint32Array, at: number, family: Family): bigint {
  let value = 0n;
  for (let word = 0; word < WORDS[family]; word++) value = (value << 32n) | BigInt(ranges[at + word]!);
  return value;
}

/** Copies an address to `into`, plus or minus one. Returns false if that leaves the address space. */
export function step(from: Uint32Array, at: number, by: 1 | -1, into: Uint32Array): boolean {
  let carry: number = by;
  for (let word = into.length - 1; word >= 0; word--) {
    const sum = from[at + word]! + carry;
    into[word] = sum;
    if (sum >= 0 && sum <= 0xffffffff) carry = 0;
  }
  return carry === 0;
}

/** A growing array of one family's ranges. */
export class RangeBuffer {
  private data = new Uint32Array(64);
  private length = 0;
  private readonly afterLast: Uint32Array;

  constructor(private readonly words: number) {
    this.afterLast = new Uint32Array(words);
  }

  push(first: Uint32Array, firstAt: number, last: Uint32Array, lastAt: number): void {
    const { words } = this;
    if (this.length === this.data.length) {
      const larger = new Uint32Array(this.length * 2);
      larger.set(this.data);
      this.data = larger;
    }
    for (let word = 0; word < words; word++) {
      this.data[this.length + word] = first[firstAt + word]!;
      this.data[this.length + words + word] = last[lastAt + word]!;
    }
    this.length += 2 * words;
  }

  /** Adds a range that starts no earlier than the last one, joining the two where they meet. */
  extend(ranges: Uint32Array, at: number): void {
    const { words, data, afterLast } = this;
    const lastAt = this.length - words;
    if (lastAt < 0 || (step(data, lastAt, 1, afterLast) && compareAt(ranges, at, afterLast, 0, words) > 0)) {
      this.push(ranges, at, ranges, at + words);
    } else if (compareAt(ranges, at + words, data, lastAt, words) > 0) {
      for (let word = 0; word < words; word++) data[lastAt + word] = ranges[at + words + word]!;
    }
  }

  toArray(): Uint32Array {
    return this.data.slice(0, this.length);
  }

  /** The ranges, pushed in any order, sorted and joined. */
  merged(): Uint32Array {
    const result = new RangeBuffer(this.words);
    const { data, words } = this;
    const offsets = new Uint32Array(this.length / (2 * words));
    for (let i = 0; i < offsets.length; i++) offsets[i] = i * 2 * words;
    const sorted = sortByFirst(data, offsets, words);
    for (let i = 0; i < sorted.length; i++) result.extend(data, sorted[i]!);
    return result.toArray();
  }
}

/** A radix sort, which is several times faster here than a comparator and has no bad inputs. */
function sortByFirst(data: Uint32Array, offsets: Uint32Array, words: number): Uint32Array {
  const digitBits = offsets.length > 4096 ? 16 : 8;
  const mask = (1 << digitBits) - 1;
  let [from, to]: [Uint32Array, Uint32Array] = [offsets, new Uint32Array(offsets.length)];
  const starts = new Uint32Array(mask + 2);
  for (let word = words - 1; word >= 0 && offsets.length > 1; word--) {
    for (let shift = 0; shift < 32; shift += digitBits) {
      starts.fill(0);
      for (let i = 0; i < from.length; i++) starts[((data[from[i]! + word]! >>> shift) & mask) + 1]!++;
      for (let digit = 0; digit <= mask; digit++) starts[digit + 1]! += starts[digit]!;
      for (let i = 0; i < from.length; i++) to[starts[(data[from[i]! + word]! >>> shift) & mask]!++] = from[i]!;
      [from, to] = [to, from];
    }
  }
  return from;
}

export function isEmpty(list: AddressList): boolean {
  return list[4].length === 0 && list[6].length === 0;
}

export function sameRanges(a: Uint32Array, b: Uint32Array): boolean {
  return a === b || (a.length === b.length && compareAt(a, 0, b, 0, a.length) === 0);
}

export function sameAddresses(a: AddressList, b: AddressList): boolean {
  return sameRanges(a[4], b[4]) && sameRanges(a[6], b[6]);
}

/** The ranges with their ends as numbers, IPv4 first. */
export function* rangesOf(list: AddressList): Generator<{ family: Family; first: bigint; last: bigint }> {
  for (const family of FAMILIES) {
    const words = WORDS[family];
    for (let at = 0; at < list[family].length; at += 2 * words) {
      yield { family, first: numberAt(list[family], at, family), last: numberAt(list[family], at + words, family) };
    }
  }
}
