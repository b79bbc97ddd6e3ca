import type { Condition, Test, ValueTest } from '../../conditions/condition.js';
import { FIELDS, type End, type NumericField } from '../../conditions/fields.js';
import {
  ADDRESS_BITS,
  formatIp,
  formatIpRange,
  formatMac,
  LAST_ADDRESS,
  networkOf,
  type Family,
} from '../../model/ip.js';
import { complement, intersect, members, type Range } from '../../model/ranges.js';
import type { FlowKey, Limit } from '../../model/rules.js';
import { PROTOCOL, type IpOption } from '../../model/services.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';
import { digest } from '../inventory.js';
import { clockTime, deviceName, hex } from '../linux/text.js';
import { flagNames, shorterForm, stateNames } from '../linux/values.js';

export interface Context {
  readonly family: Family;
  readonly origin: Origin;
  /** The ruleset is too large for anonymous sets. */
  readonly isLarge: boolean;
  /** Names a constant set of this type, given its elements in braces. */
  readonly nameSet: (type: string, elements: string) => string;
  /** Adds a named set to the table, unless it is there. */
  readonly declare: (name: string, definition: string) => void;
}

export const SELECTORS: Readonly<Record<NumericField, string>> = {
  path: 'meta iif',
  state: 'ct state',
  source4: 'ip saddr',
  destination4: 'ip daddr',
  source6: 'ip6 saddr',
  destination6: 'ip6 daddr',
  protocol: 'meta l4proto',
  tcpSourcePort: 'tcp sport',
  tcpDestinationPort: 'tcp dport',
  udpSourcePort: 'udp sport',
  udpDestinationPort: 'udp dport',
  icmp4Type: 'icmp type',
  icmp4Code: 'icmp code',
  icmp6Type: 'icmpv6 type',
  icmp6Code: 'icmpv6 code',
  hopLimit: 'ip6 hoplimit',
  sourceMac: 'ether saddr',
  time: 'meta time',
  weekday: 'meta day',
  daytime: 'meta hour',
};

const IP_OPTIONS: Partial<Record<IpOption, string>> = {
  any: 'ip hdrlength > 5',
  lsrr: 'ip option lsrr exists',
  ssrr: 'ip option ssrr exists',
  'record-route': 'ip option rr exists',
  'router-alert': 'ip option ra exists',
};

const PROTOCOL_NAMES = new Map<bigint, string>(
  (['icmp', 'tcp', 'udp', 'icmpv6'] as const).map((name) => [BigInt(PROTOCOL[name]), name]),
);
const IDLE_TIMEOUTS = { second: '1m', minute: '2m', hour: '2h', day: '2d' };
const MOST_INLINE_RANGES = 8;
/** A named set is loaded once for all its uses, and the agent's polls need not list it. */
const MOST_ANONYMOUS_RANGES = 100;
const FLOWS_TRACKED = 262144;

export function addressSelector(end: End, family: Family): string {
  return SELECTORS[`${end}${family}`];
}

/** One part of a conjunction: a test, or a negated one. */
export function printLiteral(part: Condition, context: Context): string {
  return printTest((part.kind === 'not' ? part.of : part) as Test, part.kind === 'not', context);
}

function printTest(test: Test, negated: boolean, context: Context): string {
  const { family, origin } = context;
  const not = negated ? '!= ' : '';
  switch (test.kind) {
    case 'value':
      return printValues(test, context);
    case 'bits':
      return printBits(test, negated ? '!=' : '==', family);
    case 'set':
      return `${addressSelector(test.end, family)} ${not}@${test.set.name}_${family}`;
    case 'interface': {
      const index = test.side === 'in' ? 'iif' : 'oif';
      if (test.names.includes('*')) return `meta ${index} ${negated ? '' : '!= '}0`;
      return `${index}name ${not}${list(test.names.map((name) => `"${deviceName(name, origin)}"`))}`;
    }
    case 'bridgePort':
      throw unsupported(
        origin,
        `nftables cannot match the bridge port "${test.name}" in IP rules; use the iptables target`,
      );
    case 'reply':
      return 'ct direction reply';
    case 'fragment':
      return family === 4 ? 'ip frag-off & 0x1fff != 0' : 'frag more-fragments 1';
    case 'ipOption': {
      const text = IP_OPTIONS[test.option];
      if (!text)
        throw unsupported(origin, `nftables cannot match the IP option ${test.option}; match any option instead`);
      return text;
    }
    case 'user':
      return `meta skuid ${/^\d+(-\d+)?$/.test(test.user) ? test.user : `"${test.user}"`}`;
    case 'custom':
      return customCode(
        test,
        `the custom service "${test.name}"`,
        'a CustomServiceCommand for the platform "nftables" (in YAML, under the key "nftables")',
        origin,
      );
    case 'limit':
      return printLimit(test.id, test.limit, context);
  }
}

function list(items: readonly string[]): string {
  return items.length === 1 ? items.join() : `{ ${items.join(', ')} }`;
}

export function printRange(field: NumericField, range: Range): string {
  const { family } = FIELDS[field];
  if (family) return formatIpRange(range, family);
  if (range[0] !== range[1]) return `${range[0]}-${range[1]}`;
  return (field === 'protocol' && PROTOCOL_NAMES.get(range[0])) || String(range[0]);
}

function printValues(test: ValueTest, context: Context): string {
  const { field, values } = test;
  const selector = field === 'hopLimit' && context.family === 4 ? 'ip ttl' : SELECTORS[field];
  const [first, last] = values[0] ?? [0n, 0n];
  const between = (from: string, to: string): string =>
    [first > 0n ? `${selector} >= ${from}` : '', last < FIELDS[field].max ? `${selector} ${to}` : '']
      .filter(Boolean)
      .join(' ');
  switch (field) {
    case 'path':
      // Only after routing do two paths share a hook, and there the firewall's own packets have no inbound interface.
      return `${selector} ${values.at(-1)?.[1] === 2n ? '' : '!= '}0`;
    case 'state':
      return `${selector} ${stateNames(values).join(',')}`;
    case 'time':
      return between(String(first), `< ${last + 1n}`);
    case 'daytime':
      return between(`"${clockTime(first)}"`, `<= "${clockTime(last)}"`);
    case 'weekday':
      return `${selector} ${list(members(values).map(String))}`;
    case 'sourceMac':
      return `${selector} ${list(members(values).map(formatMac))}`;
    default:
      return printRanges(selector, test, context);
  }
}

function printRanges(selector: string, test: ValueTest, { family, isLarge, nameSet }: Context): string {
  const { field } = test;
  const { negated, values } = shorterForm(test);
  const not = negated ? '!= ' : '';
  const type = FIELDS[field].family ? `ipv${family}_addr` : field.endsWith('Port') ? 'inet_service' : undefined;
  const elements = (): string => list(values.map((range) => printRange(field, range)));
  if (type && values.length > (isLarge ? MOST_INLINE_RANGES : MOST_ANONYMOUS_RANGES))
    return `${selector} ${not}@${nameSet(type, elements())}`;
  if (!isLarge || !type || values.length === 1) return `${selector} ${not}${elements()}`;
  // Thousands of small sets load slowly and fall out of the cache. A range with its gaps excluded needs none.
  const hull: Range = [values[0]?.[0] ?? 0n, values.at(-1)?.[1] ?? 0n];
  const excluded = negated ? values : intersect(complement(values, FIELDS[field].max), [hull]);
  return [...(negated ? [] : [printRange(field, hull)]), ...excluded.map((range) => `!= ${printRange(field, range)}`)]
    .map((text) => `${selector} ${text}`)
    .join(' ');
}

function printBits({ field, mask, value }: Extract<Test, { kind: 'bits' }>, is: string, family: Family): string {
  if (field === 'tcpFlags')
    return `tcp flags & (${flagNames(mask).join('|')}) ${is} ${flagNames(value).join('|') || '0x0'}`;
  if (field === 'tos') {
    if (mask === 0xfc) return `${family === 4 ? 'ip' : 'ip6'} dscp ${is} ${value >> 2}`;
    const shift = family === 4 ? 0 : 4;
    return `@nh,0,16 & ${hex(mask << shift)} ${is} ${hex(value << shift)}`;
  }
  const selector = field === 'mark' ? 'meta mark' : 'ct mark';
  return `${selector}${mask === 0xffffffff ? '' : ` & ${hex(mask)}`} ${is} ${hex(value)}`;
}

function printLimit(id: string, limit: Limit, { family, declare }: Context): string {
  const over = limit.over ? 'over ' : '';
  const name = `limit_${digest(JSON.stringify([id, limit]), 12)}_${family}`;
  const addressType = `ipv${family}_addr`;
  if (limit.kind === 'connections') {
    const prefix = Math.min(limit.sourcePrefix ?? Infinity, ADDRESS_BITS[family]);
    const [mask] = networkOf({ family, address: LAST_ADDRESS[family], prefix });
    declare(name, `type ${addressType}; size ${FLOWS_TRACKED}; flags dynamic;`);
    return `add @${name} { ${addressSelector('source', family)} & ${formatIp(mask, family)} ct count ${over}${limit.count} }`;
  }
  const { count, per, burst } = limit.rate;
  const rate = `limit rate ${over}${count}/${per} burst ${burst} packets`;
  if (limit.by.length === 0) return rate;
  const keys: Record<FlowKey, [selector: string, type: string]> = {
    source: [addressSelector('source', family), addressType],
    destination: [addressSelector('destination', family), addressType],
    sourcePort: ['th sport', 'inet_service'],
    destinationPort: ['th dport', 'inet_service'],
  };
  const joined = (part: 0 | 1): string => limit.by.map((key) => keys[key][part]).join(' . ');
  declare(name, `type ${joined(1)}; size ${FLOWS_TRACKED}; flags dynamic,timeout; timeout ${IDLE_TIMEOUTS[per]};`);
  return `update @${name} { ${joined(0)} ${rate} }`;
}

/** Custom code, which must be nftables' own and must stay inside its rule. */
export function customCode(
  { platform, code }: { platform: string; code: string },
  what: string,
  place: string,
  origin: Origin,
): string {
  if (platform !== 'nftables') {
    throw unsupported(
      origin,
      `${what} has ${platform} code that cannot be translated ("${code}"); write it for nftables in ${place}, or use the ${platform} target`,
    );
  }
  const bare = code.replace(/"[^"]*"/g, '').replace(/\{[^{}]*\}/g, (set) => set.slice(1, -1));
  if (/\p{Cc}|[$\\]/u.test(code) || /[;#"{}]/.test(bare)) {
    throw unsupported(
      origin,
      `${what} must be part of one nftables rule: one line, with balanced quotes and braces and no ; # $ or \\`,
    );
  }
  return code;
}
