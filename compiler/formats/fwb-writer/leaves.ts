/** The objects that refer to no others. */
import { PolicyError } from '../../diagnostic.js';
import { ADDRESS_BITS, formatIp, formatMac, LAST_ADDRESS, type Cidr } from '../../model/ip.js';
import type {
  Address,
  AddressRange,
  AddressTable,
  DnsName,
  Interval,
  MacAddress,
  Named,
  Network,
} from '../../model/objects.js';
import { ALL_TCP_FLAGS, TCP_FLAG, type PortService, type Service } from '../../model/services.js';
import { IP_OPTIONS } from '../fwb/services.js';
import { element, type Element, type Value } from './xml.js';

export type Leaf = Address | Network | AddressRange | MacAddress | DnsName | AddressTable | Service | Interval;

export function standard(id: string, named: Pick<Named, 'name' | 'comment' | 'waive'>): Record<string, Value> {
  return { id, name: named.name, comment: commentOf(named) };
}

/** The format has no other place for waivers. */
export function commentOf({ comment, waive }: Pick<Named, 'comment' | 'waive'>, heading?: string): string | undefined {
  return [heading, comment, waive && `waive: ${waive.join(', ')}`].filter(Boolean).join('\n') || undefined;
}

function cidrAttributes({ address, family, prefix }: Cidr): Record<string, Value> {
  const mask = LAST_ADDRESS[family] ^ (LAST_ADDRESS[family] >> BigInt(prefix));
  return { address: formatIp(address, family), netmask: family === 4 ? formatIp(mask, 4) : prefix };
}

export function writeLeaf(id: string, object: Leaf): Element {
  const make = (tag: string, attributes: Record<string, Value>, children?: Element[]): Element =>
    element(tag, { ...standard(id, object), ...attributes }, children);
  const refuse = (problem: string): never => {
    throw new PolicyError(object.at, `"${object.name}" ${problem}, which the .fwb format cannot say`);
  };
  switch (object.kind) {
    case 'address':
      return make(
        `IPv${object.family}`,
        cidrAttributes(object.owner ? object : { ...object, prefix: ADDRESS_BITS[object.family] }),
      );
    case 'network':
      return make(object.family === 4 ? 'Network' : 'NetworkIPv6', cidrAttributes(object));
    case 'range':
      return make('AddressRange', {
        start_address: formatIp(object.first, object.family),
        end_address: formatIp(object.last, object.family),
      });
    case 'mac':
      return make('physAddress', { address: formatMac(object.address) });
    case 'dns':
      return make('DNSName', { dnsrec: object.hostName, dnsrectype: 'A', run_time: object.runTime });
    case 'table': {
      const { refreshSeconds: refresh, select, filter } = object;
      if ((select + filter).includes(',')) refuse('has a comma in its selector or filter');
      const keywords = Object.entries({ refresh, select, filter }).flatMap(([key, value]) =>
        value ? [`${key}=${value}`] : [],
      );
      if (object.dropConnections) keywords.push('drop-connections');
      return make('AddressTable', {
        keywords: keywords.join() || undefined,
        filename: object.location,
        run_time: object.runTime,
      });
    }
    case 'ports':
      if (object.source?.[1] === 0 || object.destination?.[1] === 0) refuse('is about port 0 alone');
      if (object.flags?.mask === ALL_TCP_FLAGS && object.flags.value === TCP_FLAG.syn)
        refuse('asks for SYN with no other flag');
      return make(`${object.transport.toUpperCase()}Service`, portAttributes(object));
    case 'icmp':
      return make(object.family === 4 ? 'ICMPService' : 'ICMP6Service', {
        type: object.type ?? -1,
        code: object.code ?? -1,
      });
    case 'ip': {
      const { protocol, fragment, options = [], tos } = object;
      const isDscp = tos?.mask === 0xfc;
      if (protocol === 0) refuse('is about protocol 0');
      return make('IPService', {
        protocol_num: protocol ?? 0,
        fragm: fragment ?? false,
        any_opt: options.length === 1 && options[0] === 'any',
        ...Object.fromEntries(Object.entries(IP_OPTIONS).map(([name, option]) => [name, options.includes(option)])),
        dscp: isDscp ? tos.value >> 2 : undefined,
        tos: tos && !isDscp ? (tos.mask === 0xff ? tos.value : `${tos.value}/${tos.mask}`) : undefined,
      });
    }
    case 'tag':
      return make('TagService', { tagcode: object.tag });
    case 'user':
      return make('UserService', { userid: object.user });
    case 'custom': {
      const commands = Object.entries(object.code).map(([platform, code]) =>
        element('CustomServiceCommand', { platform }, code),
      );
      return make(
        'CustomService',
        { protocol: object.protocol ?? 'any', address_family: `ipv${object.family ?? 4}` },
        commands,
      );
    }
    case 'interval':
      if (object.daily && (object.from ?? object.until) !== undefined) refuse('has both dates and daily hours');
      return make('Interval', {
        ...moment('from', object.from, object.daily?.[0]),
        ...moment('to', object.until, object.daily?.[1]),
        days_of_week: object.weekdays?.join(),
      });
  }
}

function portAttributes({ transport, source, destination, flags, established }: PortService): Record<string, Value> {
  const bits = Object.entries(TCP_FLAG).flatMap(([name, bit]): [string, Value][] => [
    [`${name}_flag`, ((flags?.value ?? 0) & bit) !== 0],
    [`${name}_flag_mask`, ((flags?.mask ?? 0) & bit) !== 0],
  ]);
  return {
    ...(transport === 'tcp' && { ...Object.fromEntries(bits), established: established ?? false }),
    src_range_start: source?.[0] ?? 0,
    src_range_end: source?.[1] ?? 0,
    dst_range_start: destination?.[0] ?? 0,
    dst_range_end: destination?.[1] ?? 0,
  };
}

function moment(end: 'from' | 'to', date: number | undefined, clock: number | undefined): Record<string, Value> {
  const seconds = date ?? clock;
  if (seconds === undefined) return {};
  const time = new Date(seconds * 1000);
  const day =
    date === undefined ? {} : { year: time.getUTCFullYear(), month: time.getUTCMonth() + 1, day: time.getUTCDate() };
  const parts = { ...day, hour: time.getUTCHours(), minute: time.getUTCMinutes(), second: time.getUTCSeconds() };
  return Object.fromEntries(Object.entries(parts).map(([unit, value]) => [`${end}_${unit}`, value]));
}
