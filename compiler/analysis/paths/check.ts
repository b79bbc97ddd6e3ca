import { FAMILIES, type Family } from '../../model/ip.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';
import type { Finding } from '../check/finding.js';
import { Examples } from '../example.js';
import type { Budget } from '../sets/algebra.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import { namesIn, Space } from '../sets/space.js';
import { journeyOf, stops, type Journey } from '../walk/journey.js';
import { synIfTcp, universeOf, type Universe } from '../walk/universe.js';
import { interfaceAmong, plainView, type View } from '../walk/view.js';
import { compareHops, type Packets } from './anomalies.js';
import { CROWD, MAX_HOPS, type Link, type Topology } from './topology.js';

/** Follows all traffic that enters at one firewall, and compares that firewall with each later one that it gets to. */
export function checkPaths(
  topology: Topology,
  start: ResolvedFirewall,
  isWanted: (firewall: string) => boolean,
  budget: Budget,
): Finding[] {
  return FAMILIES.flatMap((family) => {
    const reachable = reachableFrom(topology, start, family);
    if (reachable.length < 2 || !reachable.some(({ name }) => isWanted(name))) return [];
    const space = new Space(
      family,
      reachable.flatMap((firewall) => namesIn(firewall, family)),
      budget,
    );
    const upstream = walk(start, plainView(space, start.name));
    const universe = universeOf(upstream);
    const entering = crossing(upstream, universe);
    const findings: Finding[] = [];

    const follow = (journey: Journey, packets: Node, taken: readonly Link[]): void => {
      const { last, firewall } = journey;
      const names = [start, ...taken.map(({ to }) => to)].map(({ name }) => name);
      space.forEachFreeing(names.length < MAX_HOPS ? topology.linksOf(firewall, family) : [], (link) => {
        const { name } = link.to;
        const carried = space.all([packets, last.out([link.out]), last.destination.in(link.destinations)]);
        if (names.includes(name) || carried === EMPTY) return;
        const downstream = walk(link.to, arrival(last, link));
        const region = space.minus(carried, downstream.last.out([link.in]));
        if (isWanted(start.name) || isWanted(name)) {
          let alone: Packets | undefined;
          const leavesElsewhere = space.minus(
            upstream.routed.paths.forward,
            upstream.last.out([(taken[0] ?? link).out]),
          );
          const otherTraffic = {
            upstream: () => ({ list: upstream.fate, region: space.and(entering, leavesElsewhere) }),
            downstream: () => (alone ??= arrivingElsewhere(space, link)),
          };
          const hops = { upstream, downstream, region, otherTraffic, path: [...names, name] };
          findings.push(
            ...compareHops(hops, new Examples(space, universe)).filter((each) => isWanted(each.firewall ?? '')),
          );
        }
        if (onwardLinks(topology, link.to, family).some(({ to }) => !names.includes(to.name)))
          follow(
            downstream,
            downstream.fate.select(region, (entry) => !stops(entry)),
            [...taken, link],
          );
      });
    };
    follow(upstream, entering, []);
    return findings;
  });
}

function walk(firewall: ResolvedFirewall, view: View): Journey {
  return journeyOf(firewall, view, { followRoutes: true });
}

function arrivingElsewhere(space: Space, link: Link): Packets {
  const journey = walk(link.to, plainView(space, link.to.name));
  return {
    list: journey.fate,
    region: space.minus(crossing(journey, universeOf(journey)), journey.first.in([link.in])),
  };
}

/** The connections that arrive where they should, and are not sent back the same way. */
function crossing({ first, last, around }: Journey, { opening, arrivesAsRouted }: Universe): Node {
  const { space } = first;
  const turnsBack = around.ways.map(({ device }) => space.and(first.in([device]), last.out([device])));
  return space.minus(space.all([opening, synIfTcp(space), arrivesAsRouted]), space.any(turnsBack));
}

/** Paths end at a hub, which is compared with each of its neighbours. */
function onwardLinks(topology: Topology, firewall: ResolvedFirewall, family: Family): Link[] {
  const links = topology.linksOf(firewall, family);
  return links.length > CROWD ? [] : links;
}

function reachableFrom(topology: Topology, start: ResolvedFirewall, family: Family): ResolvedFirewall[] {
  const found = new Set([start]);
  for (const firewall of found) {
    const links = firewall === start ? topology.linksOf(start, family) : onwardLinks(topology, firewall, family);
    for (const { to } of links) found.add(to);
  }
  return [...found];
}

/** Marks do not travel with a packet. */
function arrival(leaving: View, link: Link): View {
  const { space } = leaving;
  const unmarked = leaving.mark.map(() => EMPTY);
  return {
    ...leaving,
    host: link.to.name,
    paths: { input: EMPTY, forward: FULL, output: EMPTY },
    in: interfaceAmong(space, [[link.in, FULL]]),
    mark: unmarked,
    connectionMark: unmarked,
  };
}
