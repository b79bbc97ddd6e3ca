/** A rule's protocol, ports, TCP flags and ICMP type, which together are its service. */
import type { Family } from '../../model/ip.js';
import { complement, normalize, type Range } from '../../model/ranges.js';
import { icmpProtocol, parseProtocol, parseTcpFlags, PROTOCOL, type Masked } from '../../model/services.js';
import { parseNumber } from '../yaml/keys.js';
import { ICMP_TYPES, LIBRARY } from '../yaml/library.js';
import { formatPorts } from '../yaml/literals.js';
import type { Data } from '../yaml/tree.js';
import { builtInName, oneOrList, writeFlags, writeIcmp } from '../yaml/write/values.js';
import type { Clause, Option } from './clauses.js';

// prettier-ignore
const MORE_PROTOCOLS = new Map(Object.entries({
  all: 0, igmp: 2, ipencap: 4, dccp: 33, ipv6: 41, rsvp: 46, ospf: 89, ospfigp: 89, ipip: 94, pim: 103, l2tp: 115,
  mh: 135, 'ipv6-mh': 135, 'mobility-header': 135, udplite: 136,
}));

export function protocolNumber(name: string): number | undefined {
  return parseProtocol(name) ?? MORE_PROTOCOLS.get(name.toLowerCase());
}

export function protocolService(protocol: number, family: Family): string {
  if (protocol === icmpProtocol(family)) return writeIcmp(family, undefined, undefined);
  return protocol === PROTOCOL.tcp
    ? 'tcp'
    : protocol === PROTOCOL.udp
      ? 'udp'
      : (builtInName(`ip/${protocol}`) ?? `ip/${protocol}`);
}

/** Gathers the options that narrow one protocol. Each part can be narrowed once. */
export class ServiceBuilder {
  private parts: { sport?: string[]; dport?: string[]; flags?: Masked; icmp?: string } = {};
  private readonly transport?: 'tcp' | 'udp';

  constructor(
    private readonly protocol: number,
    private readonly family: Family,
  ) {
    this.transport = protocol === PROTOCOL.tcp ? 'tcp' : protocol === PROTOCOL.udp ? 'udp' : undefined;
  }

  /** Takes what it can of a module, and returns the options that are left. Nothing if the module is not about services. */
  absorb({ name, options }: Clause): Option[] | undefined {
    const isIcmp = this.protocol === icmpProtocol(this.family) && name === (this.family === 4 ? 'icmp' : 'icmp6');
    if (!isIcmp && (!this.transport || (name !== this.transport && name !== 'multiport'))) return undefined;
    return options.filter((option) => {
      const read = isIcmp ? this.readIcmp(option) : this.readTransport(option);
      if (!read || Object.keys(read).some((key) => key in this.parts)) return true;
      this.parts = { ...this.parts, ...read };
      return false;
    });
  }

  private readIcmp({ name, negated, values: [value = ''] }: Option): { icmp: string } | undefined {
    if (!/^--icmp(v6)?-type$/.test(name) || negated) return undefined;
    const [first = '', second, more] = value.toLowerCase().replace('neighbor', 'neighbour').split('/');
    const type = first === 'any' ? 255 : (ICMP_TYPES[this.family].get(first) ?? parseNumber(first, 255));
    if (type === 255 && this.family === 4) return { icmp: 'icmp' };
    const code = second === undefined ? undefined : parseNumber(second, 255);
    const isWhole = type !== undefined && more === undefined && (second === undefined || code !== undefined);
    return isWhole ? { icmp: writeIcmp(this.family, type, code) } : undefined;
  }

  private readTransport(option: Option): typeof this.parts | undefined {
    const side = /^--([sd]port)s?$/.exec(option.name)?.[1];
    const ports = side && this.readPorts(option);
    if (side) return ports ? { [side]: ports } : undefined;
    if (option.negated || this.transport !== 'tcp') return undefined;
    const lists =
      option.name === '--syn' ? ['fin,syn,rst,ack', 'syn'] : option.name === '--tcp-flags' ? option.values : [];
    const [mask, value] = lists.map(parseTcpFlags);
    return mask && value !== undefined ? { flags: { mask, value } } : undefined;
  }

  private readPorts({ negated, values: [list = ''] }: Option): string[] | undefined {
    const port = (word: string): number | undefined => {
      const literal = LIBRARY.service
        .get(word === 'domain' ? 'dns' : word)
        ?.find((each) => each.startsWith(`${this.transport}/`));
      return parseNumber(literal?.slice(4) ?? word, 65535);
    };
    const ranges: Range[] = [];
    for (const item of list.split(',')) {
      const [first = '', last = first, more] = item.split(':');
      const [low, high] = [port(first || '0'), port(last || '65535')];
      if (low === undefined || high === undefined || low > high || more !== undefined || item === '') return undefined;
      ranges.push([BigInt(low), BigInt(high)]);
    }
    const chosen = negated ? complement(normalize(ranges), 65535n) : ranges;
    return chosen.length > 0 ? chosen.map(([first, last]) => formatPorts([Number(first), Number(last)])) : undefined;
  }

  build(): Data {
    const { sport, dport, flags, icmp } = this.parts;
    const { transport } = this;
    if (transport && (sport || flags)) {
      return {
        [transport]: dport ? oneOrList(dport) : 'any',
        'source-port': sport && oneOrList(sport),
        ...(flags && writeFlags(flags)),
      };
    }
    const literals = dport?.map((ports) => builtInName(`${transport}/${ports}`) ?? `${transport}/${ports}`);
    return literals ? oneOrList(literals) : (icmp ?? protocolService(this.protocol, this.family));
  }
}
