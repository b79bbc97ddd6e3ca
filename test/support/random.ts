/** A small seeded generator (mulberry32). fast-check supplies the seeds; whole policies are easier to draw by hand. */
export class Random {
  constructor(private state: number) {}

  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** From `low` to `high`, both included. */
  int(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.int(0, items.length - 1)];
  }

  several<T>(low: number, high: number, make: () => T): T[] {
    return Array.from({ length: this.int(low, high) }, make);
  }
}

/** The first of the seeds that a test uses. Set GLACIS_SEED to explore other policies. */
export const FIRST_SEED = Number(process.env.GLACIS_SEED ?? 1) * 10_000;

export const seeds = (count: number) => Array.from({ length: count }, (_, index) => FIRST_SEED + index);
