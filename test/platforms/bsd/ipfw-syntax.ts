/** The grammar of an ipfw rule in FreeBSD 12 and later, as far as Glacis and Firewall Builder use it. */
import { hasPorts, integer, isIcmp, net, protocolNumber, within, type Datagram, type Net, type Words } from './bsd.js';

/** A packet, and what the kernel knows about it. */
export interface Moment {
  packet: Datagram;
  direction: string;
  device: string;
  isOwn(family: number, value: bigint): boolean;
  /** A number from 0 up to 1. */
  chance(): number;
}
type Check = (moment: Moment) => boolean;

export interface IpfwRule {
  text: string;
  number: number;
  set: number;
  action: string;
  argument?: number | 'global';
  logs: boolean;
  checks: Check[];
  state?: { name: string; probes: boolean };
  defers?: boolean;
}

const SYNONYMS = { permit: 'allow', pass: 'allow', accept: 'allow', drop: 'deny' };
const CODES = {
  unreach: { net: 0, host: 1, protocol: 2, port: 3, 'net-prohib': 9, 'host-prohib': 10, 'filter-prohib': 13 },
  unreach6: { 'no-route': 0, 'admin-prohib': 1, address: 3, port: 4 },
};
const FLAGS = { fin: 1, syn: 2, rst: 4, psh: 8, ack: 16, urg: 32 };
/** What one instruction holds. */
const MOST_PORTS = 62;

/** What follows `add`. */
export function readIpfwRule(text: string, words: Words, tables: Map<string, Net[]>): IpfwRule {
  const number = integer(words.next(), 65534, 1);
  const set = words.take('set') ? integer(words.next(), 30) : 0;
  const checks: Check[] = [];
  if (words.take('prob')) {
    const probability = Number(words.next());
    if (!(probability > 0 && probability <= 1)) throw new Error('illegal match prob');
    checks.push(({ chance }) => chance() < probability);
  }
  const word = words.next();
  const rule: IpfwRule = { text, number, set, action: SYNONYMS[word] ?? word, logs: false, checks };
  const stateName = () => (words.peek()?.startsWith(':') ? words.next() : ':default');
  if (word === 'check-state') return { ...rule, state: { name: stateName(), probes: true } };
  if (word === 'nat' && words.take('global')) rule.argument = 'global';
  else if (['skipto', 'nat', 'divert', 'pipe', 'queue'].includes(word)) rule.argument = integer(words.next(), 65534, 1);
  else if (word in CODES) rule.argument = CODES[word][words.need(...Object.keys(CODES[word]))];
  else if (!['allow', 'deny', 'count', 'reass', 'reset', 'reset6'].includes(rule.action))
    throw new Error('invalid action');
  rule.logs = words.take('log') !== undefined;

  checks.push(readProtocol(words.next()));
  for (const [keyword, end, port] of [
    ['from', 'src', 'sport'],
    ['to', 'dst', 'dport'],
  ] as const) {
    words.need(keyword);
    checks.push(negatable(words, () => readPlace(words.next(), end, tables)));
    if (/^\d/.test(words.peek() ?? '')) checks.push(readPorts(words.next(), port));
  }
  while (words.peek()) {
    const keeps = words.take('keep-state', 'record-state');
    if (keeps && rule.state) throw new Error('only one of keep-state and record-state is allowed');
    if (keeps) rule.state = { name: stateName(), probes: keeps === 'keep-state' };
    else if (words.take('defer-action')) rule.defers = true;
    else if (!words.take('{')) checks.push(negatable(words, () => readOption(words)));
    else {
      const options: Check[] = [];
      do options.push(negatable(words, () => readOption(words)));
      while (words.need('or', '}') === 'or');
      checks.push((moment) => options.some((option) => option(moment)));
    }
  }
  return rule;
}

function negatable(words: Words, read: () => Check): Check {
  if (!words.take('not')) return read();
  if (words.peek() === 'any') throw new Error('"not any" matches nothing');
  const check = read();
  return (moment) => !check(moment);
}

function readProtocol(word: string): Check {
  if (word === 'ip' || word === 'all') return () => true;
  if (word === 'ip4' || word === 'ip6') return ({ packet }) => packet.family === Number(word[2]);
  const proto = protocolNumber(word);
  if (proto === 0) throw new Error('0 is not a protocol');
  return ({ packet }) => packet.proto === proto;
}

function readPlace(word: string, end: 'src' | 'dst', tables: Map<string, Net[]>): Check {
  if (word === 'any') return () => true;
  if (word === 'me' || word === 'me6')
    return ({ packet, isOwn }) => (word === 'me' || packet.family === 6) && isOwn(packet.family, packet[end]);
  const table = /^table\((\w+)\)$/.exec(word)?.[1];
  const nets = table ? tables.get(table) : word.split(',').map(net);
  if (!nets) throw new Error(`there is no table ${table}`);
  // An instruction holds 62 words of 32 bits, and each entry takes an address and a mask.
  if (!table && nets.reduce((sum, { family }) => sum + (family === 4 ? 2 : 8), 0) > 62) throw new Error('too long');
  if (!table && new Set(nets.map(({ family }) => family)).size > 1) throw new Error('a list of both families');
  return ({ packet }) => nets.some((each) => within(each, packet.family, packet[end]));
}

function readRanges(word: string, most: number) {
  const ranges = word.split(',').map((item) => item.split('-').map((text) => integer(text, most)));
  if (ranges.length > MOST_PORTS || ranges.some((range) => range.length > 2)) throw new Error('too many');
  return (value: number) => ranges.some(([first, last = first]) => value >= first && value <= last);
}

function readPorts(word: string, port: 'sport' | 'dport'): Check {
  const has = readRanges(word, 65535);
  return ({ packet }) => hasPorts(packet) && has(packet[port]!);
}

/** A list such as `syn,!ack`: whether each of the named things is present as it says. */
function readSpec(word: string, known: string[]) {
  const items = word.split(',').map((item) => ({ name: item.replace(/^!/, ''), wanted: !item.startsWith('!') }));
  if (items.some(({ name }) => !known.includes(name))) throw new Error(`unknown flag in ${word}`);
  return (has: (name: string) => boolean) => items.every(({ name, wanted }) => has(name) === wanted);
}

function readOption(words: Words): Check {
  const option = words.next();
  const isTcp = (packet: Datagram) => packet.proto === 6 && hasPorts(packet);
  switch (option) {
    case 'in':
    case 'out':
      return ({ direction }) => direction === option;
    case 'ip4':
    case 'ip6':
      return readProtocol(option);
    case 'recv':
    case 'xmit':
    case 'via': {
      const pattern = words.next();
      if (pattern === 'any' || !/^(\*|[a-z][\w.:-]*\*?)$/i.test(pattern)) throw new Error('not an interface');
      return ({ packet, direction, device }) => {
        const name = option === 'recv' ? packet.received : option === 'via' || direction === 'out' ? device : undefined;
        return name !== undefined && (pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern);
      };
    }
    case 'frag':
      return ({ packet }) => packet.fragment === 'later';
    case 'setup':
      return ({ packet }) => isTcp(packet) && (packet.flags! & 18) === 2;
    case 'established':
      return ({ packet }) => isTcp(packet) && (packet.flags! & 22) !== 2;
    case 'tcpflags': {
      const holds = readSpec(words.next(), Object.keys(FLAGS));
      return ({ packet }) => isTcp(packet) && holds((name) => (packet.flags! & FLAGS[name]) !== 0);
    }
    case 'ipoptions': {
      const holds = readSpec(words.next(), ['ssrr', 'lsrr', 'rr', 'ts']);
      return ({ packet }) => packet.family === 4 && holds((name) => packet.options?.includes(name) ?? false);
    }
    case 'proto':
      return readProtocol(words.next());
    case 'dscp': {
      const points = words
        .next()
        .split(',')
        .map((text) => integer(text, 63));
      return ({ packet }) => points.includes((packet.tos ?? 0) >> 2);
    }
    case 'ipttl': {
      const has = readRanges(words.next(), 255);
      return ({ packet }) => packet.family === 4 && has(packet.ttl ?? 64);
    }
    case 'icmptypes':
    case 'icmp6types': {
      const [family, most] = option === 'icmptypes' ? [4, 31] : [6, 201];
      const types = words
        .next()
        .split(',')
        .map((text) => integer(text, most));
      return ({ packet }) =>
        packet.family === family && isIcmp(packet) && packet.fragment !== 'later' && types.includes(packet.type!);
    }
    case 'uid': {
      const user = words.next();
      return ({ packet }) => hasPorts(packet) && !packet.received && packet.user === user;
    }
    default:
      throw new Error(`unrecognised option ${option}`);
  }
}
