import { bound } from '../../conditions/bounds.js';
import type { Condition } from '../../conditions/condition.js';
import { addressField, type NumericField } from '../../conditions/fields.js';
import type { Family } from '../../model/ip.js';
import type { Ranges } from '../../model/ranges.js';
import type { Rule } from '../../resolve/resolved.js';
import { Blocks } from './blocks.js';

/** Ascending cuts of an axis, in pairs: the first cell of a stretch, and the cell after its last. */
export type Stretches = readonly number[];

/** A rule as a box. An axis along which it has no bound has no stretches. */
export interface Line {
  readonly rule: Rule;
  readonly order: number;
  readonly box: readonly (Stretches | undefined)[];
  /** Asking it again about a packet that it has let by does nothing. */
  readonly repeatable: boolean;
}

/** The first axes of a grid, addresses and ports, can be looked up. The others only tell rules apart. */
const LOOKUP_AXES = 6;
/** Block sizes are tried in steps of this many bits. */
const BITS_A_STEP = 2;
const MOST_SAMPLES = 200;

/** The packet space, cut wherever a rule's values start or end, so that small integers stand in for addresses. */
export class Grid {
  readonly fields: readonly NumericField[];
  readonly lines: readonly Line[];
  /** For each axis, the value at which each cell starts. */
  readonly cuts: readonly (readonly bigint[])[];
  private readonly blocks = new Map<number, Blocks>();

  /** `reachOf` gives the packets to which a rule may do something. */
  constructor(
    rules: readonly Rule[],
    family: Family,
    isRepeatable: (rule: Rule) => boolean,
    reachOf = ({ match }: Rule): Condition => match,
  ) {
    // prettier-ignore
    this.fields = [
      addressField('destination', family), addressField('source', family), 'tcpDestinationPort', 'udpDestinationPort',
      'tcpSourcePort', 'udpSourcePort', 'protocol', 'state',
    ];
    const reaches = rules.map((rule) => reachOf(rule));
    const bounds = this.fields.map((field) => reaches.map((reach) => bound(reach, field)));
    this.cuts = bounds.map((axis) => {
      const values = new Set<bigint>();
      for (const ranges of new Set(axis)) for (const [first, last] of ranges ?? []) values.add(first).add(last + 1n);
      return [...values].sort((one, other) => (one < other ? -1 : 1));
    });
    const boxes = rules.map((): (Stretches | undefined)[] => []);
    for (const [axis, cuts] of this.cuts.entries()) {
      const cellOf = new Map(cuts.map((value, cell) => [value, cell]));
      // Rules often share their objects, and so their stretches.
      const known = new Map<Ranges | undefined, Stretches | undefined>([[undefined, undefined]]);
      bounds[axis]?.forEach((ranges, order) => {
        if (ranges && !known.has(ranges)) {
          const stretches: number[] = [];
          for (const range of ranges) stretches.push(cellOf.get(range[0]) ?? 0, cellOf.get(range[1] + 1n) ?? 0);
          known.set(ranges, stretches);
        }
        boxes[order]?.push(known.get(ranges));
      });
    }
    this.lines = rules.map((rule, order) => ({ rule, order, repeatable: isRepeatable(rule), box: boxes[order] ?? [] }));
  }

  /** Ways to divide the space that may suit these lines: on each axis, blocks that fit a quarter, half and most of them. */
  divisions(lines: readonly Line[]): Blocks[] {
    const found = new Set<Blocks>();
    const stride = Math.ceil(lines.length / MOST_SAMPLES);
    for (const [axis, cuts] of this.cuts.slice(0, LOOKUP_AXES).entries()) {
      const sizes: number[] = [];
      for (let index = 0; index < lines.length; index += stride) {
        const [from, to] = lines[index]?.box[axis] ?? [];
        if (from !== undefined && to !== undefined)
          sizes.push(Math.log2(Number((cuts[to] as bigint) - (cuts[from] as bigint))));
      }
      sizes.sort((one, other) => one - other);
      for (const share of sizes.length > 0 ? [0.25, 0.6, 0.85] : []) {
        const hostBits =
          Math.floor(Math.ceil(sizes[Math.floor(sizes.length * share)] as number) / BITS_A_STEP) * BITS_A_STEP;
        const key = axis * 256 + hostBits;
        if (!this.blocks.has(key)) this.blocks.set(key, new Blocks(axis, hostBits, cuts));
        found.add(this.blocks.get(key) as Blocks);
      }
    }
    return [...found];
  }
}
