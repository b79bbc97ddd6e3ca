import { forEachTest, type Condition, type Test } from '../../conditions/condition.js';
import type { Family } from '../../model/ip.js';
import type { Ranges } from '../../model/ranges.js';
import { PROTOCOL, TCP_FLAG } from '../../model/services.js';
import type { ResolvedFirewall, Rule } from '../../resolve/resolved.js';
import { Algebra, type Budget, type Point } from './algebra.js';
import { Boxes } from './boxes.js';
import { layoutOf, timeWord, type Layout, type Part } from './layout.js';
import { Names } from './names.js';
import { AnalysisLimitError, EMPTY, FULL, type Node } from './nodes.js';
import { wordIn, wordIs, writeWord } from './words.js';

/** Each is a level of the diagrams, and so a frame of a stack that holds about 4,000, the fixed levels included. */
export const MAX_UNKNOWNS = 3000;

/** Something that no packet settles. It may be true or false, whatever the packet, and is false in the usual case. */
export interface Unknown {
  readonly level: number;
  readonly test: Extract<Test, { kind: 'set' | 'custom' | 'limit' }>;
  /** For a set: it is about the address after NAT. */
  readonly translated: boolean;
}

const EXAMPLE_ADDRESSES = { 4: [0xc6336407n, 0xcb007109n], 6: [7n, 9n].map((host) => (0x20010db8n << 96n) | host) };
const EXAMPLE_TIME = BigInt(Date.UTC(2027, 0, 4, 12) / 1000);

/** All the packets of one family, in all circumstances, and the sets of them. */
export class Space extends Algebra {
  readonly words: Layout;
  readonly names: Names;
  readonly boxes: Boxes;
  readonly unknowns: Unknown[] = [];
  /** Some condition has asked about the time, so examples must give one. */
  dependsOnTime = false;
  private readonly byKey = new Map<string, Unknown>();
  private readonly fixedLevels: number;
  private usualPoint?: Point;

  /** `names`: every interface, bridge port and user that a condition will ask about. */
  constructor(
    readonly family: Family,
    names: Iterable<string>,
    budget?: Budget,
  ) {
    super(budget);
    const { words, levels } = layoutOf(family);
    [this.words, this.fixedLevels] = [words, levels];
    this.names = new Names(names);
    this.boxes = new Boxes(this, words);
  }

  in(part: Part, values: Ranges): Node {
    return wordIn(this, this.words[part], values);
  }

  is(part: Part, value: number, mask?: number): Node {
    return wordIs(this, this.words[part], value, mask);
  }

  named(part: Part, patterns: readonly string[]): Node {
    return this.in(part, this.names.matching(patterns));
  }

  bit(level: number): Node {
    return this.node(level, EMPTY, FULL);
  }

  unknown(key: string, test: Unknown['test'], translated = false): Node {
    let unknown = this.byKey.get(key);
    if (!unknown) {
      if (this.unknowns.length >= MAX_UNKNOWNS)
        throw new AnalysisLimitError(`there are over ${MAX_UNKNOWNS} run-time sets, limits and custom matches`);
      this.byKey.set(key, (unknown = { level: this.fixedLevels + this.unknowns.length, test, translated }));
      this.unknowns.push(unknown);
      this.usualPoint = undefined;
    }
    return this.bit(unknown.level);
  }

  /** None of these unknowns is true. */
  without(unknowns: readonly Unknown[] = this.unknowns): Node {
    return unknowns.reduceRight((set, { level }) => this.node(level, set, EMPTY), FULL);
  }

  /** An unremarkable packet. Examples keep as close to it as they can. */
  get usual(): Point {
    if (this.usualPoint) return this.usualPoint;
    const point = new Uint8Array(this.fixedLevels + this.unknowns.length);
    const [source, destination] = EXAMPLE_ADDRESSES[this.family];
    const values: Partial<Record<Part, bigint | number>> = {
      source,
      destination,
      in: 1,
      out: 1,
      protocol: PROTOCOL.tcp,
      destinationPort: 443,
      sourcePort: 49152,
      icmpType: this.family === 4 ? 8 : 128,
      tcpFlags: TCP_FLAG.syn,
      hopLimit: 64,
      time: timeWord(EXAMPLE_TIME),
    };
    for (const [part, value] of Object.entries(values)) writeWord(point, this.words[part as Part], value ?? 0);
    return (this.usualPoint = point);
  }
}

export function namesInConditions(conditions: readonly Condition[]): Set<string> {
  const names = new Set<string>();
  const add = (test: Test): void => {
    if (test.kind === 'interface') for (const name of test.names) names.add(name);
    else if (test.kind === 'bridgePort') names.add(test.name);
    else if (test.kind === 'user') names.add(test.user);
  };
  for (const condition of conditions) forEachTest(condition, add);
  return names;
}

export function namesInRules(lists: Iterable<readonly Rule[]>): Set<string> {
  const conditionsOf = ({ match, action }: Rule): Condition | Condition[] =>
    action.kind === 'translate' ? [match, ...action.sources.map(({ when }) => when)] : match;
  return namesInConditions([...lists].flat().flatMap(conditionsOf));
}

export function namesIn({ devices, families, host }: ResolvedFirewall, family: Family): string[] {
  const hops = [...host.routes.flatMap((route) => route.hops), ...host.markRoutes.map(({ hop }) => hop)];
  return [
    ...devices.map(({ name }) => name),
    'lo',
    ...hops.flatMap(({ device }) => device || []),
    ...namesInRules(families[family]?.lists.values() ?? []),
  ];
}
