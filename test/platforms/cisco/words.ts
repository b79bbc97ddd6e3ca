/** Cisco's command lines, for the readers. Nothing here comes from the compiler. */
import { isIPv4, isIPv6 } from 'node:net';

export interface Net {
  family: number;
  first: bigint;
  last: bigint;
}

export function address(text: string): bigint {
  if (isIPv4(text)) return text.split('.').reduce((sum, part) => sum * 256n + BigInt(part), 0n);
  if (!isIPv6(text) || text.includes('.')) throw new Error(`"${text}" is no address`);
  const [head, tail] = text.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array(8 - head.length - (tail?.length ?? 0)).fill('0'), ...(tail ?? [])];
  return groups.reduce((sum, group) => sum * 65536n + BigInt(`0x${group}`), 0n);
}

export function addressText(value: bigint, family: number): string {
  const [count, bits, base, joint] = family === 4 ? [4, 8n, 10, '.'] : [8, 16n, 16, ':'];
  const part = (index) => (value >> (bits * BigInt(count - 1 - index))) % (1n << bits);
  return Array.from({ length: count }, (_, index) => part(index).toString(base)).join(joint);
}

export const everything = (family): Net => ({ family, first: 0n, last: (1n << (family === 4 ? 32n : 128n)) - 1n });
export const host = (text): Net => ({ family: isIPv4(text) ? 4 : 6, first: address(text), last: address(text) });
export const holds = (nets: Net[], family, value) =>
  nets.some((net) => net.family === family && net.first <= value && value <= net.last);

function sized(text: string, hostBits: bigint): Net {
  const net = host(text);
  if (hostBits & (hostBits + 1n)) throw new Error('the mask has holes');
  if (net.first & hostBits) throw new Error(`${text} does not pair with its mask`);
  return { ...net, last: net.first + hostBits };
}

export const withNetmask = (text, mask) => sized(text, 0xffffffffn - address(mask));
export const withWildcard = (text, mask) => sized(text, address(mask));
export function withPrefix(text: string): Net {
  const [start, length] = text.split('/');
  return sized(start, (1n << BigInt((isIPv4(start) ? 32 : 128) - Number(length))) - 1n);
}

/** The words of one line. Whatever is not read to its end is an error. */
export class Words {
  private readonly words: string[];

  constructor(line: string) {
    this.words = line.trim().split(/\s+/);
  }

  get next(): string | undefined {
    return this.words[0];
  }

  peek(count: number): string[] {
    return this.words.slice(0, count);
  }

  word(): string {
    const word = this.words.shift();
    if (word === undefined) throw new Error('incomplete command');
    return word;
  }

  /** Takes these words if they come next. */
  takes(phrase: string): boolean {
    const wanted = phrase.split(' ');
    if (!wanted.every((word, index) => this.words[index] === word)) return false;
    this.words.splice(0, wanted.length);
    return true;
  }

  oneOf(...choices: string[]): string {
    const word = this.word();
    if (!choices.includes(word)) throw new Error(`"${word}" is not ${choices.join(' or ')}`);
    return word;
  }

  get atNumber(): boolean {
    return /^\d+$/.test(this.next ?? '');
  }

  number(max: number, min = 0): number {
    const word = this.word();
    if (!/^\d+$/.test(word) || Number(word) > max || Number(word) < min) throw new Error(`"${word}" is out of range`);
    return Number(word);
  }

  /** A test of a port, if one comes next. */
  ports(): ((port: number) => boolean) | undefined {
    if (!['eq', 'neq', 'lt', 'gt', 'range'].includes(this.next ?? '')) return undefined;
    const [operator, one] = [this.word(), this.number(65535)];
    const other = operator === 'range' ? this.number(65535, one) : one;
    const tests = {
      eq: (port) => port === one,
      neq: (port) => port !== one,
      lt: (port) => port < one,
      gt: (port) => port > one,
    };
    return Object.assign(tests[operator] ?? ((port) => one <= port && port <= other), {
      single: operator === 'eq' ? one : undefined,
    });
  }

  rest(): string {
    return this.words.splice(0).join(' ');
  }

  end(): void {
    if (this.words.length > 0) throw new Error(`invalid input at "${this.words[0]}"`);
  }
}

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** A `time-range`. The absolute part and one of the periodic parts must hold, each to the end of its last minute. */
export class TimeRange {
  private from = -Infinity;
  private until = Infinity;
  private readonly periods: { days: string[]; from: string; until: string }[] = [];

  read(words: Words): void {
    const clock = () => {
      const text = words.word();
      if (!/^([01]\d|2[0-3]):[0-5]\d$/.test(text)) throw new Error(`"${text}" is no time`);
      return text;
    };
    const moment = () =>
      Date.parse(`${clock()} ${words.number(31, 1)} ${words.word()} ${words.number(2035, 1993)} UTC`) / 1000;
    if (words.oneOf('absolute', 'periodic') === 'absolute') {
      if (words.takes('start')) this.from = moment();
      if (words.takes('end')) this.until = moment() + 59;
      return;
    }
    const days = words.takes('daily') ? DAYS : [];
    while (days !== DAYS && DAYS.includes(words.next ?? '')) days.push(words.word());
    this.periods.push({ days, from: clock(), until: (words.oneOf('to'), clock()) });
  }

  holds(time: number): boolean {
    const date = new Date(time * 1000);
    const [day, clock] = [DAYS[date.getUTCDay()], date.toISOString().slice(11, 16)];
    const isNow = ({ days, from, until }) => days.includes(day) && from <= clock && clock <= until;
    return this.from <= time && time <= this.until && (this.periods.length === 0 || this.periods.some(isNow));
  }
}

/** Configuration mode, with its sub-modes. */
export abstract class Console {
  /** Takes the lines of a sub-mode. */
  protected mode?: (words: Words) => void;
  protected abstract command(words: Words, line: string): void;

  enter(line: string): void {
    if (/^\s*(!|$)/.test(line)) return;
    try {
      if (/[^ -~]|\?/.test(line)) throw new Error('a terminal would not pass this on');
      const words = new Words(line);
      if (words.takes('exit')) {
        if (!this.mode) throw new Error('this leaves configuration mode');
        this.mode = undefined;
      } else if (this.mode && /^\s/.test(line)) this.mode(words);
      else {
        this.mode = undefined;
        this.command(words, line.trim());
      }
      words.end();
    } catch (error) {
      throw new Error(`${line.trim()}: ${(error as Error).message}`, { cause: error });
    }
  }

  load(text: string): this {
    for (const line of text.split('\n')) this.enter(line);
    this.mode = undefined;
    return this;
  }
}

export function lookUp<T>(named: Map<string, T>, name: string, what: string): T {
  const found = named.get(name);
  if (found === undefined) throw new Error(`${what} ${name} does not exist`);
  return found;
}

const texts = new WeakMap<object, Set<string>>();

/** A device passes over an entry that its list has already. */
export function addOnce<Line extends { text: string }>(lines: Line[], line: Line): void {
  const known = texts.get(lines) ?? new Set();
  if (!known.has(line.text)) lines.push(line);
  texts.set(lines, known.add(line.text));
}
