import { boxOf } from '../../conditions/bounds.js';
import type { Condition } from '../../conditions/condition.js';
import { addressField, type NumericField } from '../../conditions/fields.js';
import type { Family } from '../../model/ip.js';
import type { Rule } from '../../resolve/resolved.js';
import { Axis, type Stretches } from './axis.js';
import { Blocks } from './blocks.js';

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
  /** The lines of each list, by its name. */
  readonly lists = new Map<string, readonly Line[]>();
  /** For each axis, the value at which each cell starts. */
  readonly cuts: readonly (readonly bigint[])[];
  private readonly blocks = new Map<number, Blocks>();

  /** `reachOf` gives the packets to which a rule may do something. */
  constructor(
    lists: Iterable<readonly [string, readonly Rule[]]>,
    family: Family,
    isRepeatable: (rule: Rule) => boolean,
    reachOf = ({ match }: Rule): Condition => match,
  ) {
    // prettier-ignore
    this.fields = [
      addressField('destination', family), addressField('source', family), 'tcpDestinationPort', 'udpDestinationPort',
      'tcpSourcePort', 'udpSourcePort', 'protocol', 'state', 'path', `icmp${family}Type`,
    ];
    const axes = this.fields.map(() => new Axis());
    const lineOf = (rule: Rule, order: number): Line => {
      const bounds = boxOf(reachOf(rule), this.fields);
      const box = axes.map((axis, index) => bounds[index] && axis.add(bounds[index]));
      return { rule, order, repeatable: isRepeatable(rule), box };
    };
    for (const [name, rules] of lists) this.lists.set(name, rules.map(lineOf));
    this.cuts = axes.map((axis) => axis.cut());
  }

  /** Ways to divide the space that may suit these lines: on each axis, blocks that fit these shares of them. */
  divisions(lines: readonly Line[], shares = [0.25, 0.6, 0.85]): Blocks[] {
    const found = new Set<Blocks>();
    const sample = sampleOf(lines);
    for (const [axis, cuts] of this.cuts.slice(0, LOOKUP_AXES).entries()) {
      const sizes: number[] = [];
      for (const { box } of sample) {
        const stretches = box[axis];
        if (stretches?.length) sizes.push(Math.log2(widest(stretches, cuts)));
      }
      sizes.sort((one, other) => one - other);
      for (const share of sizes.length > 0 ? shares : []) {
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

/** Some of the items, evenly spaced. */
export function sampleOf<Item>(items: readonly Item[]): Item[] {
  const sample: Item[] = [];
  for (let index = 0; index < items.length; index += Math.ceil(items.length / MOST_SAMPLES))
    sample.push(items[index] as Item);
  return sample;
}

function widest(stretches: Stretches, cuts: readonly bigint[]): number {
  let most = 0;
  for (let at = 0; at < stretches.length; at += 2) {
    const size = (cuts[stretches[at + 1] as number] as bigint) - (cuts[stretches[at] as number] as bigint);
    most = Math.max(most, Number(size));
  }
  return most;
}
