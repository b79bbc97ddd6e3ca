// Reads one entry. Tables have millions, so this scans characters into a shared array and allocates almost nothing.
import { fillHostBits } from './prefixes.js';
import { compareAt, numberAt, RangeBuffer, WORDS, type AddressList, type Family } from './ranges.js';

const [DOT, COLON, ZERO, LOWER_A] = [46, 58, 48, 97];
const LONGEST_ENTRY = 100;

/** The last entry read: its first address, and straight after that its last. */
const range = new Uint32Array(8);
const groups = new Uint16Array(8);

/** Returns -1 for no address. `010` may be octal or decimal, so zeros may only pad all four parts to three digits. */
function readIpv4(text: string, from: number, to: number): number {
  let [value, part, digits, parts] = [0, 0, 0, 0];
  for (let at = from; at <= to; at++) {
    const code = at === to ? DOT : text.charCodeAt(at);
    if (code === DOT) {
      if (digits === 0 || digits > 3 || part > 255) return -1;
      value = value * 256 + part;
      part = digits = 0;
      parts++;
    } else {
      if (code < ZERO || code > ZERO + 9 || (digits > 0 && part === 0 && to - from !== 15)) return -1;
      part = part * 10 + code - ZERO;
      digits++;
    }
  }
  return parts === 4 ? value : -1;
}

function hexDigit(code: number): number {
  if (code >= ZERO && code <= ZERO + 9) return code - ZERO;
  const letter = (code | 32) - LOWER_A;
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

function readIpv6(text: string, from: number, to: number, into: number): boolean {
  let [count, gapAt, at] = [0, -1, from];
  if (to - from >= 2 && text.startsWith('::', from)) [gapAt, at] = [0, from + 2];
  while (at < to) {
    const start = at;
    let value = 0;
    for (let digit; at < to && (digit = hexDigit(text.charCodeAt(at))) >= 0; at++) value = value * 16 + digit;
    if (at < to && text.charCodeAt(at) === DOT) {
      const tail = readIpv4(text, start, to);
      if (tail < 0 || count > 6) return false;
      groups[count++] = tail >>> 16;
      groups[count++] = tail;
      break;
    }
    if (at === start || at - start > 4 || count === 8) return false;
    groups[count++] = value;
    if (at === to) break;
    if (text.charCodeAt(at++) !== COLON || at === to) return false;
    if (text.charCodeAt(at) === COLON) {
      if (gapAt >= 0) return false;
      gapAt = count;
      at++;
    }
  }
  if (gapAt < 0 ? count !== 8 : count > 7) return false;
  if (gapAt >= 0) groups.copyWithin(gapAt + 8 - count, gapAt, count).fill(0, gapAt, gapAt + 8 - count);
  for (let word = 0; word < 4; word++) range[into + word] = (groups[2 * word]! << 16) | groups[2 * word + 1]!;
  return true;
}

function readAddress(text: string, from: number, to: number, end: 0 | 1): Family | undefined {
  const ipv4 = readIpv4(text, from, to);
  if (ipv4 < 0) return readIpv6(text, from, to, end * 4) ? 6 : undefined;
  range[end] = ipv4;
  return 4;
}

/** The length of a netmask such as `255.255.255.0`, or -1. */
export function maskLength(text: string): number {
  const mask = readIpv4(text, 0, text.length);
  return mask >= 0 && (~mask & (~mask + 1)) === 0 ? Math.clz32(~mask) : -1;
}

function toPrefix(family: Family, length: number): Family | undefined {
  const words = WORDS[family];
  if (length < 0 || length > words * 32) return undefined;
  fillHostBits(range, 0, words, words * 32 - length, false);
  for (let word = 0; word < words; word++) range[words + word] = range[word]!;
  fillHostBits(range, words, words, words * 32 - length, true);
  return family;
}

function toHost(family: Family): Family | undefined {
  // Dual-stack servers log an IPv4 peer as ::ffff:a.b.c.d, but its packets are IPv4.
  if (family === 4 || range[0] !== 0 || range[1] !== 0 || range[2] !== 0xffff)
    return toPrefix(family, WORDS[family] * 32);
  range[0] = range[3]!;
  return toPrefix(4, 32);
}

/** Reads an address, a prefix, `address/netmask`, `first-last` or `address:port`. Returns its family, if it is one. */
export function readEntry(text: string): Family | undefined {
  if (text.length > LONGEST_ENTRY) return undefined;
  const slash = text.indexOf('/');
  const family = readAddress(text, 0, slash < 0 ? text.length : slash, 0);
  if (family && slash < 0) return toHost(family);
  if (family) {
    const length = text.slice(slash + 1);
    return toPrefix(family, /^\d{1,3}$/.test(length) ? Number(length) : family === 4 ? maskLength(length) : -1);
  }
  const [, first, last] = /^([\da-f.:]+)\s*[-\u2013]\s*([\da-f.:]+)$/i.exec(text) ?? [];
  if (first && last) {
    const ends = readAddress(first, 0, first.length, 0);
    if (!ends || readAddress(last, 0, last.length, 1) !== ends) return undefined;
    return compareAt(range, 0, range, WORDS[ends], WORDS[ends]) <= 0 ? ends : undefined;
  }
  const [, ipv4, ipv6] = /^(?:([\d.]+):\d{1,5}|\[([\da-f.:]+)\](?::\d{1,5})?)$/i.exec(text) ?? [];
  const host = ipv4 ?? ipv6;
  return host ? readEntry(host) : undefined;
}

/** One entry's first and last address, at a fraction of the cost of a list. Throws if it is none. */
export function boundsOf(entry: string): { family: Family; first: bigint; last: bigint } {
  const family = readEntry(entry);
  if (!family) throw notAnEntry(entry);
  return { family, first: numberAt(range, 0, family), last: numberAt(range, WORDS[family], family) };
}

const notAnEntry = (text: string): Error => new Error(`"${text}" is not an address, a network or a range`);

/** Gathers entries in any order. */
export class AddressCollector {
  count = 0;
  /** Some entry is a range, which may stand for many prefixes. */
  hasRanges = false;
  private readonly buffers = { 4: new RangeBuffer(WORDS[4]), 6: new RangeBuffer(WORDS[6]) };

  /** Returns false, and adds nothing, if the text is no entry. */
  add(text: string): boolean {
    const family = readEntry(text);
    if (!family) return false;
    this.buffers[family].push(range, 0, range, WORDS[family]);
    this.count++;
    this.hasRanges ||= text.includes('-') || text.includes('\u2013');
    return true;
  }

  finish(): AddressList {
    return { 4: this.buffers[4].merged(), 6: this.buffers[6].merged() };
  }
}

/** The list of these addresses, prefixes and ranges. Throws on one that is none. */
export function addressList(entries: Iterable<string>): AddressList {
  const collector = new AddressCollector();
  for (const entry of entries) {
    if (!collector.add(entry)) throw notAnEntry(entry);
  }
  return collector.finish();
}
