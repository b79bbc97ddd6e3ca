import { bitsAre } from '../../conditions/build.js';
import type { End } from '../../conditions/fields.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';
import { EMPTY, type Node } from '../sets/nodes.js';
import { unlistedSources, type Surroundings } from './surroundings.js';
import { interfaceAmong, setOf, type Interface, type View } from './view.js';

/** The packets for which this end has an address of the firewall. */
export function isOwn(view: View, end: End, { own, dynamic }: Surroundings): Node {
  return view.space.any([view[end].in(own), ...dynamic.map((set) => view[end].member(set, view.host))]);
}

/** The packets that the firewall takes for itself if they arrive. */
function isForFirewall(view: View, around: Surroundings): Node {
  const { space, destination } = view;
  return space.any([
    isOwn(view, 'destination', around),
    destination.in(around.broadcast),
    destination.in(around.multicast),
  ]);
}

export function mayBeSent(view: View, around: Surroundings): Node {
  return view.space.or(isOwn(view, 'source', around), view.source.in(unlistedSources(view.space.family)));
}

/** The packets that Route rules send to each next hop. */
export function markRoutesOf(
  view: View,
  { host }: ResolvedFirewall,
): { hop: { gateway: string; device: string }; set: Node }[] {
  return host.markRoutes
    .filter(({ family }) => family === view.space.family)
    .map(({ hop, mark, mask }) => ({ hop, set: setOf(view, bitsAre('mark', { mask, value: mark })) }));
}

/** The interface that the listed routes give each packet. */
export function routedInterface(view: View, firewall: ResolvedFirewall, { ways, network }: Surroundings): Interface {
  const { space } = view;
  const marked = markRoutesOf(view, firewall);
  const diverted = space.any(marked.map(({ set }) => set));
  return interfaceAmong(space, [
    ...marked.map(({ hop, set }) => [network.deviceOf(hop) ?? '', set] as const),
    ...ways.map(({ device, addresses }) => [device, space.minus(view.destination.in(addresses), diverted)] as const),
  ]);
}

/** The paths and the outbound interface once the destination is settled. `way`: where a packet leaves if it does. */
export function route(view: View, around: Surroundings, way: Interface, misplaced: Node): Pick<View, 'paths' | 'out'> {
  const { space } = view;
  const sent = view.paths.output;
  const taken = (listed: Node): Node => space.choose(misplaced, space.not(listed), listed);
  const input = space.minus(taken(isForFirewall(view, around)), sent);
  const looped = sent === EMPTY ? EMPTY : space.and(sent, taken(isOwn(view, 'destination', around)));
  const leaving = space.not(space.or(input, looped));
  const loopback = interfaceAmong(space, [[around.network.loopback, looped]]);
  return {
    paths: { input, forward: space.minus(leaving, sent), output: sent },
    out: (patterns) => space.or(loopback(patterns), space.and(leaving, way(patterns))),
  };
}
