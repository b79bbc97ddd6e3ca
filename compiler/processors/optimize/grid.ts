import { bound } from '../../conditions/bounds.js';
import type { Condition } from '../../conditions/condition.js';
import { addressField, type NumericField } from '../../conditions/fields.js';
import type { Family } from '../../model/ip.js';
import type { Rule } from '../../resolve/resolved.js';
import { cutAxis, type Stretches } from './axis.js';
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
    const axes = this.fields.map((field) => cutAxis(reaches.map((reach) => bound(reach, field))));
    this.cuts = axes.map(({ cuts }) => cuts);
    this.lines = rules.map((rule, order) => ({
      rule,
      order,
      repeatable: isRepeatable(rule),
      box: axes.map(({ stretches }) => stretches[order]),
    }));
  }

  /** Ways to divide the space that may suit these lines: on each axis, blocks that fit these shares of them. */
  divisions(lines: readonly Line[], shares = [0.25, 0.6, 0.85]): Blocks[] {
    const found = new Set<Blocks>();
    const stride = Math.ceil(lines.length / MOST_SAMPLES);
    for (const [axis, cuts] of this.cuts.slice(0, LOOKUP_AXES).entries()) {
      const sizes: number[] = [];
      for (let index = 0; index < lines.length; index += stride) {
        const stretches = lines[index]?.box[axis];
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

function widest(stretches: Stretches, cuts: readonly bigint[]): number {
  let most = 0;
  for (let at = 0; at < stretches.length; at += 2) {
    const size = (cuts[stretches[at + 1] as number] as bigint) - (cuts[stretches[at] as number] as bigint);
    most = Math.max(most, Number(size));
  }
  return most;
}
