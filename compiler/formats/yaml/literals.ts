/** Addresses and services that are written in place. */
import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import {
  ADDRESS_BITS,
  formatCidr,
  networkOf,
  parseCidr,
  parseIp,
  parseMac,
  type Cidr,
  type Ip,
} from '../../model/ip.js';
import type { AddressObject, Category, Named } from '../../model/objects.js';
import type { PortRange, Service } from '../../model/services.js';
import { ICMP_TYPES } from './library.js';
import { parseNumber } from './keys.js';
import { didYouMean } from './suggest.js';

const LOOKS_LIKE: Record<Category, RegExp | undefined> = {
  address: /^(\d+\.[\d./ -]*|[\da-f]*:[\da-f]*:[\da-f:./ -]*|([\da-f]{2}-){5}[\da-f]{2})$/i,
  service: /^(tcp|udp|icmp|icmpv6|ip)(\/|$)/i,
  time: undefined,
};

/** Such text is never a name, so a mistyped address is reported as one. */
export function isLiteral(category: Category, text: string): boolean {
  return LOOKS_LIKE[category]?.test(text) ?? false;
}

/** The ends of `FIRST-LAST`, whether or not they make a range. */
export function parseIpPair(text: string): [Ip, Ip] | undefined {
  const [first, last, ...more] = text.split('-').map((end) => parseIp(end.trim()));
  return first && last && more.length === 0 ? [first, last] : undefined;
}

export function readAddressLiteral(text: string, named: Named, at: SourcePosition): AddressObject {
  const mac = parseMac(text);
  if (mac !== undefined) return { kind: 'mac', ...named, address: mac };
  const [first, last] = parseIpPair(text) ?? [];
  if (first && last) {
    if (first.family !== last.family) throw new PolicyError(at, `the range "${text}" mixes IPv4 and IPv6`);
    if (first.address > last.address) throw new PolicyError(at, `the range "${text}" ends before it starts`);
    return { kind: 'range', ...named, family: first.family, first: first.address, last: last.address };
  }
  const cidr = parseCidr(text);
  if (!cidr) {
    const zero = /(^|[.-])0\d+(\.|$|\/)/.test(text) ? '; a leading zero could mean octal, so leave it out' : '';
    throw new PolicyError(at, `"${text}" is not an address, network or range${zero}`);
  }
  if (!text.includes('/')) return { kind: 'address', ...named, ...cidr, prefix: ADDRESS_BITS[cidr.family] };
  const problem = hostBitsProblem(cidr, text);
  if (problem) throw new PolicyError(at, problem);
  return { kind: 'network', ...named, ...cidr };
}

/** Such text may mean the network or the one host. */
export function hostBitsProblem(cidr: Cidr, text = formatCidr(cidr)): string | undefined {
  const [address] = networkOf(cidr);
  if (address === cidr.address) return undefined;
  const choices = `${formatCidr({ ...cidr, address })} for the network, or ${text.replace(/\/.*/, '')} for the host`;
  return `"${text}" has host bits set; write ${choices}`;
}

export function parsePorts(text: string): PortRange | undefined {
  const ends = text.split('-').map((end) => parseNumber(end.trim(), 65535));
  const [first, last] = [ends[0], ends.at(-1)];
  return ends.length <= 2 && first !== undefined && last !== undefined && first <= last ? [first, last] : undefined;
}

export const PORTS_EXPECTED = 'a port from 0 to 65535 or a range such as 1000-2000, with no leading zero';

export function formatPorts([first, last]: PortRange): string {
  return first === last ? String(first) : `${first}-${last}`;
}

export function readServiceLiteral(text: string, named: Named, at: SourcePosition): Service {
  const [protocol = '', ...parts] = text.toLowerCase().split('/');
  const [first, second] = parts;
  const refuse = (problem: string): never => {
    throw new PolicyError(at, `"${text}" is not a service: ${problem}`);
  };
  if (parts.length > (protocol.startsWith('icmp') ? 2 : 1)) refuse('it has too many parts');
  if (protocol === 'tcp' || protocol === 'udp') {
    const destination = first === undefined ? undefined : (parsePorts(first) ?? refuse(`it needs ${PORTS_EXPECTED}`));
    return { kind: 'ports', ...named, transport: protocol, destination };
  }
  const byte = (written: string, hint = ''): number =>
    parseNumber(written, 255) ?? refuse(`"${written}" is not a number from 0 to 255${hint}`);
  if (protocol === 'ip') return { kind: 'ip', ...named, protocol: first === undefined ? undefined : byte(first) };
  const family = protocol === 'icmp' ? 4 : 6;
  const types = ICMP_TYPES[family];
  const type = first === undefined ? undefined : (types.get(first) ?? byte(first, didYouMean(first, types.keys())));
  return { kind: 'icmp', ...named, family, type, code: second === undefined ? undefined : byte(second) };
}
