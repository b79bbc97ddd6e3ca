import { ADDRESS_BITS, type Family } from '../../model/ip.js';
import type { Word } from './words.js';

/**
 * The parts of a packet, in the order of the diagrams' levels. What differs most between rules is on top, so that the
 * rest is shared.
 */
const widths = (address: number) =>
  ({
    destination: address,
    source: address,
    /** An index into the space's names. 0 is none: the firewall sends the packet. */
    in: 16,
    /** Where the packet leaves, if it does. Hosts have routes that their policies do not list. */
    out: 16,
    /** The host takes the destination for its own although the policy does not list it, or the reverse. */
    misplaced: 1,
    protocol: 8,
    destinationPort: 16,
    sourcePort: 16,
    icmpType: 8,
    icmpCode: 8,
    tcpFlags: 8,
    state: 3,
    reply: 1,
    fragment: 1,
    tos: 8,
    hopLimit: 8,
    /** One bit for each option that rules can name, and one for any other. */
    ipOptions: 6,
    hasMac: 1,
    sourceMac: 48,
    bridgeIn: 16,
    bridgeOut: 16,
    user: 16,
    /** The day since 1970, then the second of that day. */
    time: 2 * DAY_BITS,
    /** The packet's mark and its connection's, bit by bit in turn, since one is copied into the other. */
    marks: 64,
    /** What the kernel picks from a NAT pool. */
    destinationPick: address,
    sourcePick: address,
    destinationPortPick: 16,
    sourcePortPick: 16,
  }) as const;

export const DAY_BITS = 17;
export type Part = keyof ReturnType<typeof widths>;
export type Layout = Readonly<Record<Part, Word>>;

export function layoutOf(family: Family): { words: Layout; levels: number } {
  let levels = 0;
  const words = Object.entries(widths(ADDRESS_BITS[family])).map(([part, bits]) => [
    part,
    { first: (levels += bits) - bits, bits },
  ]);
  return { words: Object.fromEntries(words) as Layout, levels };
}

/** The value of the word `time` for a number of seconds since 1970. It keeps their order. */
export function timeWord(seconds: bigint): bigint {
  return ((seconds / 86400n) << BigInt(DAY_BITS)) | (seconds % 86400n);
}

export function secondsOf(word: bigint): number {
  return Number(word >> BigInt(DAY_BITS)) * 86400 + Number(BigInt.asUintN(DAY_BITS, word));
}

export function markLevel({ marks }: Layout, field: 'mark' | 'connectionMark', bit: number): number {
  return marks.first + 2 * (31 - bit) + (field === 'mark' ? 0 : 1);
}
