import { LAST_ADDRESS, type Family } from '../model/ip.js';
import { PROTOCOL, type Transport } from '../model/services.js';

/** To the firewall, through it, or from it. */
export const PATHS = ['input', 'forward', 'output'] as const;
export type Path = (typeof PATHS)[number];

export const STATES = ['new', 'established', 'related', 'invalid', 'untracked'] as const;
export type State = (typeof STATES)[number];

export type End = 'source' | 'destination';

export interface FieldInfo {
  readonly max: bigint;
  /** Only packets of this protocol have the field. */
  readonly protocol?: number;
  /** Some packets lack it for another reason. */
  readonly optional?: boolean;
  readonly family?: Family;
}

const FIELD_TABLE = {
  /** An index into {@link PATHS}. */
  path: { max: 2n },
  /** An index into {@link STATES}. */
  state: { max: 4n },
  source4: { max: LAST_ADDRESS[4], family: 4 },
  destination4: { max: LAST_ADDRESS[4], family: 4 },
  source6: { max: LAST_ADDRESS[6], family: 6 },
  destination6: { max: LAST_ADDRESS[6], family: 6 },
  protocol: { max: 255n },
  tcpSourcePort: { max: 65535n, protocol: PROTOCOL.tcp },
  tcpDestinationPort: { max: 65535n, protocol: PROTOCOL.tcp },
  udpSourcePort: { max: 65535n, protocol: PROTOCOL.udp },
  udpDestinationPort: { max: 65535n, protocol: PROTOCOL.udp },
  icmp4Type: { max: 255n, protocol: PROTOCOL.icmp },
  icmp4Code: { max: 255n, protocol: PROTOCOL.icmp },
  icmp6Type: { max: 255n, protocol: PROTOCOL.icmpv6 },
  icmp6Code: { max: 255n, protocol: PROTOCOL.icmpv6 },
  hopLimit: { max: 255n },
  sourceMac: { max: (1n << 48n) - 1n, optional: true },
  /** Seconds since 1970. */
  time: { max: (1n << 33n) - 1n },
  /** In UTC; Sunday is 0. */
  weekday: { max: 6n },
  /** Seconds since midnight UTC. */
  daytime: { max: 86399n },
} as const;

/** A number that a packet has, or that its circumstances give it. */
export type NumericField = keyof typeof FIELD_TABLE;
export const FIELDS: Readonly<Record<NumericField, FieldInfo>> = FIELD_TABLE;

export function addressField(end: End, family: Family): NumericField {
  return `${end}${family}`;
}

export function portField(end: End, transport: Transport): NumericField {
  return `${transport}${end === 'source' ? 'Source' : 'Destination'}Port`;
}
