/** The grammars of ipf.conf and ippool.conf in IPFilter 5.1, as far as Glacis and Firewall Builder use them. */
import { eachLine, hasPorts, integer, net, protocolNumber, within, Words, type Datagram, type Net } from './bsd.js';

export type Pools = Map<string, Net[]>;
type Check = (packet: Datagram) => boolean;

export interface IpfRule {
  text: string;
  action: string;
  direction: string;
  skip: number;
  /** `rst`, or the code of an ICMP error. */
  answer?: 'rst' | number;
  log?: 'all' | 'first';
  quick: boolean;
  device?: string;
  keepsState: boolean;
  keepsFragments: boolean;
  head?: string;
  group: string;
  checks: Check[];
}

const KEYWORDS = /^(all|in|out|on|to|from|log|nat|net|pass|port|set|with|keep|head|group|map|rdr|no|any|src|dst|tag)$/i;
const LEVELS =
  /^((kern|user|mail|daemon|auth|syslog|lpr|news|uucp|cron|ftp|authpriv|security|local[0-7])\.)?(emerg|alert|crit|err|warn|notice|info|debug)$/;
const FLAGS = 'FSRPAU';

/** `slots` gives the content of a run-time set, by its name and family. */
export function readPools(text: string, slots: (name: string, family: number) => string[]): Pools {
  const pools: Pools = new Map();
  eachLine(text, (line, comment) => {
    const found = /^table role = (ipf|nat|count) type = tree number = (\d+) \{ (;|(?:\S+; ?)+) \};$/.exec(line);
    if (!found) throw new Error('not a pool');
    const [, role, number, body] = found;
    const slot = /^slot (\w+) ([46])$/.exec(comment);
    const entries = slot ? slots(slot[1], Number(slot[2])) : body.split(/; ?/).filter(Boolean);
    const key = `${role}/${integer(number, 2 ** 31 - 1)}`;
    if (pools.has(key) || new Set(entries).size < entries.length) throw new Error('it exists already');
    pools.set(key, entries.map(net));
  });
  return pools;
}

export function deviceName(word: string) {
  if (/^"[^"]+"$/.test(word)) return word.slice(1, -1);
  if (!/^[a-z_][\w.-]*$/i.test(word) || KEYWORDS.test(word)) throw new Error(`"${word}" is not an interface`);
  return word;
}

/** An address, with the length of its mask. A pool has none. */
export function readAddress(words: Words, pools: Pools, role: string) {
  const word = words.next();
  if (word === 'any') return { family: 0, key: 'any', bits: 0, has: () => true };
  const nets = word.startsWith('pool/') ? pools.get(`${role}/${word.slice(5)}`) : [net(word)];
  if (!nets) throw new Error(`there is no ${word} for the role ${role}`);
  const has = (family: number, value: bigint) => nets.some((each) => within(each, family, value));
  if (word.startsWith('pool/')) return { family: 0, key: 'any', bits: 0, has };
  const [{ family, base, bits }] = nets;
  return { family, key: bits === 0 ? 'any' : `${base}/${bits}`, bits, has };
}

/** `first` and `last` are the numbers as written. */
export function readPort(words: Words) {
  if (!words.take('port')) return undefined;
  const port = (text: string) => integer(text, 65535);
  const sign = words.take('=', '!=', '<', '>', '<=', '>=');
  const [first, inclusive] = words.next().split(':').map(port);
  const range = sign || inclusive !== undefined ? undefined : words.need('><', '<>');
  const last = range ? port(words.next()) : inclusive;
  if (sign && inclusive !== undefined) throw new Error('a range of ports takes no sign');
  const has: (value: number) => boolean = {
    '=': (n) => n === first,
    '!=': (n) => n !== first,
    '<': (n) => n < first,
    '>': (n) => n > first,
    '<=': (n) => n <= first,
    '>=': (n) => n >= first,
    '><': (n) => n > first && n < last,
    '<>': (n) => n < first || n > last,
    ':': (n) => n >= first && n <= last,
  }[sign ?? range ?? ':']!;
  return { first, last, has };
}

export function readIpfRule(line: string, pools: Pools): IpfRule {
  const words = new Words(line.replace(/[()]/g, ' $& ').replace(/!(?!=)/g, '! '));
  const action = words.need('pass', 'block', 'count', 'log', 'skip', 'auth');
  const rule = { text: line, action, skip: 0, quick: false, group: '', checks: [] } as unknown as IpfRule;
  if (action === 'skip') rule.skip = integer(words.next(), 2 ** 32 - 1);
  if (action === 'block' && words.take('return-rst')) rule.answer = 'rst';
  else if (action === 'block' && words.take('return-icmp', 'return-icmp-as-dest')) {
    rule.answer = words.take('(') ? integer(words.next(), 15) : undefined;
    if (rule.answer !== undefined) words.need(')');
    rule.answer ??= 0;
  }
  if (action === 'log') readLogOptions(words, rule);
  rule.direction = words.need('in', 'out');
  for (let word; (word = words.take('log', 'quick', 'on'));) {
    if (word === 'log') readLogOptions(words, rule);
    else if (word === 'quick') rule.quick = true;
    else rule.device = deviceName(words.next());
  }
  readMatch(words, rule, pools);
  while (words.take('keep')) rule[words.need('state', 'frags') === 'state' ? 'keepsState' : 'keepsFragments'] = true;
  if (words.take('head')) rule.head = words.next();
  if (words.take('group')) rule.group = words.next();
  if (words.take('set-tag') && !/^\(log=\d+\)$/.test(words.next() + words.next() + words.next()))
    throw new Error('not a log tag');
  words.end();
  return rule;
}

function readLogOptions(words: Words, rule: IpfRule) {
  rule.log = 'all';
  for (let word; (word = words.take('first', 'body', 'or-block', 'level'));) {
    if (word === 'first') rule.log = 'first';
    if (word === 'level' && !LEVELS.test(words.next())) throw new Error('not a log level');
  }
}

function readMatch(words: Words, { checks, action }: IpfRule, pools: Pools) {
  let family = { inet: 4, inet6: 6 }[words.take('inet', 'inet6') ?? ''];
  for (const field of ['tos', 'ttl'] as const) {
    if (!words.take(field)) continue;
    const value = integer(words.next(), 255);
    checks.push(({ family, tos = 0, ttl = 64 }) => (field === 'ttl' ? ttl : family === 4 ? tos : 0) === value);
  }
  const proto = words.take('proto') ? protocolNumber(words.next()) : undefined;
  if (proto !== undefined) checks.push((packet) => packet.proto === proto);

  // "all" leaves a rule without data unless something else has given it some, and then its family is not looked at.
  if (words.take('all')) family = checks.length > 0 ? family : undefined;
  else {
    for (const [word, end, port] of [
      ['from', 'src', 'sport'],
      ['to', 'dst', 'dport'],
    ] as const) {
      words.need(word);
      const negated = words.take('!') !== undefined;
      const place = readAddress(words, pools, action === 'count' ? 'count' : 'ipf');
      if (place.family && place.family !== (family ??= place.family)) throw new Error('address family mismatch');
      checks.push((packet) => place.has(packet.family, packet[end]) !== negated);
      const ports = readPort(words);
      if (ports && proto !== undefined && proto !== 6 && proto !== 17) throw new Error('port use incorrect');
      if (ports) checks.push((packet) => hasPorts(packet) && ports.has(packet[port]!));
    }
  }
  if (words.take('flags')) {
    const text = words.next();
    if (proto !== 6 || !/^[FSRPAU]*(\/[FSRPAU]+)?$/.test(text)) throw new Error('bad flags');
    const bits = (letters: string) => [...letters].reduce((sum, letter) => sum | (1 << FLAGS.indexOf(letter)), 0);
    const [value, mask = 63] = text.split('/').map(bits);
    checks.push((packet) => hasPorts(packet) && (packet.flags! & mask) === value);
  }
  if (words.take('icmp-type')) {
    if (proto !== ((family ??= 4) === 4 ? 1 : 58)) throw new Error('proto not icmp');
    const type = integer(words.next(), 255);
    const code = words.take('code') ? integer(words.next(), 255) : undefined;
    checks.push(
      (packet) => packet.fragment !== 'later' && packet.type === type && (code ?? packet.code) === packet.code,
    );
  }
  if (words.take('with')) {
    do checks.push(readProperty(words, family));
    while (['not', 'frag', 'frag-body', 'short', 'ipopts', 'opt'].includes(words.peek()!));
  }
  if (family) checks.unshift((packet) => packet.family === family);
}

function readProperty(words: Words, family: number | undefined): Check {
  const negated = words.take('not') !== undefined;
  const property = words.need('frag', 'frag-body', 'short', 'ipopts', 'opt');
  const option = property === 'opt' ? words.need('lsrr', 'ssrr', 'rr', 'ts', 'rtralrt') : '';
  if (option && family === 6) throw new Error('IPv6 has no such options');
  const has: Check = {
    frag: ({ fragment }) => fragment !== undefined,
    'frag-body': ({ fragment }) => fragment === 'later',
    short: () => false,
    ipopts: ({ options = [] }) => options.length > 0,
    opt: ({ options = [] }: Datagram) => options.includes(option),
  }[property]!;
  return (packet) => has(packet) !== negated;
}
