import type { Layout } from './layout.js';
import { EMPTY, FULL, type Node, type NodeTable } from './nodes.js';
import type { Word } from './words.js';

/** The least and the greatest value of each side, in turn. Sets whose boxes are apart have nothing in common. */
export type Box = Uint32Array;

/** Finds the box around a set. Its sides are the addresses, in pieces of 32 bits, the interfaces, protocol and ports. */
export class Boxes {
  readonly width: number;
  private readonly sides: readonly Word[];
  private seen = new Uint32Array(0);
  private visit = 0;

  constructor(
    private readonly nodes: NodeTable,
    words: Layout,
  ) {
    const pieces = ({ first, bits }: Word): Word[] =>
      Array.from({ length: Math.ceil(bits / 32) }, (_, n) => ({ first: first + 32 * n, bits: Math.min(bits, 32) }));
    const parts = ['destination', 'source', 'in', 'out', 'protocol', 'destinationPort', 'sourcePort'] as const;
    this.sides = parts.flatMap((part) => pieces(words[part]));
    this.width = 2 * this.sides.length;
  }

  around(set: Node): Box {
    const { nodes, sides } = this;
    const box = new Uint32Array(this.width);
    for (let side = 0; side < sides.length; side++) box[2 * side] = 0xffffffff;
    if (this.seen.length < nodes.size) this.seen = new Uint32Array(2 * nodes.size);
    const { seen } = this;
    const visit = ++this.visit;

    // `side` is the first that starts below the node's parent.
    const enter = (node: Node, side: number): void => {
      if (node === EMPTY) return;
      for (const level = nodes.level(node); side < sides.length && sides[side]!.first <= level; side++) {
        if (box[2 * side] !== 0) box[2 * side] = Math.min(box[2 * side]!, this.extreme(node, sides[side]!, 0));
        box[2 * side + 1] = Math.max(box[2 * side + 1]!, this.extreme(node, sides[side]!, 1));
      }
      if (node === FULL || side === sides.length || seen[node] === visit) return;
      seen[node] = visit;
      enter(nodes.low(node), side);
      enter(nodes.high(node), side);
    };
    enter(set, 0);
    return box;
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

export function encloses(outer: Box, inner: Box): boolean {
  for (let at = 0; at < outer.length; at += 2)
    if (outer[at]! > inner[at]! || outer[at + 1]! < inner[at + 1]!) return false;
  return true;
}
