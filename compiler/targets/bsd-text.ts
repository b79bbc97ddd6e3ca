/** What pf, ipfilter and ipfw spell alike. */
import { printable } from '../diagnostic.js';
import { formatIpRange, LAST_ADDRESS, networkOf, type Family } from '../model/ip.js';
import { complement, type Ranges } from '../model/ranges.js';
import type { Masked } from '../model/services.js';
import { cidrsOf } from '../processors/interfaces/values.js';

const PROTOCOL_NAMES: Readonly<Record<number, string>> = { 1: 'icmp', 6: 'tcp', 17: 'udp' };

export function words(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

export function protocolName(protocol: number | bigint): string {
  return PROTOCOL_NAMES[Number(protocol)] ?? String(protocol);
}

export function flagsText({ mask, value }: Masked): string {
  const letters = (flags: number): string => [...'FSRPAUEW'].filter((_, bit) => flags & (1 << bit)).join('');
  return `${letters(value)}/${letters(mask)}`;
}

export function networksIn(values: Ranges, family: Family): string[] {
  return cidrsOf(values, family).map((cidr) => formatIpRange(networkOf(cidr), family));
}

/** The networks of some addresses or, where those are fewer, of all others. */
export function fewestNetworks(values: Ranges, family: Family): { networks: string[]; negated: boolean } {
  const inside = networksIn(values, family);
  const gaps = complement(values, LAST_ADDRESS[family]);
  const outside = inside.length > gaps.length ? networksIn(gaps, family) : inside;
  return outside.length < inside.length ? { networks: outside, negated: true } : { networks: inside, negated: false };
}

/** A backslash at the end of a comment would make the next line part of it. */
export function commentText(text: string): string {
  return printable(text).replaceAll('\\', '_').slice(0, 120).trim();
}

export function familyWord(family: Family): string {
  return family === 4 ? 'inet' : 'inet6';
}
