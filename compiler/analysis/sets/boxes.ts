import type { Layout } from './layout.js';
import { EMPTY, FULL, type Node, type NodeTable } from './nodes.js';
import type { Word } from './words.js';

/**
 * A summary of a set. Sets whose boxes are apart have nothing in common. It starts with masks of the values that a few
 * five-bit slices take, which tell scattered groups apart. Then come the least and greatest value of each side.
 */
export type Box = Uint32Array;

const SLICES = 5;
const SLICE_BITS = 5;

/** `one` may be a row of boxes, of which that at `start` is meant. */
export function areApart(one: Box, other: Box, start = 0): boolean {
  for (let at = 0; at < SLICES; at++) if ((one[start + at]! & other[at]!) === 0) return true;
  for (let at = SLICES; at < other.length; at += 2)
    if (one[start + at]! > other[at + 1]! || one[start + at + 1]! < other[at]!) return true;
  return false;
}

interface Measure extends Word {
  /** Its place in a box. */
  readonly at: number;
}

export class Boxes {
  readonly width: number;
  /** In the order of their levels. */
  private readonly measures: readonly Measure[];
  private seen = new Uint32Array(0);
  private visit = 0;

  constructor(
    private readonly nodes: NodeTable,
    words: Layout,
  ) {
    const endingAt = ({ first }: Word, end: number): Word => ({ first: first + end - SLICE_BITS, bits: SLICE_BITS });
    const prefixes = words.source.bits === 32 ? [24, 16] : [64, 48];
    const slices = [
      endingAt(words.destinationPort, 16),
      ...prefixes.flatMap((length) => [endingAt(words.destination, length), endingAt(words.source, length)]),
    ];
    const pieces = ({ first, bits }: Word): Word[] =>
      Array.from({ length: Math.ceil(bits / 32) }, (_, n) => ({ first: first + 32 * n, bits: Math.min(bits, 32) }));
    const parts = ['destination', 'source', 'protocol', 'destinationPort', 'sourcePort', 'in', 'out'] as const;
    const sides = parts.flatMap((part) => pieces(words[part]));
    this.measures = [
      ...slices.map((word, at) => ({ ...word, at })),
      ...sides.map((word, n) => ({ ...word, at: SLICES + 2 * n })),
    ].sort((one, other) => one.first - other.first);
    this.width = SLICES + 2 * sides.length;
  }

  around(set: Node): Box {
    const box = new Uint32Array(this.width);
    for (let at = SLICES; at < box.length; at += 2) box[at] = 0xffffffff;
    if (this.seen.length < this.nodes.size) this.seen = new Uint32Array(2 * this.nodes.size);
    this.visit++;
    this.enter(box, set, 0);
    return box;
  }

  /** `next` is the first measure that starts below the node's parent. */
  private enter(box: Box, node: Node, next: number): void {
    if (node === EMPTY) return;
    const { nodes, measures } = this;
    for (const level = nodes.level(node); next < measures.length && measures[next]!.first <= level; next++) {
      const measure = measures[next]!;
      const { at } = measure;
      if (at < SLICES) {
        if (box[at] !== 0xffffffff) box[at]! |= this.mask(node, measure.first, SLICE_BITS);
      } else {
        if (box[at] !== 0) box[at] = Math.min(box[at]!, this.extreme(node, measure, 0));
        box[at + 1] = Math.max(box[at + 1]!, this.extreme(node, measure, 1));
      }
    }
    if (node === FULL || next === measures.length || this.seen[node] === this.visit) return;
    this.seen[node] = this.visit;
    this.enter(box, nodes.low(node), next);
    this.enter(box, nodes.high(node), next);
  }

  /** A bit for each value that the next `bits` levels can have. */
  private mask(node: Node, level: number, bits: number): number {
    const { nodes } = this;
    if (node === EMPTY) return 0;
    if (nodes.level(node) >= level + bits) return -1 >>> (32 - (1 << bits));
    const asks = nodes.level(node) === level;
    const low = this.mask(asks ? nodes.low(node) : node, level + 1, bits - 1);
    return low | ((asks ? this.mask(nodes.high(node), level + 1, bits - 1) : low) << (1 << (bits - 1)));
  }

  /** The value of a word on the way down that takes the `wanted` bit wherever it can. */
  private extreme(node: Node, { first, bits }: Word, wanted: 0 | 1): number {
    const { nodes } = this;
    let value = wanted ? -1 >>> (32 - bits) : 0;
    for (let level = nodes.level(node); level < first + bits; level = nodes.level(node)) {
      const next = wanted ? nodes.high(node) : nodes.low(node);
      if (next === EMPTY) value ^= 1 << (first + bits - 1 - level);
      node = next !== EMPTY ? next : wanted ? nodes.low(node) : nodes.high(node);
    }
    return value >>> 0;
  }
}

/** False only if the inner set is not within the outer. */
export function encloses(outer: Box, inner: Box): boolean {
  for (let at = 0; at < SLICES; at++) if (inner[at]! & ~outer[at]!) return false;
  for (let at = SLICES; at < outer.length; at += 2)
    if (outer[at]! > inner[at]! || outer[at + 1]! < inner[at + 1]!) return false;
  return true;
}
