import { stateIs } from '../../conditions/build.js';
import { STATES, type State } from '../../conditions/fields.js';
import { stateOf } from '../../interpreter/packet.js';
import { normalize, span, type Range } from '../../model/ranges.js';
import { ALL_TCP_FLAGS, icmpProtocol, PROTOCOL, TCP_FLAG } from '../../model/services.js';
import { DAY_BITS } from '../sets/layout.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import type { Space } from '../sets/space.js';
import { lowBits, wordIn } from '../sets/words.js';
import type { Journey } from './journey.js';
import { isOwn, mayBeSent, routedInterface } from './routing.js';
import { setOf } from './view.js';

/** Which packets a statement is about. Each of the first four lies within the one before. */
export interface Universe {
  /** Any packet that a host could see, whatever addresses it has. */
  readonly possible: Node;
  /** The host has the addresses that the policy lists, and any at all on its dynamic interfaces. */
  readonly real: Node;
  /** No multicast is routed, and no dynamic address lies among the private ones that the other interfaces use. */
  readonly ordinary: Node;
  /** It opens a connection. */
  readonly opening: Node;
  /** The firewall sends it. */
  readonly sent: Node;
  /** It arrives over the loopback interface. */
  readonly looped: Node;
  /** It arrives from another host, by the interface that its source is behind. */
  readonly arrivesAsRouted: Node;
  readonly leavesAsRouted: Node;
}

/** The points that stand for a packet at all. */
export function wellFormed(space: Space): Node {
  const named = span(0, space.names.examples.length - 1);
  return space.all([
    ...(['in', 'out', 'bridgeIn', 'bridgeOut', 'user'] as const).map((part) => space.in(part, named)),
    space.in('state', span(0, STATES.length - 1)),
    wordIn(space, lowBits(space.words.time, DAY_BITS), span(0, 86399)),
  ]);
}

/** The packets that have this state when they are the first that the firewall sees of their flow. */
export function firstPackets(space: Space, state: State): Node {
  const those = (protocol: number, part: 'tcpFlags' | 'icmpType'): Node => {
    const packet = { family: space.family, source: 0n, destination: 0n, protocol, time: 0, tcpFlags: 0, icmpType: 0 };
    const values: Range[] = [];
    for (packet[part] = 0; packet[part] < 256; packet[part]++)
      if (stateOf(packet) === state) values.push(...span(packet[part]));
    return space.and(space.is('protocol', protocol), space.in(part, normalize(values)));
  };
  const icmp = icmpProtocol(space.family);
  const others =
    state === 'new' ? space.not(space.or(space.is('protocol', PROTOCOL.tcp), space.is('protocol', icmp))) : EMPTY;
  const headers = space.any([those(PROTOCOL.tcp, 'tcpFlags'), those(icmp, 'icmpType'), others]);
  return space.and(headers, space.is('state', STATES.indexOf(state)));
}

/** Linux takes a lone ACK for new as well, but no connection starts with one. */
export function synIfTcp(space: Space): Node {
  return space.or(space.not(space.is('protocol', PROTOCOL.tcp)), space.is('tcpFlags', TCP_FLAG.syn, ALL_TCP_FLAGS));
}

export function universeOf({ firewall, around, first, routed }: Journey): Universe {
  const { space } = first;
  const implies = (premise: Node, conclusion: Node): Node => space.or(space.not(premise), conclusion);
  const [sent, looped] = [first.paths.output, first.in(around.loopbacks)];
  const misplaced = firewall.firewall.options.bridging ? EMPTY : space.is('misplaced', 1);

  const possible = space.all([
    wellFormed(space),
    space.not(space.or(space.is('out', 0), first.out(around.loopbacks))),
    implies(space.is('reply', 1), setOf(first, stateIs('established', 'related', 'invalid'))),
    implies(looped, routed.paths.input),
  ]);
  const real = space.all([
    possible,
    implies(misplaced, space.minus(first.destination.in(around.multicast), sent)),
    implies(space.or(sent, looped), mayBeSent(first, around)),
    implies(looped, isOwn(first, 'destination', around)),
  ]);

  const clashes = around.dynamic.flatMap((set) =>
    [first.source, first.destination].map((end) => space.and(end.in(around.notDynamic), end.member(set, first.host))),
  );
  const ordinary = space.minus(real, space.or(misplaced, space.any(clashes)));

  const byRoute = routedInterface(routed, firewall, around);
  const by = (part: 'in' | 'out', device: string): Node => space.is(part, space.names.numberOf(device));
  const foreign = around.ways.filter(({ device }) => !around.loopbacks.includes(device));
  const arrivals = foreign.map(({ device, addresses }) => space.and(first.source.in(addresses), by('in', device)));
  const devices = space.names.patterns.flatMap((name, index) => (name && name !== '*' ? { name, index } : []));
  const departures = devices.map(({ name, index }) =>
    space.and(byRoute([space.names.examples[index]!]), by('out', name)),
  );
  const stays = space.or(routed.paths.input, routed.out(around.loopbacks));
  return {
    possible,
    real,
    ordinary,
    sent,
    looped,
    opening: space.and(ordinary, firstPackets(space, 'new')),
    arrivesAsRouted: space.minus(
      space.any(arrivals),
      space.or(isOwn(first, 'source', around), first.source.in(around.multicast)),
    ),
    leavesAsRouted: foreign.length === 0 ? FULL : space.or(stays, space.any(departures)),
  };
}
