import type { Family } from './ip.js';
import type { Named } from './objects.js';

export const PROTOCOL = {
  icmp: 1,
  tcp: 6,
  udp: 17,
  gre: 47,
  esp: 50,
  ah: 51,
  icmpv6: 58,
  vrrp: 112,
  sctp: 132,
} as const;
export const TCP_FLAG = { fin: 1, syn: 2, rst: 4, psh: 8, ack: 16, urg: 32 } as const;
export const ALL_TCP_FLAGS = 63;

/** What iptables calls `--syn`. */
export const SYN_ONLY: Masked = {
  mask: TCP_FLAG.fin | TCP_FLAG.syn | TCP_FLAG.rst | TCP_FLAG.ack,
  value: TCP_FLAG.syn,
};

export type Transport = 'tcp' | 'udp';
export type PortRange = readonly [first: number, last: number];

/** The bits of `mask` must be as in `value`. */
export interface Masked {
  readonly mask: number;
  readonly value: number;
}

export interface PortService extends Named {
  readonly kind: 'ports';
  readonly transport: Transport;
  readonly source?: PortRange;
  readonly destination?: PortRange;
  readonly flags?: Masked;
  /** Only segments with ACK or RST set, as on a router's access list. */
  readonly established?: boolean;
}

export interface IcmpService extends Named {
  readonly kind: 'icmp';
  readonly family: Family;
  readonly type?: number;
  readonly code?: number;
}

export const IP_OPTIONS = ['any', 'lsrr', 'ssrr', 'record-route', 'timestamp', 'router-alert'] as const;
export type IpOption = (typeof IP_OPTIONS)[number];

export interface IpService extends Named {
  readonly kind: 'ip';
  readonly protocol?: number;
  readonly fragment?: boolean;
  /** All of them must be present. */
  readonly options?: readonly IpOption[];
  /** The TOS or traffic class byte; a DSCP is its upper six bits. */
  readonly tos?: Masked;
}

export interface TagService extends Named {
  readonly kind: 'tag';
  /** A number on Linux, a word on pf. */
  readonly tag: string;
}

export interface UserService extends Named {
  readonly kind: 'user';
  readonly user: string;
}

/** A platform's own syntax, by platform name. */
export type PlatformCode = Readonly<Record<string, string>>;

export interface CustomService extends Named {
  readonly kind: 'custom';
  /** Absent if the code suits both. */
  readonly family?: Family;
  /** A protocol's name or number, if the code needs one. */
  readonly protocol?: string;
  readonly code: PlatformCode;
}

export type Service = PortService | IcmpService | IpService | TagService | UserService | CustomService;

export function icmpProtocol(family: Family): number {
  return family === 4 ? PROTOCOL.icmp : PROTOCOL.icmpv6;
}

const PROTOCOL_BY_NAME = new Map<string, number>([...Object.entries(PROTOCOL), ['ipv6-icmp', 58], ['icmp6', 58]]);

/** A protocol's number, from its name or its digits. */
export function parseProtocol(text: string): number | undefined {
  return /^\d{1,3}$/.test(text) && Number(text) < 256 ? Number(text) : PROTOCOL_BY_NAME.get(text.toLowerCase());
}

/** A DSCP, from its number or its class: BE, EF, CS0 to CS7, AF11 to AF43. */
export function parseDscp(text: string): number | undefined {
  const name = text.toUpperCase();
  if (/^(\d{1,2}|0X[\dA-F]{1,2})$/.test(name)) return Number(text) < 64 ? Number(text) : undefined;
  if (/^(CS[0-7]|AF[1-4][1-3])$/.test(name)) return Number(name[2]) * 8 + Number(name[3] ?? 0) * 2;
  return name === 'BE' ? 0 : name === 'EF' ? 46 : undefined;
}

/** `value` or `value/mask`, in decimal or hexadecimal. `all` is the mask of the whole field. */
export function parseMasked(text: string, all: number): Masked | undefined {
  const [, value, mask] = /^(0|[1-9]\d*|0x[\da-f]+)(?:\/(0|[1-9]\d*|0x[\da-f]+))?$/i.exec(text) ?? [];
  const masked = { value: Number(value), mask: mask === undefined ? all : Number(mask) };
  return masked.value <= all && masked.mask <= all ? masked : undefined;
}

const TCP_FLAG_WORDS = new Map([...Object.entries(TCP_FLAG), ['all', ALL_TCP_FLAGS], ['none', 0]]);

/** The bits of a list as iptables writes it, such as `SYN,ACK` or `ALL`. */
export function parseTcpFlags(list: string): number | undefined {
  const bits = list
    .toLowerCase()
    .split(',')
    .map((name) => TCP_FLAG_WORDS.get(name));
  return bits.every((bit) => bit !== undefined) ? bits.reduce((sum, bit) => sum | bit, 0) : undefined;
}
