/** The optional extras of an import: `ipset save` and `ip -j addr`. */
import { PolicyError } from '../../diagnostic.js';
import { formatCidr, formatIp, networkOf, parseCidr, parseIp } from '../../model/ip.js';
import { splitWords } from './dump.js';

/** A set's addresses, or nothing if it is more than a fixed list of addresses. */
export type IpSets = Map<string, string[] | undefined>;

/** Each interface's addresses, or `dynamic`. */
export type Devices = Map<string, string[] | 'dynamic'>;

/** An address, network or range as the YAML form spells it. Host bits are cleared, as iptables clears them. */
export function addressLiteral(text: string): string | undefined {
  const [first, last, more] = text.split('-').map(parseIp);
  if (first && last && !more && first.family === last.family && first.address <= last.address)
    return `${formatIp(first.address, first.family)}-${formatIp(last.address, last.family)}`;
  const cidr = parseCidr(text);
  if (!cidr) return undefined;
  const [address, end] = networkOf(cidr);
  return address === end ? formatIp(address, cidr.family) : formatCidr({ ...cidr, address });
}

export function parseIpSets(text: string, file: string, sets: IpSets): void {
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const at = { file, line: index + 1 };
    if (/^\s*(#|$)/.test(line)) continue;
    const [command, name = '', value = '', ...options] = splitWords(line, at);
    const flags = options.filter((_, place) => options[place - 1] !== 'comment');
    if (command === 'create') {
      const isList =
        /^(hash:(ip|net)|bitmap:ip)$/.test(value) && !flags.some((flag) => /^(timeout|netmask|bitmask)$/.test(flag));
      sets.set(name, isList ? [] : undefined);
    } else if (command !== 'add' || !sets.has(name)) {
      throw new PolicyError(at, 'this line neither creates a set nor adds to one; import what "ipset save" prints');
    } else if (flags.includes('nomatch')) {
      sets.set(name, undefined);
    } else if (sets.get(name)) {
      const literal = addressLiteral(value);
      if (!literal) throw new PolicyError(at, `"${value}" is not an address, network or range`);
      sets.get(name)?.push(literal);
    }
  }
}

interface Link {
  readonly ifname: string;
  readonly addr_info?: readonly { local?: string; prefixlen?: number; scope?: string; dynamic?: boolean }[];
}

export function parseDevices(text: string, file: string, devices: Devices): void {
  try {
    for (const { ifname, addr_info: listed = [] } of JSON.parse(text) as Link[]) {
      if (ifname === undefined && listed.length === 0) continue;
      if (typeof ifname !== 'string') throw new Error('an entry has no "ifname"');
      const addresses = listed.filter(({ local, scope }) => local !== undefined && scope !== 'link');
      const cidrs = addresses.map(({ local, prefixlen }) => `${local}/${prefixlen}`);
      const stray = cidrs.find((cidr) => !parseCidr(cidr));
      if (stray) throw new Error(`"${stray}" is not an address`);
      const fixed = cidrs.filter((_, index) => !addresses[index]?.dynamic);
      const leased = addresses.some(({ dynamic, local }) => dynamic && !local?.includes(':'));
      devices.set(ifname, leased || fixed.length === 0 ? 'dynamic' : fixed);
    }
  } catch (error) {
    throw new PolicyError({ file, line: 1 }, `this is not the output of "ip -j addr": ${(error as Error).message}`);
  }
}
