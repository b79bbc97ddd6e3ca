import type { Family } from '../../model/ip.js';
import type { PolicyObject } from '../../model/objects.js';
import { span, type Ranges } from '../../model/ranges.js';
import { icmpProtocol, PROTOCOL } from '../../model/services.js';
import type { Part } from '../sets/layout.js';
import type { Node } from '../sets/nodes.js';
import type { Space } from '../sets/space.js';
import { splitBy } from '../sets/words.js';

export function protocolName(protocol: number | bigint): string {
  return Object.entries(PROTOCOL).find(([, number]) => number === Number(protocol))?.[0] ?? `ip/${protocol}`;
}

export function numbersText(ranges: Ranges): string {
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
}

function isAll(ranges: Ranges, max: bigint): boolean {
  return ranges[0]?.[0] === 0n && ranges[0][1] === max;
}

function portsText(protocol: string, to: Ranges, from: Ranges): string {
  return `${protocol}${isAll(to, 65535n) ? '' : `/${numbersText(to)}`}${isAll(from, 65535n) ? '' : ` from port ${numbersText(from)}`}`;
}

function icmpText(protocol: string, types: Ranges, codes: Ranges): string {
  if (!isAll(codes, 255n)) return `${protocol}/${numbersText(types)} code ${numbersText(codes)}`;
  return isAll(types, 255n) ? protocol : `${protocol}/${numbersText(types)}`;
}

/** How {@link servicesIn} writes a service object, if it has only a protocol with ports or types. */
export function serviceText(object: PolicyObject, family: Family): string | undefined {
  if (object.kind === 'ports' && !object.flags?.mask && !object.established) {
    const [to, from] = [object.destination, object.source].map((ports = [0, 65535]) => span(...ports));
    return portsText(object.transport, to!, from!);
  }
  if (object.kind !== 'icmp' || object.family !== family) return undefined;
  const [types, codes] = [object.type, object.code].map((value) => (value === undefined ? span(0, 255) : span(value)));
  return icmpText(protocolName(icmpProtocol(family)), types!, codes!);
}

/** A set that depends only on protocol, ports and ICMP type and code, as a list such as `tcp/443`, `icmp/8`. */
export function servicesIn(space: Space, set: Node): string[] {
  const pairs = (node: Node, outer: Part, inner: Part): [Ranges, Ranges][] =>
    [...splitBy(space, node, space.words[outer])].flatMap(([rest, ranges]) =>
      [...splitBy(space, rest, space.words[inner]).values()].flatMap((within) =>
        ranges.map((range): [Ranges, Ranges] => [[range], within]),
      ),
    );
  return [...splitBy(space, set, space.words.protocol)].flatMap(([rest, protocols]) =>
    protocols.flatMap(([first, last]) => {
      if (first !== last) return `ip/${first}-${last}`;
      const name = protocolName(first);
      if (name === 'tcp' || name === 'udp')
        return pairs(rest, 'destinationPort', 'sourcePort').map((ports) => portsText(name, ...ports));
      return name.startsWith('icmp')
        ? pairs(rest, 'icmpType', 'icmpCode').map((each) => icmpText(name, ...each))
        : name;
    }),
  );
}
