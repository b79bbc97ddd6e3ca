import type { Family } from '../../model/ip.js';
import { Describer, type Traffic } from '../describe/traffic.js';
import { Vocabulary } from '../describe/vocabulary.js';
import { Examples } from '../example.js';
import type { Budget } from '../sets/algebra.js';
import { findDisagreements } from '../sets/disagreements.js';
import { EMPTY, type Node } from '../sets/nodes.js';
import { namesIn, Space } from '../sets/space.js';
import { distinctRules, referenceTo, type Subject } from '../subject.js';
import { journeyOf, type Journey } from '../walk/journey.js';
import { universeOf, type Universe } from '../walk/universe.js';
import { plainView, type View } from '../walk/view.js';
import { verdicts, type Aspect, type Deed } from './aspects.js';
import type { Change, ChangeKind, Treatment } from './change.js';

/** A change takes at most so many lines, and is otherwise told as a whole with exceptions. */
const MOST_LINES = 6;
const MOST_EXCEPTIONS = 12;
const MOST_RULES_TO_FOLLOW = 300;

export const passes = ({ does }: Deed): boolean => does === 'accept';
const mayPass = (deed: Deed): boolean => passes(deed) || deed.does === 'queue';
export const nameOf = ({ origin }: Deed): string => origin?.id ?? '';

/** One family of two firewalls, in one space. */
export class Comparison {
  readonly space: Space;
  readonly journeys: readonly [Journey, Journey];
  readonly verdicts: readonly [Aspect, Aspect];
  readonly universe: Universe;
  private readonly examples: Examples;
  private readonly describer: Describer;

  constructor(before: Subject, after: Subject, family: Family, budget: Budget) {
    const names = [after, before].flatMap(({ firewall }) => namesIn(firewall, family));
    const space = (this.space = new Space(family, names, budget));
    const [mine, theirs] = pairAllowances(after, family);
    const old = journeyOf(before.firewall, { ...plainView(space), allowance: mine });
    const now = journeyOf(after.firewall, { ...plainView(space), allowance: theirs });
    this.journeys = [old, now];
    this.verdicts = [verdicts(old), verdicts(now)];

    const [one, other] = [universeOf(old), universeOf(now)];
    const tiers = (['possible', 'real', 'ordinary', 'opening'] as const).map(
      (tier) => [tier, space.or(one[tier], other[tier])] as const,
    );
    this.universe = { ...other, ...Object.fromEntries(tiers) };
    this.examples = new Examples(space, this.universe);
    const policies = [after, before].flatMap(({ policy }) => policy ?? []);
    this.describer = new Describer(space, this.universe, () => new Vocabulary(policies, family, now.around));
  }

  /** The change for the packets of a region that none of the takers has. */
  change(kind: ChangeKind, one: Deed, other: Deed, region: Node, takers: readonly Deed[]): Change {
    const { space } = this;
    const biting: Deed[] = [];
    let set = region;
    for (const taker of takers) {
      if (biting.length > MOST_EXCEPTIONS) break;
      if (!space.meets(set, taker.set)) continue;
      biting.push(taker);
      set = space.minus(set, taker.set);
    }
    const hints = [one, other, ...biting].map(nameOf);
    const exact = biting.length > MOST_EXCEPTIONS ? undefined : this.describer.exactly(set, hints, MOST_LINES);
    return {
      kind,
      family: space.family,
      before: treatment(one),
      after: treatment(other),
      traffic: exact ?? this.someOf(region, hints),
      except: exact ? [] : distinctRules(biting.flatMap(({ origin }) => origin ?? [])),
      example: this.examples.of(set, takers)!,
    };
  }

  private someOf(set: Node, hints: readonly string[]): Traffic[] {
    const whole = this.describer.exactly(set, hints, MOST_LINES);
    return whole?.map((traffic) => ({ ...traffic, exact: false })) ?? this.describer.roughly(set, hints);
  }

  /** The change for those packets of a set that pass both before and after, if any do. */
  changeOfPassing(kind: ChangeKind, one: Deed, other: Deed, set: Node): Change | undefined {
    const { space, verdicts: both } = this;
    if (both.every((list) => list.takers(set).length <= MOST_RULES_TO_FOLLOW)) {
      const passing = both.reduce((rest, list) => list.select(rest, mayPass), set);
      return passing === EMPTY ? undefined : this.change(kind, one, other, passing, []);
    }
    let change: Change | undefined;
    for (const region of [space.and(set, this.universe.opening), set]) {
      findDisagreements(...both, {
        region,
        about: (deed) => !change && mayPass(deed) && space.meets(deed.set, region),
        differ: (_, deed) => !change && mayPass(deed),
        nameOf,
        found: (found) => {
          const traffic = this.someOf(set, [one, other].map(nameOf));
          change = { ...this.change(kind, one, other, found.region, found.takers), traffic, except: [] };
        },
      });
    }
    return change;
  }
}

function treatment({ does, origin }: Deed): Treatment {
  return { does, rule: origin ? referenceTo(origin) : null };
}

/** A rule keeps its allowance if it keeps its id. The others of a kind are paired in order, as after a conversion. */
function pairAllowances({ firewall }: Subject, family: Family): [View['allowance'], View['allowance']] {
  const kept = new Set([...(firewall.families[family]?.lists.values() ?? [])].flat().map(({ origin }) => origin.id));
  const old = new Map<string, Set<string>>();
  const paired = new Map<string, string>();
  const before: View['allowance'] = (id, kind) => {
    old.set(kind, (old.get(kind) ?? new Set<string>()).add(id));
    return `${id} ${kind}`;
  };
  const after: View['allowance'] = (id, kind) => {
    const ids = old.get(kind) ?? new Set<string>();
    const key = `${id} ${kind}`;
    if (!paired.has(key)) {
      const partner = ids.has(id) ? id : ([...ids].find((each) => !kept.has(each)) ?? id);
      ids.delete(partner);
      paired.set(key, `${partner} ${kind}`);
    }
    return paired.get(key)!;
  };
  return [before, after];
}
