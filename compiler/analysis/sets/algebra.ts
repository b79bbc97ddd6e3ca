import { AnalysisLimitError, BOTTOM, EMPTY, FULL, mix, NodeTable, type Node } from './nodes.js';

/** One member of a set: a bit for each level. */
export type Point = Uint8Array;

export interface Budget {
  readonly maxNodes?: number;
  /** Steps of set operations. They do not depend on the machine, so neither does a refusal. */
  readonly maxWork?: number;
}

/** Some minutes. */
export const MAX_WORK = 4e9;
const MAX_CACHED = 1 << 18;
const GARBAGE_WORTH_SWEEPING = 1 << 18;
const [AND, OR, MINUS, MEETS, ESCAPES] = [1, 2, 3, 4, 5];

/** The operations on sets. */
export class Algebra extends NodeTable {
  /** For each slot: the operation, its two operands and its result. */
  private cache = new Int32Array(4 << 13);
  private work = 0;
  private lastProjection = 0;
  private readonly maxWork: number;

  constructor({ maxNodes, maxWork = MAX_WORK }: Budget = {}) {
    super(maxNodes);
    this.maxWork = maxWork;
  }

  and(one: Node, other: Node): Node {
    return this.apply(AND, one, other);
  }

  or(one: Node, other: Node): Node {
    return this.apply(OR, one, other);
  }

  minus(one: Node, other: Node): Node {
    return this.apply(MINUS, one, other);
  }

  not(set: Node): Node {
    return this.apply(MINUS, FULL, set);
  }

  choose(condition: Node, within: Node, without: Node): Node {
    return this.or(this.and(condition, within), this.minus(without, condition));
  }

  /** Starting from the lowest levels, each part is copied only once. */
  all(sets: readonly Node[]): Node {
    return sets.toSorted((a, b) => this.level(b) - this.level(a)).reduce((sum, set) => this.and(set, sum), FULL);
  }

  any(sets: readonly Node[]): Node {
    if (sets.length < 3) return this.or(sets[0] ?? EMPTY, sets[1] ?? EMPTY);
    const half = sets.length >> 1;
    return this.or(this.any(sets.slice(0, half)), this.any(sets.slice(half)));
  }

  meets(one: Node, other: Node): boolean {
    return this.apply(MEETS, one, other) === FULL;
  }

  within(inner: Node, outer: Node): boolean {
    return this.apply(ESCAPES, inner, outer) === EMPTY;
  }

  has(set: Node, point: Point): boolean {
    const { cells } = this;
    while (set > FULL) set = cells[(set << 2) + 1 + (point[cells[set << 2]!] ?? 0)]!;
    return set === FULL;
  }

  /** The member of a set, which must have one, that follows `wanted` for as long as it can. */
  pick(set: Node, wanted: Point): Point {
    const point = wanted.slice();
    while (set > FULL) {
      const level = this.level(set);
      const bit = this.low(set) === EMPTY ? 1 : this.high(set) === EMPTY ? 0 : point[level]!;
      point[level] = bit;
      set = bit ? this.high(set) : this.low(set);
    }
    return point;
  }

  /** Everything that equals a member of the set at the levels that are kept. All from `keptFrom` on are. */
  project(set: Node, keeps: (level: number) => boolean, keptFrom = BOTTOM): Node {
    // The cache forgets, which costs only time. Each call has an operation number of its own.
    const operation = --this.lastProjection;
    const kept: boolean[] = [];
    const visit = (node: Node): Node => {
      const level = this.level(node);
      if (level >= keptFrom) return node;
      const { cache } = this;
      const slot = (mix(0, node, 0) << 2) & (cache.length - 1);
      if (cache[slot] === operation && cache[slot + 1] === node) return cache[slot + 3]!;
      this.spend(1);
      const low = visit(this.low(node));
      let result = FULL;
      if ((kept[level] ??= keeps(level))) result = this.node(level, low, visit(this.high(node)));
      else if (low !== FULL) result = this.or(low, visit(this.high(node)));
      cache[slot] = operation;
      cache[slot + 1] = node;
      cache[slot + 3] = result;
      return result;
    };
    return visit(set);
  }

  /** The nodes of a set's diagram that lie above a level, and those first reached at or below it. */
  cut(set: Node, level = BOTTOM): { above: Node[]; below: Node[] } {
    const nodes = new Set([set]);
    for (const node of nodes) if (this.level(node) < level) nodes.add(this.low(node)).add(this.high(node));
    nodes.delete(EMPTY);
    const all = [...nodes];
    return {
      above: all.filter((node) => this.level(node) < level),
      below: all.filter((node) => this.level(node) >= level),
    };
  }

  /** Runs `work` on each item. The sets that one call makes may be freed when it returns, so it must keep none. */
  forEachFreeing<T>(items: Iterable<T>, work: (item: T) => void): void {
    const sweep = this.sweeper();
    for (const item of items) {
      work(item);
      sweep();
    }
  }

  /** A function that may free every set that is made from now on. */
  sweeper(): () => void {
    const { size } = this;
    return () => {
      if (this.size - size < GARBAGE_WORTH_SWEEPING) return;
      this.shrink(size);
      this.cache.fill(0);
    };
  }

  spend(steps: number): void {
    if ((this.work += steps) > this.maxWork)
      throw new AnalysisLimitError(`the rules are too intricate to analyse within ${this.maxWork} steps`);
  }

  protected override grow(): void {
    super.grow();
    if (this.size <= MAX_CACHED) this.cache = new Int32Array(this.size * 4);
  }

  /** `MEETS` and `ESCAPES` ask only whether `AND` and `MINUS` would give anything, and make no nodes. */
  private apply(operation: number, a: Node, b: Node): Node {
    if (operation === MINUS || operation === ESCAPES) {
      if (a === EMPTY || b === FULL || a === b) return EMPTY;
      if (b === EMPTY) return operation === MINUS ? a : FULL;
      if (a === FULL && operation === ESCAPES) return FULL;
    } else {
      if (a > b) {
        const larger = a;
        a = b;
        b = larger;
      }
      if (a === EMPTY) return operation === OR ? b : EMPTY;
      if (a === FULL) return operation === AND ? b : FULL;
      if (a === b) return operation === MEETS ? FULL : a;
    }
    const { cells, cache } = this;
    const slot = (mix(operation, a, b) << 2) & (cache.length - 1);
    if (cache[slot + 1] === a && cache[slot + 2] === b && cache[slot] === operation) return cache[slot + 3]!;

    this.spend(1);
    const levelA = cells[a << 2]!;
    const levelB = cells[b << 2]!;
    const level = levelA < levelB ? levelA : levelB;
    const highA = levelA === level ? cells[(a << 2) + 2]! : a;
    const highB = levelB === level ? cells[(b << 2) + 2]! : b;
    let result = this.apply(
      operation,
      levelA === level ? cells[(a << 2) + 1]! : a,
      levelB === level ? cells[(b << 2) + 1]! : b,
    );
    if (operation < MEETS) result = this.node(level, result, this.apply(operation, highA, highB));
    else if (result === EMPTY) result = this.apply(operation, highA, highB);
    cache[slot] = operation;
    cache[slot + 1] = a;
    cache[slot + 2] = b;
    cache[slot + 3] = result;
    return result;
  }
}
