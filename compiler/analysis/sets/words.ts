import type { Range, Ranges } from '../../model/ranges.js';
import type { Algebra, Point } from './algebra.js';
import { EMPTY, FULL, type Node } from './nodes.js';

/** A number, held in consecutive levels with its highest bit first. */
export interface Word {
  readonly first: number;
  readonly bits: number;
}

const POWERS = Array.from({ length: 129 }, (_, bits) => 1n << BigInt(bits));

export function holdsLevel({ first, bits }: Word, level: number): boolean {
  return level >= first && level < first + bits;
}

export function lowBits({ first, bits }: Word, count: number): Word {
  return { first: first + bits - count, bits: count };
}

/** The word has one of these values. */
export function wordIn(sets: Algebra, { first, bits }: Word, ranges: Ranges): Node {
  // The ranges from `from` up to `to` are those that touch the block.
  const build = (base: bigint, end: bigint, free: number, from: number, to: number): Node => {
    if (from === to) return EMPTY;
    const range = ranges[from]!;
    if (range[0] <= base && range[1] >= end) return FULL;
    const middle = base + POWERS[free - 1]!;
    let above = from;
    while (above < to && ranges[above]![1] < middle) above++;
    const below = above < to && ranges[above]![0] < middle ? above + 1 : above;
    const low = below === from ? EMPTY : build(base, middle - 1n, free - 1, from, below);
    return sets.node(first + bits - free, low, build(middle, end, free - 1, above, to));
  };
  sets.spend(ranges.length * bits);
  return build(0n, POWERS[bits]! - 1n, bits, 0, ranges.length);
}

/** The bits of `mask` are as in `value`. For words of up to 32 bits. */
export function wordIs(sets: Algebra, { first, bits }: Word, value: number, mask = -1): Node {
  let set = FULL;
  for (let bit = 0; bit < bits; bit++) {
    const level = first + bits - 1 - bit;
    if ((mask >>> bit) & 1) set = (value >>> bit) & 1 ? sets.node(level, EMPTY, set) : sets.node(level, set, EMPTY);
  }
  return set;
}

/** The values of a word, gathered by what the set is like below it. The set must depend on nothing above the word. */
export function splitBy(sets: Algebra, set: Node, { first, bits }: Word): Map<Node, Range[]> {
  const classes = new Map<Node, Range[]>();
  const visit = (node: Node, base: bigint, free: number): void => {
    if (node === EMPTY) return;
    sets.spend(1);
    if (sets.level(node) < first + bits) {
      const asks = sets.level(node) === first + bits - free;
      visit(asks ? sets.low(node) : node, base, free - 1);
      return visit(asks ? sets.high(node) : node, base + POWERS[free - 1]!, free - 1);
    }
    const ranges = classes.get(node) ?? [];
    const start = ranges.at(-1)?.[1] === base - 1n ? ranges.pop()![0] : base;
    ranges.push([start, base + POWERS[free]! - 1n]);
    classes.set(node, ranges);
  };
  visit(set, 0n, bits);
  return classes;
}

/** The values that the word has among the set's members. */
export function valuesOf(sets: Algebra, set: Node, word: Word): Ranges {
  const alone = sets.project(set, (level) => holdsLevel(word, level));
  return splitBy(sets, alone, word).get(FULL) ?? [];
}

export function readWord(point: Point, { first, bits }: Word): bigint {
  return BigInt(`0b${point.subarray(first, first + bits).join('')}`);
}

export function writeWord(point: Point, { first, bits }: Word, value: bigint | number): void {
  point.set(Array.from(value.toString(2).padStart(bits, '0'), Number), first);
}
