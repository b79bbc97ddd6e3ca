import { compareAt, FAMILIES, step, WORDS, type AddressList, type Family } from './ranges.js';

/** Sets or clears the last `bits` bits of the address at `at`. */
export function fillHostBits(address: Uint32Array, at: number, words: number, bits: number, ones: boolean): void {
  for (let word = at + words - 1; bits > 0; word--, bits -= 32) {
    const mask = bits >= 32 ? 0xffffffff : 2 ** bits - 1;
    address[word] = ones ? address[word]! | mask : address[word]! & ~mask;
  }
}

function trailingBits(address: Uint32Array, at: number, words: number, ones: boolean): number {
  let count = 0;
  for (let word = at + words - 1; word >= at; word--, count += 32) {
    const value = ones ? ~address[word]! : address[word]!;
    if (value !== 0) return count + 31 - Math.clz32(value & -value);
  }
  return count;
}

/** How many bits remain once the part that two addresses share is taken away. */
function unsharedBits(first: Uint32Array, last: Uint32Array, lastAt: number): number {
  for (let word = 0; word < first.length; word++) {
    const difference = first[word]! ^ last[lastAt + word]!;
    if (difference !== 0) return (first.length - word) * 32 - Math.clz32(difference);
  }
  return 0;
}

/** Walks the fewest prefixes that cover some ranges, ascending. It makes no garbage, so `address` is reused. */
export class PrefixCursor {
  readonly address: Uint32Array;
  length = 0;
  private readonly words: number;
  private lastAt: number;
  private rangeDone = true;

  /** A prefix shorter than `shortest` comes in pieces of that length. */
  constructor(
    private readonly ranges: Uint32Array,
    family: Family,
    private readonly shortest = 0,
  ) {
    this.words = WORDS[family];
    this.address = new Uint32Array(this.words);
    this.lastAt = -this.words;
  }

  next(): boolean {
    const { ranges, address, words } = this;
    const bits = words * 32;
    if (this.rangeDone) {
      this.lastAt += 2 * words;
      if (this.lastAt >= ranges.length) return false;
      for (let word = 0; word < words; word++) address[word] = ranges[this.lastAt - words + word]!;
    } else {
      fillHostBits(address, 0, words, bits - this.length, true);
      step(address, 0, 1, address);
    }
    if (compareAt(address, 0, ranges, this.lastAt, words) === 0) {
      this.length = bits;
      return (this.rangeDone = true);
    }
    const span = unsharedBits(address, ranges, this.lastAt);
    const aligned = Math.min(trailingBits(address, 0, words, false), bits - this.shortest);
    this.rangeDone = aligned >= span && trailingBits(ranges, this.lastAt, words, true) >= span;
    this.length = bits - (this.rangeDone ? span : Math.min(aligned, span - 1));
    return true;
  }
}

/** Dotted decimal, or the short IPv6 form of RFC 5952. */
export function formatAddress(address: Uint32Array): string {
  if (address.length === 1) {
    const word = address[0]!;
    return `${word >>> 24}.${(word >>> 16) & 255}.${(word >>> 8) & 255}.${word & 255}`;
  }
  const group = (index: number): number => (address[index >> 1]! >>> (index & 1 ? 0 : 16)) & 0xffff;
  let [gapAt, gapLength] = [-1, 1];
  for (let index = 0, run = 0; index < 8; index++) {
    run = group(index) === 0 ? run + 1 : 0;
    if (run > gapLength) [gapAt, gapLength] = [index - run + 1, run];
  }
  let text = '';
  for (let index = 0; index < 8; index++) {
    if (index === gapAt) {
      text += index === 0 ? '::' : ':';
      index += gapLength - 1;
    } else {
      text += group(index).toString(16) + (index < 7 ? ':' : '');
    }
  }
  return text;
}

/** The fewest CIDRs that make up the list: IPv4 first, ascending. */
export function* cidrsOf(list: AddressList): Generator<string> {
  for (const family of FAMILIES) {
    const cursor = new PrefixCursor(list[family], family);
    while (cursor.next()) yield `${formatAddress(cursor.address)}/${cursor.length}`;
  }
}

function countPrefixes(ranges: Uint32Array, family: Family): number {
  const cursor = new PrefixCursor(ranges, family);
  let count = 0;
  while (cursor.next()) count++;
  return count;
}

export function firstCidrs(list: AddressList, count: number): string[] {
  const cidrs: string[] = [];
  for (const cidr of cidrsOf(list)) if (cidrs.push(cidr) === count) break;
  return cidrs;
}

const sizes = new WeakMap<AddressList, number>();

/** How many CIDRs it comes to. */
export function sizeOf(list: AddressList): number {
  if (!sizes.has(list)) sizes.set(list, countPrefixes(list[4], 4) + countPrefixes(list[6], 6));
  return sizes.get(list)!;
}
