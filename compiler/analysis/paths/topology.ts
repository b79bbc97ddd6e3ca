import { addTo } from '../../collections.js';
import {
  ADDRESS_BITS,
  FAMILIES,
  formatCidr,
  formatIp,
  LAST_ADDRESS,
  networkOf,
  toCidrs,
  type Family,
} from '../../model/ip.js';
import { complement, contains, intersect, normalize, type Range, type Ranges } from '../../model/ranges.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';
import type { Unit } from '../../resolve/units.js';
import { surroundingsOf, type Surroundings, type Way } from '../walk/surroundings.js';

/** A path has at most so many firewalls. */
export const MAX_HOPS = 8;

/** With more firewalls than this, a network is a backbone and a firewall a hub, and not every pair across it is a path. */
export const CROWD = 16;

/** One firewall hands packets for some destinations to another. */
export interface Link {
  readonly out: string;
  readonly to: ResolvedFirewall;
  readonly in: string;
  readonly gateway: bigint;
  readonly destinations: Ranges;
}

interface Port {
  readonly firewall: ResolvedFirewall;
  readonly device: string;
  readonly address: bigint;
  readonly network: Range;
}

/**
 * How the firewalls of a policy are joined. Two are neighbours if they have interfaces on one network. A route says which
 * neighbour gets a packet. Where there is none, it is the one that the destination lies behind, or else the way out.
 */
export class Topology {
  private readonly surroundings = new Map<string, Surroundings>();
  private readonly links = new Map<string, Link[]>();
  private readonly networks = new Map<string, Port[]>();
  /** Of each crowded network, the ports that lead out of it. */
  private readonly inward = new Map<string, Set<Port>>();

  /** The members of a cluster stand side by side, never one behind the other. */
  constructor(
    readonly firewalls: readonly ResolvedFirewall[],
    private readonly clusters: ReadonlyMap<string, string | undefined>,
  ) {
    for (const port of firewalls.flatMap((firewall) => [...portsOf(firewall, 4), ...portsOf(firewall, 6)])) {
      const key = port.network.join();
      addTo(this.networks, key, port);
    }
    // Where two firewalls have one address, there are several networks with these numbers, as in branch offices.
    for (const [key, ports] of this.networks) {
      const owners = new Map<bigint, Port>();
      const clashes = (port: Port): boolean =>
        this.areApart(owners.get(port.address) ?? port, port) || !owners.set(port.address, port);
      if (ports.some(clashes)) this.networks.delete(key);
    }
  }

  private areApart(one: Port, other: Port): boolean {
    const [mine, theirs] = [one, other].map(({ firewall }) => this.clusters.get(firewall.name) ?? firewall.firewall.id);
    return mine !== theirs && one.firewall.firewall !== other.firewall.firewall;
  }

  around(firewall: ResolvedFirewall, family: Family): Surroundings {
    const key = `${family} ${firewall.name}`;
    if (!this.surroundings.has(key)) this.surroundings.set(key, surroundingsOf(firewall, family));
    return this.surroundings.get(key)!;
  }

  private neighbours(port: Port, family: Family): Port[] {
    const key = port.network.join();
    let ports = this.networks.get(key) ?? [];
    if (ports.length > CROWD && this.facesOut(port, family)) {
      if (!this.inward.has(key)) this.inward.set(key, new Set(ports.filter((other) => !this.facesOut(other, family))));
      const [inward, gateways] = [
        this.inward.get(key)!,
        new Set(this.around(port.firewall, family).ways.flatMap((way) => way.gateways)),
      ];
      ports = ports.filter((other) => inward.has(other) || gateways.has(other.address));
    }
    return ports.filter((other) => this.areApart(port, other));
  }

  private facesOut(port: Port, family: Family): boolean {
    return this.wayOut(port, family)?.device === port.device;
  }

  private wayOut({ firewall }: Port, family: Family): Way | undefined {
    const { ways } = this.around(firewall, family);
    return (
      ways.find(({ why }) => why === 'assumed') ??
      ways.find(({ why, addresses }) => why === 'route' && addresses.at(-1)?.[1] === LAST_ADDRESS[family])
    );
  }

  /** The addresses known to lie beyond a firewall, seen from one of its ports, but not by its way out. */
  private behind(port: Port, family: Family, visited: readonly ResolvedFirewall[]): Ranges {
    const { ways, loopbacks } = this.around(port.firewall, family);
    const out = this.wayOut(port, family);
    const own = ways.filter((way) => way !== out && way.device !== port.device && !loopbacks.includes(way.device));
    const further = (visited.length < MAX_HOPS ? portsOf(port.firewall, family) : [])
      .filter(({ device }) => device !== port.device && device !== out?.device)
      .flatMap((next) => this.neighbours(next, family))
      .filter((next) => !visited.includes(next.firewall) && this.facesOut(next, family))
      .flatMap((next) => this.behind(next, family, [...visited, port.firewall]));
    return normalize([...own.flatMap(({ addresses }) => addresses), ...further]);
  }

  linksOf(firewall: ResolvedFirewall, family: Family): Link[] {
    const key = `${family} ${firewall.name}`;
    if (!this.links.has(key)) this.links.set(key, this.findLinks(firewall, family));
    return this.links.get(key)!;
  }

  private findLinks(firewall: ResolvedFirewall, family: Family): Link[] {
    const pairs = portsOf(firewall, family).flatMap((port) =>
      this.neighbours(port, family).map((other) => ({ port, other })),
    );
    if (pairs.length === 0) return [];
    const { ways } = this.around(firewall, family);
    const assumed = ways.find(({ why }) => why === 'assumed');
    const inferred = pairs.map(({ other }) =>
      intersect(assumed?.addresses ?? [], this.behind(other, family, [firewall])),
    );
    const unplaced = intersect(assumed?.addresses ?? [], complement(normalize(inferred.flat()), LAST_ADDRESS[family]));

    return pairs.map(({ port, other }, n) => {
      const routed = ways
        .filter(({ gateways }) => gateways.includes(other.address))
        .flatMap(({ addresses }) => addresses);
      const leadsOut =
        port.device === assumed?.device && (this.wayOut(other, family)?.device ?? other.device) !== other.device;
      const { own } = this.around(other.firewall, family);
      const itself = intersect(own, [port.network]);
      const destinations = normalize([...itself, ...routed, ...inferred[n]!, ...(leadsOut ? unplaced : [])]);
      return { out: port.device, to: other.firewall, in: other.device, gateway: other.address, destinations };
    });
  }

  /** The firewall, with routes to the networks that lie behind its neighbours on the inside. */
  withImpliedRoutes(firewall: ResolvedFirewall): ResolvedFirewall {
    const implied = FAMILIES.flatMap((family) =>
      this.linksOf(firewall, family).flatMap(({ out, gateway, destinations }) => {
        const assumed = this.around(firewall, family).ways.find(({ why }) => why === 'assumed');
        const networks = assumed && out !== assumed.device ? intersect(assumed.addresses, destinations) : [];
        const hops = [{ gateway: formatIp(gateway, family), device: out }];
        return networks
          .flatMap((range) => toCidrs(range, family))
          .map((network) => ({ destination: formatCidr(network), hops, metric: 0, mayFail: false, ruleId: '' }));
      }),
    );
    return { ...firewall, host: { ...firewall.host, routes: [...firewall.host.routes, ...implied] } };
  }

  /** The firewall that gets a packet next, if one does. */
  nextHop(firewall: ResolvedFirewall, family: Family, out: string, destination: bigint): Link | undefined {
    return this.linksOf(firewall, family).find((link) => link.out === out && contains(link.destinations, destination));
  }
}

/** `units` tell which firewalls are members of one cluster. */
export function topologyOf(firewalls: readonly ResolvedFirewall[], units: readonly Unit[]): Topology {
  const clusters = new Map(units.map(({ name, cluster }) => [name, cluster?.id]));
  const listed = new Topology(firewalls, clusters);
  return new Topology(
    firewalls.map((firewall) => listed.withImpliedRoutes(firewall)),
    clusters,
  );
}

function portsOf(firewall: ResolvedFirewall, family: Family): Port[] {
  return firewall.devices.flatMap(({ name, addresses, loopback }) =>
    addresses
      .filter((own) => !loopback && own.family === family && own.prefix < ADDRESS_BITS[family])
      // Every link has the link-local network.
      .filter(({ address }) => address >> 118n !== 0x3fan)
      .map((own) => ({ firewall, device: name, address: own.address, network: networkOf(own) })),
  );
}
