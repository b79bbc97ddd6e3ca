import type { Test, ValueTest } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import type { Family } from '../../model/ip.js';
import { complement, members, soleValue, type Range } from '../../model/ranges.js';
import { PROTOCOL, type IpOption } from '../../model/services.js';
import { valuesWith } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';
import { familyWord, fewestNetworks, flagsText, protocolName, words } from '../bsd-text.js';
import { cannotAsk, customText } from '../jumps/checks.js';
import type { Clause, Syntax } from '../jumps/program.js';
import type { Pools, Role } from './pools.js';

/** A longer list of networks is a pool. */
export const MOST_NETWORKS = 4;
const MOST_VALUES = 128;

const OPTIONS: Readonly<Record<IpOption, string>> = {
  any: 'ipopts',
  lsrr: 'opt lsrr',
  ssrr: 'opt ssrr',
  'record-route': 'opt rr',
  timestamp: 'opt ts',
  'router-alert': 'opt rtralrt',
};

export function portRange([first, last]: Range): string {
  return first === last ? `port = ${first}` : `port ${first}:${last}`;
}

export function deviceName(name: string, origin: Origin): string {
  if (name.endsWith('*')) throw unsupported(origin, `ipfilter has no wildcards, so "${name}" must be listed by name`);
  if (!/^[a-z_][\w.-]{0,30}$/i.test(name))
    throw unsupported(origin, `"${name}" cannot be the name of an interface on ipfilter`);
  // Quotes keep a name from being taken for a keyword, or cut at a hyphen.
  return /^(lo|[a-z][\w.]*\d)$/i.test(name) && !/^(inet|local|ipv)/i.test(name) ? name : `"${name}"`;
}

export function syntaxOf(family: Family, pools: Pools, role: Role): Syntax {
  const addresses = ({ field, values }: ValueTest): Clause[] => {
    const end = field.startsWith('source') ? 'source' : 'destination';
    const { networks, negated } = fewestNetworks(values, family);
    const isShort = networks.length <= (negated || role === 'count' ? 1 : MOST_NETWORKS);
    const places = isShort ? networks : [pools.constant(role, networks, family)];
    return places.map((place) => ({ [end]: negated ? `! ${place}` : place }));
  };

  return (test, negated, origin) => {
    switch (test.kind) {
      case 'set':
        return [{ [test.end]: `${negated ? '! ' : ''}${pools.slot(role, test.set, family)}` }];
      case 'fragment':
      case 'ipOption': {
        const property = test.kind === 'fragment' ? 'frag' : OPTIONS[test.option];
        return [{ [`with ${property}`]: negated ? `not ${property}` : property }];
      }
      case 'interface':
        if (negated) return undefined;
        return test.names.includes('*') ? [{}] : test.names.map((name) => ({ on: deviceName(name, origin) }));
      case 'custom':
        return negated ? undefined : [{ custom: customText(test.code, origin) }];
      case 'bits':
        return negated ? undefined : bits(test, family, origin);
      case 'value':
        if (negated) return undefined;
        return FIELDS[test.field].family ? addresses(test) : numbers(test, origin);
      default:
        throw cannotAsk('ipfilter', test, origin);
    }
  };
}

function bits(test: Extract<Test, { kind: 'bits' }>, family: Family, origin: Origin): Clause[] {
  if (test.field === 'tcpFlags') return [{ protocol: 'tcp', flags: flagsText(test) }];
  if (test.field !== 'tos') throw cannotAsk('ipfilter', test, origin);
  if (family === 6) throw unsupported(origin, 'ipfilter cannot match the traffic class of an IPv6 packet');
  return members(valuesWith(test, 256)).map((byte) => ({ tos: `0x${byte.toString(16)}` }));
}

function numbers(test: ValueTest, origin: Origin): Clause[] | undefined {
  const { field, values } = test;
  const { max, protocol: implied = PROTOCOL.tcp } = FIELDS[field];
  const protocol = protocolName(implied);
  if (field.endsWith('Port')) {
    const end = field.slice(3);
    const excluded = soleValue(complement(values, max));
    const ranges = excluded === undefined ? values.map(portRange) : [`port != ${excluded}`];
    return ranges.map((range) => ({ protocol, [end]: range }));
  }
  if (field.endsWith('Type') && members(values).length > MOST_VALUES) return undefined;
  if (field.startsWith('icmp')) return members(values).map((value) => ({ protocol, [field.slice(5)]: String(value) }));
  if (field !== 'protocol' && field !== 'hopLimit') throw cannotAsk('ipfilter', test, origin);
  const listed = members(values);
  if (listed.length > MOST_VALUES) return undefined;
  return listed.map((value): Clause =>
    field === 'protocol' ? { protocol: protocolName(value) } : { ttl: String(value) },
  );
}

/** From `on` to `with`, in the order of the grammar. */
export function clauseText(clause: Clause, family: Family, origin: Origin): string {
  const { on, tos, ttl, protocol, source = 'any', destination = 'any', flags, Type, Code, custom } = clause;
  if (Code && !Type) throw unsupported(origin, 'ipfilter can match an ICMP code only together with its type');
  const properties = Object.keys(clause).flatMap((part) => (part.startsWith('with ') ? clause[part] : []));
  // "all" in place of the addresses would match both families.
  return words(
    on && `on ${on}`,
    familyWord(family),
    tos && `tos ${tos}`,
    ttl && `ttl ${ttl}`,
    protocol && `proto ${protocol}`,
    `from ${source}`,
    clause.SourcePort,
    `to ${destination}`,
    clause.DestinationPort,
    flags && `flags ${flags}`,
    Type && `icmp-type ${Type}`,
    Code && `code ${Code}`,
    properties.length > 0 && `with ${properties.join(' ')}`,
    custom,
  );
}

/** The kernel refuses a rule that it has already, and a skip across the gap would land on the wrong one. */
export function distinct(text: string, copies: Map<string, number>): string {
  const copy = (copies.get(text) ?? 0) + 1;
  copies.set(text, copy);
  return copy === 1 ? text : `${text} set-tag(log=${copy})`;
}
