import type { RunTimeSet, Test, ValueTest } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import type { Family } from '../../model/ip.js';
import { members, type Ranges } from '../../model/ranges.js';
import { icmpProtocol, PROTOCOL, TCP_FLAG, type IpOption } from '../../model/services.js';
import { valuesWith } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';
import { fewestNetworks, protocolName, words } from '../bsd-text.js';
import { cannotAsk, customText } from '../jumps/checks.js';
import type { Clause, Syntax } from '../jumps/program.js';
import type { Tables } from './tables.js';

/** Every address that the host has just now. */
export const ME: RunTimeSet = { name: 'me', label: 'me', kind: 'interface', source: '*' };

/** An instruction has room for 7 IPv6 networks, and for 30 ranges of ports. */
const MOST_NETWORKS = 6;
const MOST_PORTS = 30;
const MOST_PROTOCOLS = 128;
const LAST_ICMP_TYPE = { 4: 31n, 6: 201n };

const OPTIONS: Readonly<Partial<Record<IpOption, string>>> = {
  lsrr: 'lsrr',
  ssrr: 'ssrr',
  'record-route': 'rr',
  timestamp: 'ts',
};

/** Any number of options fit one rule, each either way round. */
export function option(text: string, negated = false): Clause {
  return { [`option ${negated} ${text}`]: negated ? `not ${text}` : text };
}

function oneOf(options: readonly string[], negated: boolean): Clause[] {
  if (negated) return [Object.assign({}, ...options.map((each) => option(each, true))) as Clause];
  return [option(options.length > 1 ? `{ ${options.join(' or ')} }` : (options[0] ?? ''))];
}

export function deviceName(name: string, origin: Origin): string {
  // To ipfw, "any" is every interface, and what starts with a digit is an address.
  if (/^(\*|[a-z][\w.:-]{0,14}|[a-z][\w.:-]{0,13}\*)$/i.test(name) && name !== 'any') return name;
  throw unsupported(origin, `"${name}" cannot be the name of an interface on ipfw`);
}

export function syntaxOf(family: Family, tables: Tables): Syntax {
  return (test, negated, origin) => {
    const not = negated ? 'not ' : '';
    switch (test.kind) {
      case 'set':
        return [
          { [test.end]: not + (test.set === ME ? (family === 4 ? 'me' : 'me6') : tables.slot(test.set, family)) },
        ];
      case 'interface': {
        const options = test.names.map((name) => `${test.side === 'in' ? 'recv' : 'xmit'} ${deviceName(name, origin)}`);
        // Each takes room in a rule, of which there is only so much.
        if (options.length <= 16) return oneOf(options, negated);
        return negated ? undefined : options.map((each) => option(each));
      }
      case 'fragment':
        return [option('frag', negated)];
      case 'ipOption': {
        const names = test.option === 'any' ? Object.values(OPTIONS) : [OPTIONS[test.option]];
        if (names.includes(undefined)) throw cannotAsk('ipfw', test, origin);
        return oneOf(
          names.map((name) => `ipoptions ${name}`),
          negated,
        );
      }
      case 'user':
        return [option(`uid ${test.user}`, negated)];
      case 'custom':
        return negated ? undefined : [option(customText(test.code, origin))];
      case 'bits':
        return [bits(test, negated, origin)];
      case 'value': {
        if (!FIELDS[test.field].family) return numbers(test, negated, family, origin);
        const { networks, negated: inverse } = fewestNetworks(test.values, family);
        const place = networks.length > MOST_NETWORKS ? tables.constant(networks) : networks.join(',');
        return [{ [test.field.slice(0, -1)]: inverse === negated ? place : `not ${place}` }];
      }
      default:
        throw cannotAsk('ipfw', test, origin);
    }
  };
}

function bits(test: Extract<Test, { kind: 'bits' }>, negated: boolean, origin: Origin): Clause {
  const { field, mask, value } = test;
  if (field === 'tcpFlags') {
    const flags = Object.entries(TCP_FLAG).flatMap(([name, bit]) =>
      mask & bit ? `${value & bit ? '' : '!'}${name}` : [],
    );
    return { ...(!negated && { protocol: 'tcp' }), ...option(`tcpflags ${flags.join(',')}`, negated) };
  }
  if (field !== 'tos') throw cannotAsk('ipfw', test, origin);
  if (mask & 3) throw unsupported(origin, 'ipfw cannot match a whole TOS byte; give a DSCP');
  const points = members(valuesWith({ mask: mask >> 2, value: value >> 2 }, 64));
  return option(`dscp ${points.join(',')}`, negated);
}

function protocolWord(protocol: number): string {
  return protocol === icmpProtocol(6) ? 'ipv6-icmp' : protocolName(protocol);
}

function lists(values: Ranges): string[] {
  const items = values.map(([first, last]) => (first === last ? String(first) : `${first}-${last}`));
  return Array.from({ length: Math.ceil(items.length / MOST_PORTS) }, (_, index) =>
    items.slice(index * MOST_PORTS, (index + 1) * MOST_PORTS).join(','),
  );
}

function numbers(test: ValueTest, negated: boolean, family: Family, origin: Origin): Clause[] | undefined {
  const { field, values } = test;
  const protocol = protocolWord(FIELDS[field].protocol ?? PROTOCOL.tcp);
  if (field.endsWith('Port'))
    return negated ? undefined : lists(values).map((ports) => ({ protocol, [field.slice(3)]: ports }));
  if (field.endsWith('Type')) {
    const keyword = family === 4 ? 'icmptypes' : 'icmp6types';
    const isKnown = (type: bigint): boolean => type <= LAST_ICMP_TYPE[family];
    const types = members(values);
    if (types.every(isKnown))
      return [{ ...(!negated && { protocol }), ...option(`${keyword} ${types.join(',')}`, negated) }];
    const others = members([[0n, 255n]]).filter((type) => !types.includes(type));
    if (!others.every(isKnown))
      throw unsupported(origin, `ipfw knows the types of ICMP only up to ${LAST_ICMP_TYPE[family]}`);
    return negated ? undefined : [{ protocol, ...option(`${keyword} ${others.join(',')}`, true) }];
  }
  if (field === 'hopLimit' && family === 4)
    return oneOf(
      lists(values).map((list) => `ipttl ${list}`),
      negated,
    );
  if (field !== 'protocol') throw cannotAsk('ipfw', test, origin);
  const protocols = members(values);
  if (negated || protocols.length > MOST_PROTOCOLS) return undefined;
  if (protocols.includes(0n)) throw unsupported(origin, 'to ipfw, the protocol 0 means any');
  return protocols.map((number) => ({ protocol: protocolWord(Number(number)) }));
}

export function clauseText(clause: Clause): string {
  const { protocol = 'ip', source = 'any', destination = 'any' } = clause;
  // In the first place, 41 would make ipfw read the addresses as IPv6.
  const isNumber = /^\d/.test(protocol);
  return words(
    isNumber ? 'ip' : protocol,
    `from ${source}`,
    clause.SourcePort,
    `to ${destination}`,
    clause.DestinationPort,
    isNumber && `proto ${protocol}`,
    ...Object.keys(clause).flatMap((part) => (part.startsWith('option ') ? clause[part] : [])),
  );
}
