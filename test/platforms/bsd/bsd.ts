/** What the readers of ipfilter and ipfw share. They import nothing from the compiler. */
import { isIPv4, isIPv6 } from 'node:net';

/** A packet as a BSD kernel's filter sees it. */
export interface Datagram {
  family: number;
  src: bigint;
  dst: bigint;
  proto: number;
  sport?: number;
  dport?: number;
  flags?: number;
  type?: number;
  code?: number;
  tos?: number;
  ttl?: number;
  /** `first` has the transport header, and `later` lacks it. */
  fragment?: 'first' | 'later';
  /** `lsrr`, `ssrr`, `rr`, `ts` or `rtralrt`. */
  options?: string[];
  user?: string;
  /** The interface that it came in by, if it did. */
  received?: string;
}

/** What one pass through the filter does to a packet. */
export interface Passage {
  verdict: 'pass' | 'drop' | 'reject';
  /** `tcp-reset`, or `icmp TYPE/CODE`. */
  with?: string;
  packet: Datagram;
  /** The lines that logged it. */
  logs: string[];
}

export interface Filter {
  check(direction: 'in' | 'out', device: string, packet: Datagram): Passage;
  /** Forgets all connections. */
  flush(): void;
}

export interface Net {
  family: number;
  base: bigint;
  bits: number;
}

const width = (family: number) => (family === 4 ? 32 : 128);

export function address(text: string): { family: number; value: bigint } {
  if (isIPv4(text)) return { family: 4, value: text.split('.').reduce((sum, n) => (sum << 8n) + BigInt(n), 0n) };
  if (!isIPv6(text) || text.includes('.')) throw new Error(`"${text}" is not an address`);
  const [head, tail = []] = text.split('::').map((half) => (half ? half.split(':') : []));
  const groups = [...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail];
  return { family: 6, value: groups.reduce((sum, group) => (sum << 16n) + BigInt(`0x${group}`), 0n) };
}

export function net(text: string): Net {
  const [host, length, more] = text.split('/');
  const { family, value } = address(host === '0' ? '0.0.0.0' : host);
  if (more !== undefined) throw new Error(`"${text}" is not a network`);
  const bits = length === undefined ? width(family) : integer(length, width(family));
  const spare = BigInt(width(family) - bits);
  return { family, base: (value >> spare) << spare, bits };
}

export function within({ family, base, bits }: Net, packetFamily: number, value: bigint) {
  const spare = BigInt(width(family) - bits);
  return family === packetFamily && value >> spare === base >> spare;
}

export function integer(text: string | undefined, most: number, least = 0) {
  if (!/^(\d+|0x[\da-f]+)$/.test(text ?? '') || Number(text) > most || Number(text) < least)
    throw new Error(`"${text}" is not a number from ${least} to ${most}`);
  return Number(text);
}

export function protocolNumber(text: string | undefined) {
  return { icmp: 1, tcp: 6, udp: 17, gre: 47, esp: 50, ah: 51, 'ipv6-icmp': 58 }[text ?? ''] ?? integer(text, 255);
}

export const hasPorts = ({ proto, fragment }: Datagram) => (proto === 6 || proto === 17) && fragment !== 'later';
export const isIcmp = ({ family, proto }: Datagram) => proto === (family === 4 ? 1 : 58);

/** The words of one line, taken from the left. */
export class Words {
  private readonly words: string[];

  constructor(text: string) {
    this.words = text.split(/\s+/).filter(Boolean);
  }

  peek(): string | undefined {
    return this.words[0];
  }

  next(): string {
    const word = this.words.shift();
    if (word === undefined) throw new Error('the line ends too early');
    return word;
  }

  /** The next word, if it is one of these. */
  take(...wanted: string[]): string | undefined {
    return wanted.includes(this.words[0]) ? this.next() : undefined;
  }

  need(...wanted: string[]): string {
    const word = this.take(...wanted);
    if (!word) throw new Error(`expected ${wanted.join(' or ')}, not "${this.peek()}"`);
    return word;
  }

  end() {
    if (this.words.length > 0) throw new Error(`unexpected "${this.words[0]}"`);
  }
}

/** Calls `read` for each line that is more than a comment, and names the line if that fails. */
export function eachLine(text: string, read: (content: string, comment: string) => void) {
  for (const line of text.split('\n')) {
    const [content, ...comment] = line.split('#');
    try {
      if (content.trim()) read(content.trim(), comment.join('#').trim());
    } catch (error) {
      throw new Error(`${(error as Error).message} in: ${line}`, { cause: error });
    }
  }
}

/** A forwarded packet meets the filter twice. `route` gives its way out, `null` for the host itself, or nothing. */
export function journey(filter: Filter, packet: Datagram, route: (packet: Datagram) => string | null | undefined) {
  const arrival: Passage = packet.received
    ? filter.check('in', packet.received, packet)
    : { verdict: 'pass', packet, logs: [] };
  if (arrival.verdict !== 'pass') return { ...arrival, out: undefined };
  const out = route(arrival.packet);
  if (!out) return { ...arrival, verdict: out === null ? 'pass' : 'drop', out };
  const departure = filter.check('out', out, arrival.packet);
  return { ...departure, logs: [...arrival.logs, ...departure.logs], out };
}
