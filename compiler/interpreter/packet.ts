import type { State } from '../conditions/fields.js';
import type { Family } from '../model/ip.js';
import { icmpProtocol, PROTOCOL, TCP_FLAG, type IpOption } from '../model/services.js';

/** A packet and its circumstances. */
export interface Packet {
  readonly family: Family;
  readonly source: bigint;
  readonly destination: bigint;
  readonly protocol: number;
  readonly sourcePort?: number;
  readonly destinationPort?: number;
  readonly tcpFlags?: number;
  readonly icmpType?: number;
  readonly icmpCode?: number;
  /** The interface that it arrives on. A packet that the firewall sends has none. */
  readonly in?: string;
  /** Overrides routing. */
  readonly out?: string;
  /** The firewall listens to the multicast group that it is sent to. */
  readonly joined?: boolean;
  readonly bridgePorts?: { readonly in?: string; readonly out?: string };
  readonly sourceMac?: bigint;
  /** By default, what Linux makes of it as the first packet that it sees of its flow. */
  readonly state?: State;
  readonly reply?: boolean;
  /** Seconds since 1970. */
  readonly time: number;
  readonly tos?: number;
  readonly hopLimit?: number;
  readonly mark?: number;
  readonly connectionMark?: number;
  readonly user?: string;
  readonly fragment?: boolean;
  readonly ipOptions?: readonly IpOption[];
}

const ICMP_REQUESTS = { 4: [8, 13, 15, 17], 6: [128, 139] };
const ICMP6_UNTRACKED = [130, 131, 132, 133, 134, 135, 136, 143];

export function stateOf(packet: Packet): State {
  if (packet.state) return packet.state;
  if (packet.reply) return 'established';
  if (packet.protocol === PROTOCOL.tcp) {
    // A lone ACK is taken for a connection that was open before tracking began.
    const flags = (packet.tcpFlags ?? TCP_FLAG.syn) & ~(TCP_FLAG.psh | TCP_FLAG.urg) & 63;
    return flags === TCP_FLAG.syn || flags === TCP_FLAG.ack ? 'new' : 'invalid';
  }
  if (packet.protocol !== icmpProtocol(packet.family)) return 'new';
  const type = packet.icmpType ?? 0;
  if (ICMP_REQUESTS[packet.family].includes(type)) return 'new';
  return packet.family === 6 && ICMP6_UNTRACKED.includes(type) ? 'untracked' : 'invalid';
}
