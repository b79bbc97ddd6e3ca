import { FAMILIES, type Family } from '../../model/ip.js';
import { ALL_TCP_FLAGS, PROTOCOL, TCP_FLAG } from '../../model/services.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';
import type { Finding } from '../check/finding.js';
import { Examples } from '../example.js';
import type { Budget } from '../sets/algebra.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import { namesIn, Space } from '../sets/space.js';
import { journeyOf, stops, type Journey } from '../walk/journey.js';
import { universeOf } from '../walk/universe.js';
import { interfaceAmong, plainView, type View } from '../walk/view.js';
import { compareHops } from './anomalies.js';
import { MAX_HOPS, type Link, type Topology } from './topology.js';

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
    const walk = (firewall: ResolvedFirewall, view: View): Journey => journeyOf(firewall, view, { followRoutes: true });
    const upstream = walk(start, plainView(space, start.name));
    const universe = universeOf(upstream);
    const findings: Finding[] = [];

    const follow = (journey: Journey, packets: Node, path: readonly string[]): void => {
      const { last, firewall } = journey;
      space.forEachFreeing(path.length < MAX_HOPS ? topology.linksOf(firewall, family) : [], (link) => {
        if (path.includes(link.to.name)) return;
        const carried = space.all([packets, last.out([link.out]), last.destination.in(link.destinations)]);
        if (carried === EMPTY) return;
        const next = walk(link.to, arrival(last, link));
        const onPath = { upstream, downstream: next, region: carried, path: [...path, link.to.name] };
        if (isWanted(start.name) || isWanted(link.to.name))
          findings.push(
            ...compareHops(onPath, new Examples(space, universe)).filter(({ firewall: name }) => isWanted(name ?? '')),
          );
        if (topology.linksOf(link.to, family).some(({ to }) => !onPath.path.includes(to.name)))
          follow(
            next,
            next.fate.select(carried, (entry) => !stops(entry)),
            onPath.path,
          );
      });
    };
    const isSyn = space.or(
      space.not(space.is('protocol', PROTOCOL.tcp)),
      space.is('tcpFlags', TCP_FLAG.syn, ALL_TCP_FLAGS),
    );
    const turnsBack = upstream.around.ways.map(({ device }) =>
      space.and(upstream.first.in([device]), upstream.last.out([device])),
    );
    const entering = space.minus(space.all([universe.opening, isSyn, universe.arrivesAsRouted]), space.any(turnsBack));
    follow(upstream, entering, [start.name]);
    return findings;
  });
}

function reachableFrom(topology: Topology, start: ResolvedFirewall, family: Family): ResolvedFirewall[] {
  const found = new Set([start]);
  for (const firewall of found) for (const { to } of topology.linksOf(firewall, family)) found.add(to);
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
