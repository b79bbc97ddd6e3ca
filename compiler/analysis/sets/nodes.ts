/** A set, as the root of a reduced ordered binary decision diagram. Equal sets of one table are the same number. */
export type Node = number;
export const EMPTY: Node = 0;
export const FULL: Node = 1;

/** The level of the two constants, below every variable. */
export const BOTTOM = 0x7fffffff;

/** 20 bytes each, so 640 MiB. */
export const MAX_NODES = 1 << 25;
const FIRST_CAPACITY = 1 << 14;

/** The analysis would take more memory or work than it is allowed. Nothing has been concluded. */
export class AnalysisLimitError extends Error {}

/** Keeps each node once. Nodes are freed only newest first, which needs no marking. */
export class NodeTable {
  /** For each node: level, low, high, and the next in its bucket. */
  protected cells = new Int32Array(FIRST_CAPACITY * 4);
  private buckets = new Int32Array(FIRST_CAPACITY);
  size = 2;

  constructor(private readonly maxNodes = MAX_NODES) {
    this.cells.set([BOTTOM, EMPTY, EMPTY, 0, BOTTOM, FULL, FULL, 0]);
  }

  level(node: Node): number {
    return this.cells[node << 2]!;
  }

  low(node: Node): Node {
    return this.cells[(node << 2) + 1]!;
  }

  high(node: Node): Node {
    return this.cells[(node << 2) + 2]!;
  }

  /** The set that is `low` where the variable is 0, and `high` where it is 1. Both must lie below `level`. */
  node(level: number, low: Node, high: Node): Node {
    if (low === high) return low;
    const { cells, buckets } = this;
    const bucket = mix(level, low, high) & (buckets.length - 1);
    for (let found = buckets[bucket]!; found !== 0; found = cells[(found << 2) + 3]!) {
      const at = found << 2;
      if (cells[at + 1] === low && cells[at + 2] === high && cells[at] === level) return found;
    }
    if (this.size === buckets.length) {
      this.grow();
      return this.node(level, low, high);
    }
    const at = this.size << 2;
    cells[at] = level;
    cells[at + 1] = low;
    cells[at + 2] = high;
    cells[at + 3] = buckets[bucket]!;
    return (buckets[bucket] = this.size++);
  }

  private bucketOf(node: Node): number {
    return mix(this.level(node), this.low(node), this.high(node)) & (this.buckets.length - 1);
  }

  protected grow(): void {
    const capacity = this.size * 2;
    if (capacity > this.maxNodes)
      throw new AnalysisLimitError(`the rules are too intricate to analyse within ${this.maxNodes} diagram nodes`);
    const cells = new Int32Array(capacity * 4);
    cells.set(this.cells);
    [this.cells, this.buckets] = [cells, new Int32Array(capacity)];
    for (let node = 2; node < this.size; node++) {
      const bucket = this.bucketOf(node);
      cells[(node << 2) + 3] = this.buckets[bucket]!;
      this.buckets[bucket] = node;
    }
  }

  /** Frees every node that was made since the table had this size. */
  protected shrink(size: number): void {
    while (this.size > size) {
      const node = --this.size;
      this.buckets[this.bucketOf(node)] = this.cells[(node << 2) + 3]!;
    }
  }
}

export function mix(a: number, b: number, c: number): number {
  const sum = Math.imul(a, 0x27d4eb2f) + Math.imul(b, 0x9e3779b1) + Math.imul(c, 0x85ebca6b);
  return sum ^ (sum >>> 15);
}
