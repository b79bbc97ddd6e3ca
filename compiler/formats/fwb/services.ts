import { PolicyError } from '../../diagnostic.js';
import {
  ALL_TCP_FLAGS,
  parseDscp,
  parseMasked,
  TCP_FLAG,
  type IpOption,
  type Masked,
  type PortRange,
  type Service,
} from '../../model/services.js';
import type { XmlElement } from '../xml.js';
import { Attributes, childrenOf, named } from './values.js';

export const IP_OPTIONS: Record<string, IpOption> = {
  lsrr: 'lsrr',
  ssrr: 'ssrr',
  rr: 'record-route',
  ts: 'timestamp',
  rtralt: 'router-alert',
};

/** Reads a service object, if the element is one. */
export function readService(element: XmlElement): Service | undefined {
  const attributes = new Attributes(element);
  switch (element.tag) {
    case 'TCPService':
    case 'UDPService': {
      // Every other attribute may be left out, but a misspelt port must not turn into "any port".
      insist(element, 'dst_range_start');
      const ports = { source: readPorts(attributes, 'src'), destination: readPorts(attributes, 'dst') };
      if (element.tag === 'UDPService') return { kind: 'ports', ...named(element), transport: 'udp', ...ports };
      const established = attributes.flag('established');
      return {
        kind: 'ports',
        ...named(element),
        transport: 'tcp',
        ...ports,
        flags: readFlags(attributes),
        established,
      };
    }
    case 'ICMPService':
    case 'ICMP6Service': {
      insist(element, 'type');
      const type = attributes.number('type', 255);
      const code = type === undefined ? undefined : attributes.number('code', 255);
      return { kind: 'icmp', ...named(element), family: element.tag === 'ICMPService' ? 4 : 6, type, code };
    }
    case 'IPService': {
      insist(element, 'protocol_num');
      const options = Object.entries(IP_OPTIONS).flatMap(([name, option]) => (attributes.flag(name) ? [option] : []));
      return {
        kind: 'ip',
        ...named(element),
        protocol: attributes.number('protocol_num', 255) || undefined,
        fragment: attributes.flag('fragm') || attributes.flag('short_fragm'),
        options: attributes.flag('any_opt') ? ['any'] : options,
        tos: readTos(attributes),
      };
    }
    case 'TagService':
      return { kind: 'tag', ...named(element), tag: attributes.required('tagcode', 'a tag', (text) => text) };
    case 'UserService':
      return { kind: 'user', ...named(element), user: attributes.required('userid', 'a user', (text) => text) };
    case 'CustomService': {
      const commands = childrenOf(element, 'CustomServiceCommand').filter(({ text }) => text.trim());
      const protocol = attributes.text('protocol');
      return {
        kind: 'custom',
        ...named(element),
        family: attributes.choice('address_family', ['ipv4', 'ipv6']) === 'ipv6' ? 6 : 4,
        protocol: /^(any|ip|all|0|)$/i.test(protocol) ? undefined : protocol,
        code: Object.fromEntries(commands.map((command) => [command.attributes.platform ?? '', command.text.trim()])),
      };
    }
    default:
      return undefined;
  }
}

function insist(element: XmlElement, attribute: string): void {
  if (element.attributes[attribute] === undefined) throw new PolicyError(element.at, `${attribute} is missing`);
}

function readPorts(attributes: Attributes, side: 'src' | 'dst'): PortRange | undefined {
  const first = attributes.number(`${side}_range_start`, 65535) ?? 0;
  const last = attributes.number(`${side}_range_end`, 65535) || first;
  if (first > last) throw new PolicyError(attributes.at, `the port range ${first}-${last} ends before it starts`);
  return last === 0 ? undefined : [first, last];
}

function readFlags(attributes: Attributes): Masked | undefined {
  const bits = (suffix: string): number =>
    Object.entries(TCP_FLAG).reduce((sum, [flag, bit]) => sum + (attributes.flag(flag + suffix) ? bit : 0), 0);
  const [mask, value] = [bits('_flag_mask'), bits('_flag')];
  // "SYN alone" is how these files spell an opening segment, and such rules have always ignored FIN, PSH and URG.
  if (mask === ALL_TCP_FLAGS && value === TCP_FLAG.syn)
    return { mask: TCP_FLAG.syn | TCP_FLAG.rst | TCP_FLAG.ack, value };
  return mask === 0 ? undefined : { mask, value };
}

function readTos(attributes: Attributes): Masked | undefined {
  const tos = attributes.parsed('tos', 'a number from 0 to 255', (text) => parseMasked(text, 0xff));
  if (tos) return tos;
  const dscp = attributes.parsed('dscp', 'a number from 0 to 63 or a class such as AF41', parseDscp);
  return dscp === undefined ? undefined : { mask: 0xfc, value: dscp << 2 };
}
