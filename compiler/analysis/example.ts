import { STATES } from '../conditions/fields.js';
import { stateOf, type Packet } from '../interpreter/packet.js';
import { formatIp, formatMac } from '../model/ip.js';
import type { Limit } from '../model/rules.js';
import { icmpProtocol, IP_OPTIONS, PROTOCOL } from '../model/services.js';
import type { Point } from './sets/algebra.js';
import { search, type Item } from './sets/decision-list.js';
import { markLevel, secondsOf, type Part } from './sets/layout.js';
import type { Node } from './sets/nodes.js';
import type { Space, Unknown } from './sets/space.js';
import { readWord } from './sets/words.js';
import { addressOf } from './subject.js';
import type { Universe } from './walk/universe.js';

/** A packet in the form of a line of `glacis trace --packets`. */
export interface Example {
  /** `null` if the firewall sends it. */
  readonly in: string | null;
  /** Only if the policy's routes would send it elsewhere. */
  readonly out?: string;
  readonly src: string;
  readonly dst: string;
  readonly proto: number;
  readonly sport?: number;
  readonly dport?: number;
  readonly flags?: number;
  readonly type?: number;
  readonly code?: number;
  readonly mac?: string;
  readonly state?: string;
  readonly time?: string;
  readonly mark?: number;
  readonly tos?: number;
  readonly user?: string;
  /** What else must be so, in words. */
  readonly assuming?: readonly string[];
}

export function packetAt(space: Space, point: Point): Packet {
  const { family, words } = space;
  const number = (part: Part): number => Number(readWord(point, words[part]));
  const name = (part: Part): string | undefined => space.names.examples[number(part)];
  const mark = (field: 'mark' | 'connectionMark'): number =>
    Array.from({ length: 32 }, (_, bit) => point[markLevel(words, field, bit)]! * 2 ** bit).reduce((a, b) => a + b);
  const protocol = number('protocol');
  const hasPorts = protocol === PROTOCOL.tcp || protocol === PROTOCOL.udp;
  return {
    family,
    source: readWord(point, words.source),
    destination: readWord(point, words.destination),
    protocol,
    ...(hasPorts && { sourcePort: number('sourcePort'), destinationPort: number('destinationPort') }),
    ...(protocol === PROTOCOL.tcp && { tcpFlags: number('tcpFlags') }),
    ...((protocol === PROTOCOL.icmp || protocol === PROTOCOL.icmpv6) && {
      icmpType: number('icmpType'),
      icmpCode: number('icmpCode'),
    }),
    in: name('in'),
    out: name('out'),
    bridgePorts: { in: name('bridgeIn'), out: name('bridgeOut') },
    sourceMac: number('hasMac') ? readWord(point, words.sourceMac) : undefined,
    state: STATES[number('state')],
    reply: number('reply') === 1,
    time: secondsOf(readWord(point, words.time)),
    tos: number('tos'),
    hopLimit: number('hopLimit'),
    mark: mark('mark'),
    connectionMark: mark('connectionMark'),
    user: name('user'),
    fragment: number('fragment') === 1,
    ipOptions: IP_OPTIONS.filter((_, bit) => (number('ipOptions') >> bit) & 1),
  };
}

export function describeLimit(limit: Limit): string {
  return `the limit of ${limit.kind === 'rate' ? `${limit.rate.count} a ${limit.rate.per}` : `${limit.count} connections`}`;
}

/** What it means that an unknown is true. */
export function describeUnknown({ test, translated }: Unknown): string {
  if (test.kind === 'custom') return `the custom service "${test.name}" matches`;
  if (test.kind === 'limit') {
    return `${describeLimit(test.limit)} is reached`;
  }
  const relation = test.set.kind === 'interface' ? addressOf(test.set.source) : `in "${test.set.label}"`;
  return `the ${translated ? 'translated ' : ''}${test.end} is ${relation}`;
}

/** `showsOut`: the outbound interface is not the one that routing would give. */
export function exampleAt(space: Space, point: Point, showsOut: boolean): Example {
  const packet = packetAt(space, point);
  const { family, bridgePorts, protocol } = packet;
  const { words, usual } = space;
  const isUnusual = (part: Part): boolean => readWord(point, words[part]) !== readWord(usual, words[part]);
  const picks = (['source', 'destination', 'sourcePort', 'destinationPort'] as const).filter((part) =>
    isUnusual(`${part}Pick`),
  );
  const assuming = [
    ...space.unknowns.filter(({ level }) => point[level]).map(describeUnknown),
    ...picks.map((part) => {
      const pick = readWord(point, words[`${part}Pick`]);
      return `NAT picks the ${part.replace('Port', ' port')} ${part.endsWith('Port') ? pick : formatIp(pick, family)}`;
    }),
    isUnusual('misplaced') && "the host's own addresses are not those that the policy lists",
    packet.reply && 'it is a reply',
    packet.fragment && 'it is a fragment',
    isUnusual('hopLimit') && `its hop limit is ${packet.hopLimit}`,
    isUnusual('ipOptions') && `it has the IP options ${packet.ipOptions?.join(', ')}`,
    packet.connectionMark !== 0 && `its connection has the mark ${packet.connectionMark}`,
    bridgePorts?.in !== undefined && `it enters by the bridge port ${bridgePorts.in}`,
    bridgePorts?.out !== undefined && `it leaves by the bridge port ${bridgePorts.out}`,
  ].filter((text) => typeof text === 'string');
  const example: Example = {
    in: packet.in ?? null,
    out: showsOut ? packet.out : undefined,
    src: formatIp(packet.source, family),
    dst: formatIp(packet.destination, family),
    proto: protocol,
    sport: packet.sourcePort,
    dport: packet.destinationPort,
    flags: packet.tcpFlags,
    ...(protocol === icmpProtocol(family) && { type: packet.icmpType, code: packet.icmpCode }),
    mac: packet.sourceMac === undefined ? undefined : formatMac(packet.sourceMac),
    state: packet.state === stateOf({ ...packet, state: undefined, reply: false }) ? undefined : packet.state,
    time: space.dependsOnTime ? new Date(packet.time * 1000).toISOString().replace('.000', '') : undefined,
    mark: packet.mark || undefined,
    tos: packet.tos || undefined,
    user: packet.user,
    assuming: assuming.length > 0 ? assuming : undefined,
  };
  return Object.fromEntries(Object.entries(example).filter(([, value]) => value !== undefined)) as unknown as Example;
}

/** Chooses examples that are as plain as they can be. Make it when all the rules have been walked. */
export class Examples {
  private readonly wishes: readonly Node[];

  constructor(
    private readonly space: Space,
    private readonly universe: Universe,
  ) {
    const { opening, ordinary, real, arrivesAsRouted, leavesAsRouted } = universe;
    const plain = space.and(opening, space.without());
    const best = space.all([plain, arrivesAsRouted, leavesAsRouted]);
    const routed = [plain, opening, ordinary, real].map((set) => space.and(set, leavesAsRouted));
    this.wishes = [best, ...routed, opening, ordinary, real, universe.possible];
  }

  /** A packet of the region that none of the takers has. */
  point(region: Node, takers: readonly Item[] = []): Point | undefined {
    for (const wish of this.wishes) {
      const { point } = search(this.space, this.space.and(region, wish), takers);
      if (point) return point;
    }
    return undefined;
  }

  at(point: Point): Example {
    return exampleAt(this.space, point, !this.space.has(this.universe.leavesAsRouted, point));
  }

  of(region: Node, takers: readonly Item[] = []): Example | null {
    const point = this.point(region, takers);
    return point ? this.at(point) : null;
  }
}
