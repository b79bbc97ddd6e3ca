import { all, bitsAre, not, protocolIs, stateIs, valueIn } from '../conditions/build.js';
import { ALWAYS, type Condition } from '../conditions/condition.js';
import { portField, STATES, type End, type NumericField } from '../conditions/fields.js';
import { PolicyError, type SourcePosition } from '../diagnostic.js';
import { parseMac, type Family } from '../model/ip.js';
import { normalize, span, type Range } from '../model/ranges.js';
import {
  icmpProtocol,
  parseDscp,
  parseMasked,
  parseProtocol,
  parseTcpFlags,
  PROTOCOL,
  SYN_ONLY,
  type PlatformCode,
} from '../model/services.js';
import { WHOLE_MARK } from './marks.js';
import type { Action, Effect } from './resolved.js';

const FALLBACKS: Readonly<Record<string, readonly string[]>> = {
  nftables: ['iptables'],
  ipfilter: ['ipf'],
  ipf: ['ipfilter'],
  pix: ['fwsm'],
  fwsm: ['pix'],
};

/** The code for a target. nftables falls back on iptables code, the common forms of which we understand. */
export function chooseCode(
  code: PlatformCode,
  target: string,
  at: SourcePosition,
  what: string,
): { platform: string; code: string } {
  for (const platform of [target, ...(Object.hasOwn(FALLBACKS, target) ? (FALLBACKS[target] ?? []) : [])]) {
    const text = Object.hasOwn(code, platform) ? code[platform] : undefined;
    if (text) return { platform, code: text };
  }
  throw new PolicyError(at, `${what} has no code for ${target}`);
}

/** Splits iptables arguments as a shell would. What only a shell can give a meaning is an error. */
export function splitArguments(code: string, at: SourcePosition): string[] {
  const unquoted = code.replace(/'[^']*'|\\./g, '');
  const stray =
    /\p{Cc}/u.exec(code.replaceAll('\t', ' ')) ??
    /[$`]/.exec(unquoted) ??
    /[;&|<>#"']/.exec(unquoted.replace(/"[^"]*"/g, ''));
  if (stray)
    throw new PolicyError(
      at,
      `custom code is one line of iptables arguments and no shell runs it, so it cannot have ${JSON.stringify(stray[0])}`,
    );
  const words = code.match(/(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\])+/g) ?? [];
  const unescape = (text: string): string => text.replace(/\\(["\\$`])/g, '$1');
  return words.map((word) =>
    word.replace(
      /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/g,
      (_, single?: string, double?: string, escaped?: string) => single ?? escaped ?? unescape(double ?? ''),
    ),
  );
}

export interface MatchContext {
  readonly family: Family;
  readonly protocol?: number;
  readonly at: SourcePosition;
  readonly opaque: (code: string) => Condition;
}

type Option = (values: string[], context: MatchContext) => Condition | undefined;

const KNOWN_MODULES = [
  'state',
  'conntrack',
  'tcp',
  'udp',
  'multiport',
  'icmp',
  'icmp6',
  'mark',
  'owner',
  'mac',
  'dscp',
  'tos',
  'hl',
  'ttl',
  'comment',
];

const OPTIONS: [names: RegExp, count: number, read: Option][] = [
  [/^--(state|ctstate)$/, 1, ([list = '']) => readStates(list)],
  [/^--(sports?|source-ports?)$/, 1, ([list = ''], { protocol }) => readPorts(list, 'source', protocol)],
  [/^--(dports?|destination-ports?)$/, 1, ([list = ''], { protocol }) => readPorts(list, 'destination', protocol)],
  [/^--syn$/, 0, () => bitsAre('tcpFlags', SYN_ONLY)],
  [/^--tcp-flags$/, 2, ([mask = '', value = '']) => readFlags(mask, value)],
  [/^--icmp(v6)?-type$/, 1, ([type = ''], context) => readIcmp(type, context)],
  [/^--mark$/, 1, ([text = '']) => optional(parseMasked(text, WHOLE_MARK), (bits) => bitsAre('mark', bits))],
  [/^--tos$/, 1, ([text = '']) => optional(parseMasked(text, 0xff), (bits) => bitsAre('tos', bits))],
  [
    /^--dscp(-class)?$/,
    1,
    ([text = '']) => optional(parseDscp(text), (dscp) => bitsAre('tos', { mask: 0xfc, value: dscp << 2 })),
  ],
  [/^--mac-source$/, 1, ([text = '']) => optional(parseMac(text), (mac) => valueIn('sourceMac', span(mac)))],
  [/^--(hl|ttl)-eq$/, 1, ([text = '']) => readNumbers(text, 'hopLimit', 255)],
  [/^--uid-owner$/, 1, ([user = '']) => (/^\w[\w.-]{0,31}$/.test(user) ? { kind: 'user', user } : undefined)],
  [/^--comment$/, 1, () => ALWAYS],
];

/** iptables match arguments as a condition. Unless every one of them is understood, all but the protocol stay opaque. */
export function translateMatch(code: string, context: MatchContext): Condition {
  const words = splitArguments(code, context.at);
  const flag = words.findIndex((word) => word === '-p' || word === '--protocol');
  const stated = flag >= 0 && words[flag - 1] !== '!' ? parseProtocol(words[flag + 1] ?? '') : undefined;
  const protocol = flag < 0 ? context.protocol : stated;
  const rest = stated === undefined ? words : words.filter((_, index) => index !== flag && index !== flag + 1);
  const understood = readOptions(rest, { ...context, protocol });
  if (understood) return all([protocol ? protocolIs(protocol) : ALWAYS, understood]);
  return context.opaque(flag < 0 && protocol ? `-p ${protocol} ${code}` : code);
}

function readOptions(words: readonly string[], context: MatchContext): Condition | undefined {
  const conditions: Condition[] = [];
  const queue = [...words];
  for (let word = queue.shift(); word !== undefined; word = queue.shift()) {
    if (word === '-m' || word === '--match') {
      if (!KNOWN_MODULES.includes(queue.shift() ?? '')) return undefined;
      continue;
    }
    const negated = word === '!';
    const name = negated ? (queue.shift() ?? '') : word;
    const [, count = 0, read] = OPTIONS.find(([names]) => names.test(name)) ?? [];
    const condition = queue.length >= count ? read?.(queue.splice(0, count), context) : undefined;
    // iptables negates a MAC address or a user only for packets that have one, which `not` would overlook.
    if (!condition || (negated && /mac|owner/.test(name))) return undefined;
    conditions.push(negated ? not(condition) : condition);
  }
  return all(conditions);
}

function optional<T>(value: T | undefined, make: (value: T) => Condition): Condition | undefined {
  return value === undefined ? undefined : make(value);
}

function readStates(list: string): Condition | undefined {
  const states = list
    .toLowerCase()
    .split(',')
    .map((name) => STATES.find((state) => state === name));
  return states.every((state) => state !== undefined) ? stateIs(...states) : undefined;
}

function readNumbers(list: string, field: NumericField, max: number): Condition | undefined {
  const ranges: Range[] = [];
  for (const item of list.split(',')) {
    const [first = '', last = first] = item.split(':');
    const [low, high] = [Number(first), last === '' ? max : Number(last)];
    if (!/^(?!0\d)(\d+|\d*:(?!0\d)\d*)$/.test(item) || low > high || high > max) return undefined;
    ranges.push([BigInt(low), BigInt(high)]);
  }
  return valueIn(field, normalize(ranges));
}

function readPorts(list: string, end: End, protocol: number | undefined): Condition | undefined {
  const transport = protocol === PROTOCOL.tcp ? 'tcp' : protocol === PROTOCOL.udp ? 'udp' : undefined;
  return transport && readNumbers(list, portField(end, transport), 65535);
}

function readFlags(...lists: [mask: string, value: string]): Condition | undefined {
  const [mask, value] = lists.map(parseTcpFlags);
  return mask === undefined || value === undefined ? undefined : bitsAre('tcpFlags', { mask, value });
}

function readIcmp(text: string, { family, protocol }: MatchContext): Condition | undefined {
  const echo = { 'echo-request': family === 4 ? '8' : '128', 'echo-reply': family === 4 ? '0' : '129' };
  const [type = '', code] = (text === 'echo-request' || text === 'echo-reply' ? echo[text] : text).split('/');
  if (protocol !== icmpProtocol(family) || type === '255') return undefined;
  const parts = [
    readNumbers(type, `icmp${family}Type`, 255),
    code === undefined ? ALWAYS : readNumbers(code, `icmp${family}Code`, 255),
  ];
  return parts.every((part) => part !== undefined) ? all(parts) : undefined;
}

/** The iptables targets that mean the same as one of our own actions or effects. */
export function translateTarget(code: string, at: SourcePosition): { effects: Effect[]; action: Action } | undefined {
  const text = splitArguments(code, at).join(' ');
  const verdict = /^-j (ACCEPT|DROP|RETURN)$/.exec(text)?.[1];
  if (verdict)
    return { effects: [], action: { kind: verdict === 'ACCEPT' ? 'accept' : verdict === 'DROP' ? 'drop' : 'return' } };
  const mss = /^-j TCPMSS --(?:set-mss ([1-9]\d{0,3})|clamp-mss-to-pmtu)$/.exec(text);
  if (mss)
    return { effects: [{ kind: 'clampMss', size: mss[1] ? Number(mss[1]) : undefined }], action: { kind: 'continue' } };
  const restored = /^-j CONNMARK --restore-mark(?: --nfmask 0xffffffff --ctmask (0x[\da-f]{1,8}))?$/.exec(text);
  if (restored)
    return {
      effects: [{ kind: 'restoreMark', mask: Number(restored[1] ?? WHOLE_MARK) }],
      action: { kind: 'continue' },
    };
  const [, target, bits = ''] = /^-j (MARK|CONNMARK) --set-mark (\S+)$/.exec(text) ?? [];
  const mark = parseMasked(bits, WHOLE_MARK);
  if (!mark) return undefined;
  const effect: Effect = {
    kind: 'mark',
    of: target === 'MARK' ? 'packet' : 'connection',
    mask: (mark.mask | mark.value) >>> 0,
    value: mark.value,
  };
  return { effects: [effect], action: { kind: 'continue' } };
}
