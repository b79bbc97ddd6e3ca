import { nameMatches, type RunTimeSet } from '../conditions/condition.js';
import {
  ADDRESS_BITS,
  isLoopback,
  isMulticast,
  LAST_ADDRESS,
  networkOf,
  parseCidr,
  type Cidr,
  type Family,
} from '../model/ip.js';
import { contains, normalize, span, type Ranges } from '../model/ranges.js';
import type { Rejection } from '../model/rules.js';
import { icmpProtocol, TCP_FLAG } from '../model/services.js';
import type { ResolvedFirewall } from '../resolve/resolved.js';
import type { NextHop } from '../targets/artifact.js';
import type { Packet } from './packet.js';

/** Above that of any route. */
const ZONE_METRIC = 2 ** 32;
const ICMP_QUERIES = [0, 8, 13, 14, 15, 16, 17, 18];
const ALL_HOSTS = { 4: [0xe0000001n], 6: [(0xff02n << 112n) + 1n, (0xff02n << 112n) + 2n] };

/** One line of a routing table. A zone counts as a route with no gateway. */
export interface RoutingEntry {
  readonly to: Cidr;
  readonly metric: number;
  readonly device: string;
  readonly why: 'attached' | 'route';
  readonly gateways: readonly bigint[];
}

/** The firewall's interfaces and routes: as the policy describes them, or with the addresses that a host really has. */
export class Network {
  private readonly addresses: ReadonlyMap<string, readonly Cidr[]>;
  private readonly added: readonly (Cidr | undefined)[];
  private readonly outside: string | undefined;
  private readonly tables: Partial<Record<Family, readonly RoutingEntry[]>> = {};
  readonly loopback: string;

  /** `actual` replaces the addresses of the interfaces that it names. With no route to use, `outside` is the way out. */
  constructor(
    private readonly firewall: ResolvedFirewall,
    actual: ReadonlyMap<string, readonly Cidr[]> = new Map(),
    outside?: string,
  ) {
    const { devices } = firewall;
    this.addresses = new Map([...devices.map(({ name, addresses }) => [name, addresses] as const), ...actual]);
    this.added = firewall.host.addresses.map((each) => parseCidr(each.address));
    this.loopback = actual.size > 0 && outside ? 'lo' : (devices.find((device) => device.loopback)?.name ?? 'lo');
    const candidates = devices
      .filter((device) => !device.loopback)
      .sort((one, other) => one.securityLevel - other.securityLevel);
    this.outside = outside ?? candidates[0]?.name;
  }

  private of(family: Family, pattern = '*'): (Cidr & { device: string })[] {
    const named = [...this.addresses].filter(([device]) => nameMatches(pattern, device));
    return named.flatMap(([device, addresses]) =>
      addresses.filter((each) => each.family === family).map((each) => ({ ...each, device })),
    );
  }

  /** The content of a run-time set that comes from interfaces. */
  interfaceSet({ kind, source }: RunTimeSet, family: Family): Ranges {
    return normalize(
      this.of(family, source).flatMap((each) => (kind === 'networks' ? [networkOf(each)] : span(each.address))),
    );
  }

  primaryAddress(device: string, family: Family): bigint | undefined {
    if (device === this.loopback) return family === 4 ? 0x7f000001n : 1n;
    return this.of(family, device)[0]?.address;
  }

  isOwn(family: Family, address: bigint): boolean {
    return (
      isLoopback({ family, address }) ||
      [...this.of(family), ...this.added].some((own) => own?.family === family && own.address === address)
    );
  }

  private isBroadcast(family: Family, address: bigint): boolean {
    return (
      family === 4 &&
      (address === LAST_ADDRESS[4] || this.of(4).some((own) => own.prefix < 31 && networkOf(own)[1] === address))
    );
  }

  /** No error is sent about an error, nor about a packet that has no single sender and receiver. */
  canAnswer(packet: Packet, rejection: Rejection): boolean {
    const { family, icmpType = 0 } = packet;
    const isGroup = (address: bigint): boolean => isMulticast({ family, address }) || this.isBroadcast(family, address);
    if (isGroup(packet.destination)) return false;
    if (rejection === 'tcp-reset') return ((packet.tcpFlags ?? 0) & TCP_FLAG.rst) === 0;
    return (
      packet.protocol !== icmpProtocol(family) || (family === 4 ? ICMP_QUERIES.includes(icmpType) : icmpType >= 128)
    );
  }

  /** Where a packet goes: out of an interface, to the firewall itself (`null`), or nowhere. */
  route(packet: Packet): string | null | undefined {
    const { family, source, destination } = packet;
    if (packet.out !== undefined) return packet.out;
    const multicast = isMulticast({ family, address: destination });
    // An IPv6 router answers for the first address of each of its networks.
    const anycast = family === 6 && this.of(6).some((own) => own.prefix < 127 && networkOf(own)[0] === destination);
    const local = anycast || this.isOwn(family, destination);
    if (packet.in === undefined) {
      if (local) return this.loopback;
    } else {
      // The kernel discards these before any rule of the policy sees them.
      if (isMulticast({ family, address: source }) || (family === 4 && source === LAST_ADDRESS[4])) return undefined;
      if (local || this.isBroadcast(family, destination) || ALL_HOSTS[family].includes(destination)) return null;
      if (multicast) return packet.joined ? null : undefined;
    }
    const marked = this.firewall.host.markRoutes.find(
      (each) => each.family === family && ((packet.mark ?? 0) & each.mask) >>> 0 === each.mark,
    );
    return marked ? this.deviceOf(marked.hop) : this.towards(family, destination);
  }

  /** The interface by which an address is reached. */
  towards(family: Family, address: bigint): string | undefined {
    return this.routingTable(family).find(({ to }) => contains([networkOf(to)], address))?.device ?? this.outside;
  }

  /** In the order in which it is searched: by the longest prefix, then by the lowest metric. */
  routingTable(family: Family): readonly RoutingEntry[] {
    return (this.tables[family] ??= this.listRoutes(family));
  }

  private listRoutes(family: Family): RoutingEntry[] {
    const attached = this.of(family)
      .filter(({ prefix }) => prefix < ADDRESS_BITS[family])
      .map((to): RoutingEntry => ({ to, metric: -1, device: to.device, why: 'attached', gateways: [] }));
    const routed = this.firewall.host.routes.flatMap(({ destination, metric, hops }): RoutingEntry[] => {
      const to = parseCidr(destination);
      if (to?.family !== family) return [];
      const device = hops[0] && this.deviceOf(hops[0]);
      const gateways = hops.flatMap(({ gateway }) => parseCidr(gateway)?.address ?? []);
      return device ? [{ to, metric, device, why: 'route', gateways }] : [];
    });
    const zoned = this.firewall.devices.flatMap(({ name, zone }) =>
      zone
        .filter((to) => to.family === family)
        .map((to): RoutingEntry => ({ to, metric: ZONE_METRIC, device: name, why: 'route', gateways: [] })),
    );
    return [...attached, ...routed, ...zoned].sort(
      (one, other) => other.to.prefix - one.to.prefix || one.metric - other.metric,
    );
  }

  deviceOf({ gateway, device }: NextHop): string | undefined {
    const hop = parseCidr(gateway);
    return (
      device ||
      (hop && this.of(hop.family).find((own) => contains([networkOf(own)], hop.address))?.device) ||
      this.outside
    );
  }
}
