import { isValue } from '../../conditions/build.js';
import { conjuncts, type Condition, type Test, type ValueTest } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import { ADDRESS_BITS, formatIp, formatIpRange, formatMac, prefixOf, type Family } from '../../model/ip.js';
import { complement, members, type Range, type Ranges } from '../../model/ranges.js';
import type { FlowKey, Limit } from '../../model/rules.js';
import { PROTOCOL } from '../../model/services.js';
import { protocolOf } from '../../processors/actions.js';
import { unsupported } from '../../processors/processor.js';
import { splitArguments } from '../../resolve/custom-code.js';
import type { Origin } from '../../resolve/resolved.js';
import { digest } from '../inventory.js';
import { clockTime, deviceName, hex } from '../linux/text.js';
import { flagNames, shorterForm, stateNames } from '../linux/values.js';
import { MOST_ADDRESS_RANGES } from './grammar.js';

export interface Context {
  readonly family: Family;
  readonly origin: Origin;
  /** The rule runs in POSTROUTING, where iptables has forgotten how the packet arrived. */
  readonly afterRouting: boolean;
  /** The name of an ipset with these addresses. */
  constantSet(ranges: Ranges): string;
  /** The optimizer copies rules many times, so the tests that they share are printed once. */
  readonly printed: Map<Test, string>;
}

const LAST_DATE = 2n ** 31n - 1n;
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const FLOW_KEYS: Record<FlowKey, string> = {
  source: 'srcip',
  destination: 'dstip',
  sourcePort: 'srcport',
  destinationPort: 'dstport',
};
const PROTOCOL_NAMES = new Map<number, string>(
  (['icmp', 'tcp', 'udp', 'icmpv6'] as const).map((name) => [PROTOCOL[name], name]),
);
const IDLE_MILLISECONDS = { second: 60_000, minute: 120_000, hour: 7_200_000, day: 172_800_000 };

export function slotSetName(slot: string, family: number): string {
  return `glacis_${slot}_${family}`;
}

/** The rule's tests, each with a space before it. */
export function printMatch(match: Condition, context: Context): string {
  const parts = conjuncts(match);
  const protocol = protocolOf(match);
  let text = protocol === undefined ? '' : ` -p ${PROTOCOL_NAMES.get(protocol) ?? protocol}`;
  const printed: string[] = [];
  for (const part of parts) {
    const own = printTest(
      (part.kind === 'not' ? part.of : part) as Test,
      part.kind === 'not' ? '! ' : '',
      parts,
      context,
    );
    if (own === '' || printed.includes(own)) continue;
    printed.push(own);
    text += ` ${own}`;
  }
  return text;
}

function printTest(test: Test, not: string, siblings: readonly Condition[], context: Context): string {
  const { family, origin } = context;
  const aboutArrival =
    test.kind === 'value'
      ? test.field === 'sourceMac' || test.field === 'path'
      : test.kind === 'interface' && test.side === 'in';
  if (aboutArrival && context.afterRouting) {
    throw unsupported(
      origin,
      'after routing, iptables no longer knows the inbound interface or MAC address; leave it out, or use the nftables target',
    );
  }
  switch (test.kind) {
    case 'value': {
      const known = context.printed.get(test);
      const text = known ?? printValues(test, siblings, context);
      // An ICMP type and its code are printed together.
      if (known === undefined && !test.field.startsWith('icmp')) context.printed.set(test, text);
      return text;
    }
    case 'bits': {
      const flags = (bits: number): string => flagNames(bits).join(',').toUpperCase() || 'NONE';
      if (test.field === 'tcpFlags') return `-m tcp --tcp-flags ${flags(test.mask)} ${flags(test.value)}`;
      const module = { tos: 'tos', mark: 'mark', connectionMark: 'connmark' }[test.field];
      return `-m ${module} ${not}--${test.field === 'tos' ? 'tos' : 'mark'} ${hex(test.value)}/${hex(test.mask)}`;
    }
    case 'set':
      return `-m set ${not}--match-set ${slotSetName(test.set.name, family)} ${test.end === 'source' ? 'src' : 'dst'}`;
    case 'interface':
      return `${not}-${test.side[0]} ${deviceName(test.names.join(), origin).replace('*', '+')}`;
    case 'bridgePort':
      return `-m physdev ${test.side === 'out' ? '--physdev-is-bridged ' : ''}--physdev-${test.side} ${deviceName(test.name, origin).replace('*', '+')}`;
    case 'reply':
      return '-m conntrack --ctdir REPLY';
    case 'fragment':
      return family === 4 ? '-f' : '-m frag --fragmore';
    case 'ipOption':
      return test.option === 'any' ? '-m u32 --u32 0x0>>0x18&0xf=0x6:0xf' : `-m ipv4options --flags ${test.option}`;
    case 'user':
      return `-m owner --uid-owner ${test.user}`;
    case 'custom':
      return customCode(test.code, /^(-[jg]|--(j|go))/, `the custom service "${test.name}"`, origin);
    case 'limit':
      return printLimit(test.id, test.limit, family);
  }
}

function printValues(test: ValueTest, siblings: readonly Condition[], context: Context): string {
  const { field, values } = test;
  const { family, origin } = context;
  const [first, last] = values[0] ?? [0n, 0n];
  const limits = (low: string, high: string): string =>
    [first > 0n ? low : '', last < FIELDS[field].max ? high : ''].filter(Boolean).join(' ');
  switch (field) {
    case 'path':
      throw unsupported(origin, "iptables cannot tell this rule's paths apart");
    case 'protocol':
      return first === 0n ? `! -p ${members(complement(values, 255n)).join()}` : '';
    case 'state':
      return `-m conntrack --ctstate ${stateNames(values).join(',').toUpperCase()}`;
    case 'source4':
    case 'source6':
    case 'destination4':
    case 'destination6':
      return printAddresses(test, context);
    case 'tcpSourcePort':
    case 'tcpDestinationPort':
    case 'udpSourcePort':
    case 'udpDestinationPort': {
      const option = field.includes('Source') ? 'sport' : 'dport';
      const ports = values.map((range) => [...new Set(range)].join(':')).join(',');
      return values.length > 1 ? `-m multiport --${option}s ${ports}` : `-m ${field.slice(0, 3)} --${option} ${ports}`;
    }
    case 'icmp4Type':
    case 'icmp6Type':
    case 'icmp4Code':
    case 'icmp6Code':
      return printIcmp(test, siblings, context);
    case 'hopLimit': {
      const module = family === 4 ? 'ttl' : 'hl';
      if (first === last) return `-m ${module} --${module}-eq ${first}`;
      return limits(`-m ${module} --${module}-gt ${first - 1n}`, `-m ${module} --${module}-lt ${last + 1n}`);
    }
    case 'sourceMac':
      return `-m mac --mac-source ${formatMac(first)}`;
    case 'time': {
      if (first > LAST_DATE || (last > LAST_DATE && last < FIELDS.time.max))
        throw unsupported(origin, 'iptables knows no date after 19 January 2038; use the nftables target');
      const date = (seconds: bigint): string => new Date(Number(seconds) * 1000).toISOString().slice(0, 19);
      return `-m time ${limits(`--datestart ${date(first)}`, `--datestop ${date(last)}`)}`;
    }
    case 'daytime':
      return `-m time --timestart ${clockTime(first)} --timestop ${clockTime(last)}`;
    case 'weekday':
      return `-m time --weekdays ${members(values)
        .map((day) => WEEKDAYS[Number(day)])
        .join(',')}`;
  }
}

function printAddresses(test: ValueTest, context: Context): string {
  const { family } = context;
  const end = test.field.startsWith('source') ? 'src' : 'dst';
  const { negated, values } = shorterForm(test);
  const not = negated ? '! ' : '';
  if (values.length > MOST_ADDRESS_RANGES) return `-m set ${not}--match-set ${context.constantSet(values)} ${end}`;
  const one = (range: Range): string =>
    values.length === 1 && prefixOf(range, family) !== undefined
      ? `${not}-${end[0]} ${formatIpRange(range, family)}`
      : `-m iprange ${not}--${end}-range ${formatIp(range[0], family)}-${formatIp(range[1], family)}`;
  return values.map(one).join(' ');
}

/** iptables has one option for a type and its code, so both of those tests print as the pair. */
function printIcmp(test: ValueTest, siblings: readonly Condition[], { origin }: Context): string {
  const version = test.field.startsWith('icmp4') ? 4 : 6;
  const part = (name: 'Type' | 'Code'): ValueTest | undefined =>
    test.field.endsWith(name) ? test : siblings.find((sibling) => isValue(sibling, `icmp${version}${name}`));
  const [type, code] = [part('Type'), part('Code')].map((each) => each && members(each.values).join());
  if (!type || code?.includes(','))
    throw unsupported(origin, 'iptables can match an ICMP code only as one value of one type');
  if (version === 4 && type === '255')
    throw unsupported(origin, 'iptables takes the ICMP type 255 for every type; use the nftables target');
  return `${version === 4 ? '-m icmp --icmp-type' : '-m icmp6 --icmpv6-type'} ${type}${code ? `/${code}` : ''}`;
}

function printLimit(id: string, limit: Limit, family: Family): string {
  if (limit.kind === 'connections') {
    const prefix = Math.min(limit.sourcePrefix ?? Infinity, ADDRESS_BITS[family]);
    return `-m connlimit --connlimit-${limit.over ? 'above' : 'upto'} ${limit.count} --connlimit-mask ${prefix}`;
  }
  const { count, per, burst } = limit.rate;
  // The plain limit match has no "over", and counts in ten-thousandths of a second.
  if (!limit.over && limit.by.length === 0 && count <= 100 && burst <= 100)
    return `-m limit --limit ${count}/${per} --limit-burst ${burst}`;
  const mode = limit.by.length > 0 ? ` --hashlimit-mode ${limit.by.map((key) => FLOW_KEYS[key]).join(',')}` : '';
  // A table keeps the settings that it was made with, so other settings need another name.
  const table = `--hashlimit-name gl${digest(JSON.stringify([id, limit]), 12)} --hashlimit-htable-expire ${IDLE_MILLISECONDS[per]}`;
  return `-m hashlimit --hashlimit-${limit.over ? 'above' : 'upto'} ${count}/${per} --hashlimit-burst ${burst}${mode} ${table}`;
}

/** Options that would make iptables do something other than add this rule. It accepts any unambiguous start of one. */
const COMMANDS = [
  'table',
  'append',
  'insert',
  'delete',
  'delete-chain',
  'replace',
  'flush',
  'zero',
  'new-chain',
  'policy',
  'rename-chain',
  'list',
  'list-rules',
  'check',
  'modprobe',
  'set-counters',
];

/** Custom code, quoted for iptables-restore. It may not have a command, or an option that is `forbidden`. */
export function customCode(code: string, forbidden: RegExp, what: string, origin: Origin): string {
  const words = splitArguments(code, origin.at);
  const isCommand = (word: string): boolean =>
    /^-[tAIDRFZNXPELSCMc]/.test(word) ||
    (/^--./.test(word) &&
      !['--set', '--pol'].includes(word) &&
      COMMANDS.some((name) => name.startsWith(word.slice(2).replace(/=.*/, ''))));
  const stray = words.find((word) => forbidden.test(word) || isCommand(word) || word.includes('GLACIS-'));
  if (stray) throw unsupported(origin, `${what} cannot have "${stray}" in its code`);
  return words.map((word) => (/^[^\s"'\\]+$/.test(word) ? word : `"${word.replace(/["\\]/g, '\\$&')}"`)).join(' ');
}
