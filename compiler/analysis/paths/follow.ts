import type { RunTime } from '../../interpreter/answer.js';
import { interpret, type Outcome } from '../../interpreter/interpreter.js';
import type { Network } from '../../interpreter/network.js';
import type { Packet } from '../../interpreter/packet.js';
import { contains } from '../../model/ranges.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';
import { MAX_HOPS, type Topology } from './topology.js';

/** What one firewall on a path got, and what it did. */
export interface Hop {
  readonly firewall: ResolvedFirewall;
  readonly packet: Packet;
  readonly outcome: Outcome;
}

/** What the interpreter needs to know of a firewall's host. */
export type HostOf = (firewall: ResolvedFirewall) => RunTime & { readonly network: Network };

/** Follows a packet until it is stopped, delivered or gone from the firewalls, or has met {@link MAX_HOPS} of them. */
export function followPacket(topology: Topology, start: ResolvedFirewall, first: Packet, hostOf: HostOf): Hop[] {
  const hops: Hop[] = [];
  for (let [firewall, packet] = [start, first]; hops.length < MAX_HOPS;) {
    const host = hostOf(firewall);
    const outcome = interpret(firewall, packet, host.network, host);
    hops.push({ firewall, packet, outcome });
    const { family, out, destination } = outcome.packet;
    const link =
      outcome.verdict === 'pass' && out !== undefined && topology.nextHop(firewall, family, out, destination);
    if (!link) break;
    [firewall, packet] = [link.to, handedOver(outcome.packet, link.in)];
  }
  return hops;
}

/** A packet as the next host gets it: without what only the last one knew. */
export function handedOver(packet: Packet, device: string): Packet {
  const local = { out: undefined, mark: undefined, connectionMark: undefined, user: undefined, sourceMac: undefined };
  return { ...packet, ...local, in: device };
}

/** The firewalls that are most likely to be the first to see a packet. */
export function firstFirewalls(topology: Topology, packet: Packet, hostOf: HostOf): ResolvedFirewall[] {
  const { family, source } = packet;
  const likelihood = (firewall: ResolvedFirewall): number => {
    const host = hostOf(firewall);
    if (host.network.isOwn(family, source)) return 5;
    const { ways } = topology.around(firewall, family);
    const from = ways.find(({ addresses }) => contains(addresses, source));
    // It would have met that neighbour first.
    if (!from || topology.nextHop(firewall, family, from.device, source)) return 0;
    const { path, packet: routed } = interpret(firewall, { ...packet, in: from.device }, host.network, host);
    if (path === 'forward' && routed.out === from.device && routed.destination === packet.destination) return 0;
    return (from.why === 'assumed' ? 1 : 3) + (path === 'input' || routed.destination !== packet.destination ? 1 : 0);
  };
  const scores = topology.firewalls.map(likelihood);
  const best = scores.reduce((a, b) => Math.max(a, b), 1);
  return topology.firewalls.filter((_, index) => scores[index] === best);
}
