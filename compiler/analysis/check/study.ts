import { STATES } from '../../conditions/fields.js';
import type { Family } from '../../model/ip.js';
import type { Origin, ResolvedFirewall, Rule } from '../../resolve/resolved.js';
import { Examples } from '../example.js';
import type { Box } from '../sets/boxes.js';
import type { Budget } from '../sets/algebra.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import { namesIn, Space } from '../sets/space.js';
import type { Entry } from '../walk/flatten.js';
import { journeyOf, stops, type Journey, type StageWalk } from '../walk/journey.js';
import { firstPackets, universeOf, type Universe } from '../walk/universe.js';
import { plainView } from '../walk/view.js';
import { Shortlist } from './shortlist.js';

/** One entry of a rule of the policy. */
export interface Place {
  readonly study: Study;
  readonly walk: StageWalk;
  readonly index: number;
  readonly entry: Entry;
  /** Only these packets count. */
  readonly among?: Node;
}

/** A rule of the policy, in all its families, stages and branches. */
export interface PlacedRule {
  readonly origin: Origin;
  readonly places: Place[];
}

/** The copies of rules that let Accounting see established connections say nothing about the rules themselves. */
export function isOwnWork({ action }: Rule): boolean {
  return action.kind !== 'branch' || action.list !== 'established';
}

/** One family of one firewall, walked and ready for questions. */
export class Study {
  readonly space: Space;
  readonly journey: Journey;
  readonly universe: Universe;
  readonly examples: Examples;
  /** What a rule that lets packets through is there for: opening packets, and all others that are not invalid. */
  private readonly valid: Node;
  private readonly deciding = new Map<StageWalk, Shortlist>();

  constructor(firewall: ResolvedFirewall, family: Family, budget: Budget) {
    const space = (this.space = new Space(family, namesIn(firewall, family), budget));
    this.journey = journeyOf(firewall, plainView(space), { keep: isOwnWork });
    const { opening, ordinary } = (this.universe = universeOf(this.journey));
    this.examples = new Examples(space, this.universe);
    const ongoing = (['established', 'related'] as const).map((state) => space.is('state', STATES.indexOf(state)));
    this.valid = space.or(opening, space.and(ordinary, space.any([...ongoing, firstPackets(space, 'untracked')])));
  }

  /** The entries before a place that may take packets of a set. One that repeats an earlier one gets none, and is left out. */
  takers({ walk, index }: Place, packets: Node | Box): Entry[] {
    if (!this.deciding.has(walk)) {
      const seen = new Set<Node>();
      this.deciding.set(walk, new Shortlist(walk.list, ({ ends, set }) => ends && !seen.has(set) && !!seen.add(set)));
    }
    return this.deciding.get(walk)!.takers(packets, index);
  }

  /** The packets by which an entry is judged: the narrowest kind of which its rule is given any. */
  scopeOf(entry: Entry, offered: Node): Node {
    const { opening, ordinary, real, possible } = this.universe;
    const tiers = [stops(entry) ? opening : this.valid, ordinary, real, possible];
    return tiers.find((tier) => this.space.meets(offered, tier)) ?? EMPTY;
  }

  /** The packets that an entry would apply to if no rule before it took any away. */
  offered({ walk, entry, among = FULL }: Place): Node {
    if (!entry.exit) return this.space.and(entry.asked, among);
    let set = this.space.all([entry.match, walk.seen, among]);
    for (let caller = entry.caller; caller; caller = caller.caller) set = this.space.and(set, caller.match);
    return set;
  }
}

export function placeRules(studies: readonly Study[]): Map<string, PlacedRule> {
  const rules = new Map<string, PlacedRule>();
  for (const study of studies) {
    for (const walk of study.journey.stages) {
      walk.list.items.forEach((entry, index) => {
        const { origin } = entry.rule;
        if (index < walk.start || origin.position < 0) return;
        if (!rules.has(origin.id)) rules.set(origin.id, { origin, places: [] });
        rules.get(origin.id)!.places.push({ study, walk, index, entry });
      });
    }
  }
  return rules;
}

/** Runs `work` on each item, and frees the sets that it makes in any of the studies. */
export function forEachFreeing<T>(studies: readonly Study[], items: Iterable<T>, work: (item: T) => void): void {
  const sweeps = studies.map(({ space }) => space.sweeper());
  for (const item of items) {
    work(item);
    for (const sweep of sweeps) sweep();
  }
}
