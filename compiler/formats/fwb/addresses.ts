import { PolicyError } from '../../diagnostic.js';
import type { ClusterGroup } from '../../model/firewall.js';
import { isHostName } from '../../model/host-name.js';
import { ADDRESS_BITS, parseIp, parseMac, parsePrefix, type Family, type Ip } from '../../model/ip.js';
import type { AddressObject, Interface, Machine } from '../../model/objects.js';
import { isAppliance } from '../../model/platforms.js';
import type { XmlElement } from '../xml.js';
import { Attributes, childrenOf, named, Options, referenceTo, type Values } from './values.js';

const MACHINES = ['Host', 'Gateway', 'Firewall', 'Cluster'];

/** Reads an address object, if the element is one. `ancestors` starts with its parent. */
export function readAddress(element: XmlElement, ancestors: readonly XmlElement[]): AddressObject | undefined {
  const attributes = new Attributes(element);
  const [parent] = ancestors;
  const owner = parent?.tag === 'Interface' ? referenceTo(parent) : undefined;
  const family = element.tag.endsWith('6') ? 6 : 4;
  switch (element.tag) {
    case 'IPv4':
    case 'IPv6': {
      const prefix = (owner && readPrefix(attributes, family)) ?? ADDRESS_BITS[family];
      return { kind: 'address', ...named(element), ...readIp(attributes, 'address', family), prefix, owner };
    }
    case 'Network':
    case 'NetworkIPv6': {
      const ip = readIp(attributes, 'address', family);
      const prefix = readPrefix(attributes, family);
      if (prefix === undefined) throw new PolicyError(element.at, 'netmask is missing');
      if (prefix === 0 && ip.address !== 0n) {
        throw new PolicyError(element.at, 'a netmask of zero would make this network match every address');
      }
      return { kind: 'network', ...named(element), ...ip, prefix };
    }
    case 'AddressRange': {
      const first = attributes.required('start_address', 'an IP address', parseIp);
      const last = readIp(attributes, 'end_address', first.family);
      if (first.address > last.address) throw new PolicyError(element.at, 'the range ends before it starts');
      return { kind: 'range', ...named(element), family: first.family, first: first.address, last: last.address };
    }
    case 'physAddress':
      return { kind: 'mac', ...named(element), address: attributes.required('address', 'a MAC address', parseMac) };
    case 'DNSName': {
      const hostName = attributes.required('dnsrec', 'a host name', (text) => (isHostName(text) ? text : undefined));
      return { kind: 'dns', ...named(element), hostName: hostName.toLowerCase(), runTime: attributes.flag('run_time') };
    }
    case 'AddressTable':
      return readTable(element, attributes);
    case 'AttachedNetworks':
      if (!owner) throw new PolicyError(element.at, 'attached networks must be inside an interface');
      return { kind: 'attached', ...named(element), owner };
    case 'Interface':
      return readInterface(element, ancestors);
    case 'Host':
    case 'Gateway':
      return { kind: 'host', ...readMachine(element) };
    default:
      return undefined;
  }
}

function readIp(values: Values, name: string, family: Family): Ip {
  return values.required(name, `an IPv${family} address`, (text) => {
    const ip = parseIp(text);
    return ip?.family === family ? ip : undefined;
  });
}

function readPrefix(values: Values, family: Family): number | undefined {
  return values.parsed('netmask', 'a prefix length or a contiguous netmask', (text) => parsePrefix(text, family));
}

/**
 * The format has no place for a table's options, and its editor drops unknown attributes. So they are keywords, which
 * the editor can set: `refresh=3600`, `select=…`, `filter=…` and `drop-connections`.
 */
function readTable(element: XmlElement, attributes: Attributes): AddressObject {
  const settings = Object.fromEntries(
    keywordsOf(element).map((word) => [word.replace(/=.*/s, ''), word.replace(/^[^=]*=?/, '')]),
  );
  const options = new Attributes({ ...element, attributes: settings });
  return {
    kind: 'table',
    ...named(element),
    // pf has tables that only its own rules and commands fill.
    location: attributes.flag('run_time')
      ? attributes.text('filename')
      : attributes.required('filename', 'a path or URL', (text) => text),
    runTime: attributes.flag('run_time'),
    refreshSeconds: options.number('refresh', 2 ** 31) ?? 0,
    select: options.text('select'),
    filter: options.text('filter'),
    dropConnections: 'drop-connections' in settings,
  };
}

export function keywordsOf(element: XmlElement): string[] {
  return element.attributes.keywords?.split(',').map((word) => word.trim()) ?? [];
}

function readInterface(element: XmlElement, ancestors: readonly XmlElement[]): Interface {
  const attributes = new Attributes(element);
  const [parent] = ancestors;
  const host = ancestors.find(({ tag }) => MACHINES.includes(tag));
  const mac = childrenOf(element, 'physAddress').find((child) => child.attributes.address?.trim());
  const [failover] = childrenOf(element, 'FailoverClusterGroup');
  const inBridge = parent?.tag === 'Interface' && new Options(parent).text('type') === 'bridge';
  const bridgePort =
    attributes.flag('bridgeport') || (inBridge && ['', 'ethernet'].includes(new Options(element).text('type')));
  // The editor leaves zones on other platforms too, where they mean nothing.
  const zone =
    host && isAppliance(new Attributes(host).text('platform').toLowerCase()) && attributes.reference('network_zone');
  const unnumbered = bridgePort || attributes.flag('unnum');
  return {
    kind: 'interface',
    ...named(element),
    name: named(element).name.trim().replace(/\+$/, '*'),
    host: host && referenceTo(host),
    addressing: attributes.flag('dyn') ? 'dynamic' : unnumbered ? 'unnumbered' : 'static',
    bridgePort,
    unprotected: attributes.flag('unprotected') || attributes.flag('dedicated_failover'),
    securityLevel: attributes.number('security_level') ?? 0,
    label: attributes.text('label'),
    zone: zone && zone.id !== '-1' ? [zone] : undefined,
    addresses: childrenOf(element, 'IPv4', 'IPv6').map(referenceTo),
    mac: mac && referenceTo(mac),
    subInterfaces: childrenOf(element, 'Interface').map(referenceTo),
    failover: failover && readClusterGroup(failover),
  };
}

export function readMachine(element: XmlElement): Machine {
  return {
    ...named(element),
    interfaces: childrenOf(element, 'Interface').map(referenceTo),
    matchMac: /^true$/i.test(new Options(element).text('use_mac_addr_filter')),
  };
}

export function readClusterGroup(element: XmlElement): ClusterGroup {
  const protocol = new Attributes(element).text('type').toLowerCase();
  const options = new Options(element);
  return {
    protocol,
    members: childrenOf(element, 'ObjectRef').map(referenceTo),
    unicast: options.flag(`${protocol}_unicast`),
    authenticated: options.flag('vrrp_over_ipsec_ah'),
    address: options.parsed(`${protocol}_address`, 'an IP address', parseIp),
    port: options.number(`${protocol}_port`, 65535),
  };
}
