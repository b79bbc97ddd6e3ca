import { forEachTest, type Condition, type RunTimeSet } from '../../conditions/condition.js';
import { Network } from '../../interpreter/network.js';
import { ADDRESS_BITS, LAST_ADDRESS, MULTICAST, networkOf, parseCidr, type Cidr, type Family } from '../../model/ip.js';
import { complement, intersect, normalize, overlaps, span, type Ranges } from '../../model/ranges.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';

/** The addresses that one interface leads to for one reason. `assumed`: no route says so, but it is the way out. */
export interface Way {
  readonly addresses: Ranges;
  readonly device: string;
  readonly why: 'attached' | 'route' | 'assumed';
  readonly gateways: readonly bigint[];
}

/** What the policy says of a firewall's place in the network, in one family. */
export interface Surroundings {
  readonly network: Network;
  readonly loopbacks: readonly string[];
  readonly own: Ranges;
  /** The firewall's addresses that only the host knows. */
  readonly dynamic: readonly RunTimeSet[];
  /** Where those are not to be expected: on its other networks, or in the private blocks that those are from. */
  readonly notDynamic: Ranges;
  readonly broadcast: Ranges;
  readonly multicast: Ranges;
  /** They are apart. */
  readonly ways: readonly Way[];
}

const PRIVATE = ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16'];

export function networks(family: Family, ...texts: string[]): Ranges {
  return normalize(
    texts.flatMap((text) => parseCidr(text) ?? []).flatMap((each) => (each.family === family ? [networkOf(each)] : [])),
  );
}

/** A host has link-local addresses, and sends from no address at all until it has one. No policy lists these. */
export function unlistedSources(family: Family): Ranges {
  return networks(family, '0.0.0.0', '::', 'fe80::/64');
}

export function surroundingsOf(
  firewall: ResolvedFirewall,
  family: Family,
  asked: readonly Condition[] = [],
): Surroundings {
  const { devices, host } = firewall;
  const network = new Network(firewall);
  const ofFamily = (address: Cidr | undefined): address is Cidr => address?.family === family;
  const addresses = devices.flatMap((device) => device.addresses.filter(ofFamily));
  const added = host.addresses.map(({ address }) => parseCidr(address)).filter(ofFamily);
  const edges = addresses.filter(({ prefix }) => prefix < ADDRESS_BITS[family] - 1).map(networkOf);
  const own = normalize([
    ...[...addresses, ...added].flatMap(({ address }) => span(address)),
    ...networks(family, '127.0.0.0/8', '::1'),
    // An IPv6 router answers for the first address of each of its networks.
    ...(family === 6 ? edges.flatMap(([first]) => span(first)) : []),
  ]);
  const broadcast =
    family === 4 ? normalize([...edges.flatMap(([, last]) => span(last)), ...span(LAST_ADDRESS[4])]) : [];
  const multicast = MULTICAST[family];
  const inUse = PRIVATE.map((block) => networks(family, block)).filter((block) => overlaps(block, own));
  return {
    network,
    loopbacks: [
      ...new Set([network.loopback, 'lo', ...devices.flatMap(({ name, loopback }) => (loopback ? name : []))]),
    ],
    own,
    dynamic: dynamicAddresses(firewall, family, asked),
    notDynamic: normalize([...own, ...broadcast, ...multicast, ...inUse.flat(), ...(family === 4 ? edges : [])]),
    broadcast,
    multicast,
    ways: waysOf(network, family),
  };
}

function dynamicAddresses(
  { devices, families }: ResolvedFirewall,
  family: Family,
  asked: readonly Condition[],
): RunTimeSet[] {
  const names = new Set(devices.flatMap(({ name, dynamic }) => (dynamic ? name : [])));
  const rules = [...(families[family]?.lists.values() ?? [])].flat();
  for (const condition of [...rules.map(({ match }) => match), ...asked])
    forEachTest(
      condition,
      (test) => test.kind === 'set' && test.set.kind === 'interface' && names.add(test.set.source),
    );
  return [...names].map((name) => ({ name, label: name, kind: 'interface', source: name }));
}

function waysOf(network: Network, family: Family): Way[] {
  const ways = new Map<string, Way>();
  let left = span(0, LAST_ADDRESS[family]);
  const add = (addresses: Ranges, way: Omit<Way, 'addresses'>): void => {
    const key = [way.device, way.why, ...way.gateways].join();
    if (addresses.length > 0)
      ways.set(key, { ...way, addresses: normalize([...(ways.get(key)?.addresses ?? []), ...addresses]) });
  };
  for (const { to, device, why, gateways } of network.routingTable(family)) {
    add(intersect(left, [networkOf(to)]), { device, why, gateways });
    left = intersect(left, complement([networkOf(to)], LAST_ADDRESS[family]));
  }
  const outside = network.deviceOf({ gateway: '', device: '' });
  if (outside !== undefined) add(left, { device: outside, why: 'assumed', gateways: [] });
  return [...ways.values()];
}
