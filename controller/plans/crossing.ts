// Which other firewalls' connections with the controller lead through a firewall.
import type { Network } from '../../compiler/interpreter/network.js';
import { networkOf, parseCidr } from '../../compiler/model/ip.js';
import { contains, type Range } from '../../compiler/model/ranges.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import { endingIn, type Way } from './ways.js';

/** A network that is attached to the firewall or that it has a route to, other than the default. */
interface Behind {
  readonly range: Range;
  readonly device: string | undefined;
}

/** Each group has the ways that share the controller's end, in the order of the other. */
export function crossing(firewall: ResolvedFirewall, network: Network, groups: Iterable<readonly Way[]>): Way[] {
  const attached = firewall.devices.flatMap(({ name, addresses, loopback }) =>
    loopback ? [] : addresses.map((to) => ({ to, device: name })),
  );
  const routed = firewall.host.routes.map(({ destination, hops }) => ({
    to: parseCidr(destination),
    device: hops[0] && network.deviceOf(hops[0]),
  }));
  return [...groups].flatMap((ways) => {
    const { family, inbound } = ways[0] as Way;
    const behind = [...attached, ...routed].flatMap(({ to, device }) =>
      to?.prefix && to.family === family ? [{ range: networkOf(to), device }] : [],
    );
    return (inbound ? dialledOut : dialledIn)(ways, network, behind).filter(({ agent }) => agent !== firewall.name);
  });
}

/** Of agents: those that come from a network behind the firewall, or that go to an address of its own. */
function dialledIn(ways: readonly Way[], network: Network, behind: readonly Behind[]): Way[] {
  const { family, destination } = ways[0] as Way;
  const exit = network.isOwn(family, destination) ? null : network.towards(family, destination);
  const inside = new Set(behind.flatMap((it) => (it.device === exit ? [] : endingIn(ways, it.range))));
  return [...(exit === null ? ways : inside)].flatMap((way) => {
    const from = inside.has(way) ? way.source : way.seenAs;
    return network.isOwn(family, from) ? [] : { ...way, source: from, in: network.towards(family, from) };
  });
}

/** Of the controller's own, over SSH: those that enter the firewall by one interface and leave by another. */
function dialledOut(ways: readonly Way[], network: Network, behind: readonly Behind[]): Way[] {
  const { family, source } = ways[0] as Way;
  const entry = network.isOwn(family, source) ? undefined : network.towards(family, source);
  const home = behind.find(({ range }) => contains([range], source));
  const beyond = behind.flatMap((it) => (it.device === entry ? [] : endingIn(ways, it.range)));
  // The controller's own gateway is on the way to every host that is not beside the controller.
  return [...(home || entry === undefined ? ways : new Set(beyond))].flatMap((way) => {
    const isBeside = entry !== undefined && home && contains([home.range], way.destination);
    if (isBeside || network.isOwn(family, way.destination)) return [];
    return network.towards(family, way.destination) === entry ? [] : { ...way, in: entry };
  });
}
