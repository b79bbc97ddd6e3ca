import type { Range } from '../../model/ranges.js';
import type { Line } from './grid.js';

/** Further apart than this, it no longer matters how far two blocks are. */
const FAR = 64n;

/** Neighbouring blocks, by their ordinals and by their values. Both ends are included. */
export interface Span {
  readonly blocks: Blocks;
  readonly first: number;
  readonly last: number;
  readonly range: Range;
}

/**
 * An axis divided into aligned blocks of one size, such as the /24s. A packet's block is found by masking, so a lookup
 * over blocks is a hash table: a few reads of memory, where a tree of ranges needs one for each level.
 */
export class Blocks {
  /** For each cut, the ordinal of the block that it starts in, and of the block before it. */
  private readonly after: Int32Array;
  private readonly before: Int32Array;
  private readonly spans = new Map<number, Span>();
  /** Every ordinal is below this. */
  readonly count: number;

  constructor(
    readonly axis: number,
    readonly hostBits: number,
    private readonly cuts: readonly bigint[],
  ) {
    [this.after, this.before] = [new Int32Array(cuts.length), new Int32Array(cuts.length)];
    const shift = BigInt(hostBits);
    let [ordinal, previous] = [0, -1n];
    const ordinalOf = (block: bigint): number => {
      ordinal += Number(block - previous > FAR ? FAR : block - previous);
      previous = block;
      return ordinal;
    };
    cuts.forEach((cut, index) => {
      this.before[index] = ordinalOf((cut - 1n) >> shift);
      this.after[index] = ordinalOf(cut >> shift);
    });
    this.count = ordinal + 1;
  }

  /** How many blocks a line reaches into, for each of its stretches. */
  spread({ box }: Line): number {
    const stretches = box[this.axis];
    if (!stretches) return Infinity;
    let most = 0;
    for (let at = 0; at < stretches.length; at += 2)
      most = Math.max(most, this.last(stretches, at) - this.first(stretches, at) + 1);
    return most;
  }

  /** Visits each block of a line once, with the cut that it is counted from. For lines of small spread only. */
  forEach({ box }: Line, visit: (block: number, cut: number) => void): void {
    const stretches = box[this.axis] ?? [];
    let next = -1;
    for (let at = 0; at < stretches.length; at += 2) {
      for (next = Math.max(next, this.first(stretches, at)); next <= this.last(stretches, at); next++)
        visit(next, stretches[at] as number);
    }
  }

  reaches({ box }: Line, { first, last }: Span): boolean {
    const stretches = box[this.axis];
    if (!stretches) return true;
    for (let at = 0; at < stretches.length; at += 2)
      if (this.last(stretches, at) >= first) return this.first(stretches, at) <= last;
    return false;
  }

  /** The stretches of a line that reach into these blocks, or nothing if it has no bound here. */
  within({ box }: Line, { first, last }: Span): number[] | undefined {
    const stretches = box[this.axis];
    return stretches?.filter(
      (_, at) => this.first(stretches, at & ~1) <= last && first <= this.last(stretches, at & ~1),
    );
  }

  /** One block, given as `forEach` gives it. */
  spanOf(block: number, cut: number): Span {
    let span = this.spans.get(block);
    if (!span)
      this.spans.set(block, (span = { blocks: this, first: block, last: block, range: this.rangeOf(block, cut) }));
    return span;
  }

  private rangeOf(block: number, cut: number): Range {
    const shift = BigInt(this.hostBits);
    const first = (((this.cuts[cut] as bigint) >> shift) + BigInt(block - (this.after[cut] as number))) << shift;
    return [first, first + (1n << shift) - 1n];
  }

  private first(stretches: readonly number[], at: number): number {
    return this.after[stretches[at] as number] as number;
  }

  private last(stretches: readonly number[], at: number): number {
    return this.before[stretches[at + 1] as number] as number;
  }
}
