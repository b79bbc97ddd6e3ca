/** Rules that never get to match for some other reason than the rules before them. */
import { addTo } from '../../collections.js';
import { EMPTY, type Node } from '../sets/nodes.js';
import type { Entry } from '../walk/flatten.js';
import { journeyOf } from '../walk/journey.js';
import { Related, type Details } from './finding.js';
import { isOwnWork, type PlacedRule, type Study } from './study.js';

/** What the rules of one family would be given by hosts that are where the routes say, and with no NAT. */
export class Relevance {
  /** The packets whose two ends are known to be behind the same interface, so that they have no need of the firewall. */
  private readonly bypassing: Node;
  private readonly arriving: Node;
  private readonly untranslated = new Map<string, Entry[]>();

  constructor(private readonly study: Study) {
    const { space, universe, journey } = study;
    const { firewall, around, first, routed, translated } = journey;
    const known = around.ways.filter(({ why, device }) => why !== 'assumed' && !around.loopbacks.includes(device));
    const sides = [...new Set(known.map(({ device }) => device))].map((side) => {
      const behind = known.filter(({ device }) => device === side);
      return space.all(
        [first.source, first.destination].map((end) => space.any(behind.map(({ addresses }) => end.in(addresses)))),
      );
    });
    const diverted = space.any(translated.destination.map(({ set }) => set));
    const isRouter = !firewall.firewall.options.bridging;
    this.bypassing = isRouter ? space.minus(space.and(space.any(sides), routed.paths.forward), diverted) : EMPTY;
    this.arriving = space.minus(
      space.and(universe.ordinary, space.is('state', 0)),
      space.or(universe.sent, universe.looped),
    );

    if (!journey.stages.some(({ stage }) => stage === 'dnat' || stage === 'nat')) return;
    const plain = journeyOf(firewall, first, {
      keep: (rule, stage) => isOwnWork(rule) && stage !== 'dnat' && stage !== 'nat',
    });
    for (const entry of plain.stages.flatMap(({ list, start }) => list.items.slice(start)))
      addTo(this.untranslated, entry.rule.origin.id, entry);
  }

  private offered({ places }: PlacedRule): Node {
    const { study } = this;
    return study.space.any(places.flatMap((place) => (place.study === study ? study.offered(place) : [])));
  }

  /** `none` if the rule matches no packet of this family at all. */
  crossing(rule: PlacedRule): 'none' | 'bypassing' | 'crossing' {
    const { space, universe } = this.study;
    const offered = this.offered(rule);
    const tier = [universe.ordinary, universe.possible].find((each) => space.meets(offered, each));
    if (tier === undefined) return 'none';
    const isLocal = space.meets(offered, this.bypassing) && space.within(space.and(offered, tier), this.bypassing);
    return isLocal ? 'bypassing' : 'crossing';
  }

  matchesArrivals(rule: PlacedRule): boolean {
    return this.study.space.meets(this.offered(rule), this.arriving);
  }

  /** The translations that take away arriving packets which the rule would match but for them. */
  hiding({ origin }: PlacedRule): Details | undefined {
    const { space, journey, examples } = this.study;
    const set = space.and(this.arriving, space.any((this.untranslated.get(origin.id) ?? []).map(({ asked }) => asked)));
    if (set === EMPTY) return undefined;
    const related = new Related();
    const { destination, source } = journey.translated;
    const earlier = journey.firewall.firewall.options.natOrder === 'split' ? destination : [...destination, ...source];
    for (const { rule, set: changed } of earlier) if (space.meets(set, changed)) related.add(rule.origin);
    if (related.size === 0 || related.has(origin)) return undefined;
    const text = `never matches a connection that arrives: ${related.names} will have translated it by then`;
    return { severity: 'warning', text, related, example: examples.of(set) };
  }
}
