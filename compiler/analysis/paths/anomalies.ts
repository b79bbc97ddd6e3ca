/** The four anomalies between firewalls of Al-Shaer and Hamed, by what each firewall really decides. */
import type { Origin } from '../../resolve/resolved.js';
import { findingOf, Related, type Finding, type FindingKind } from '../check/finding.js';
import type { Example, Examples } from '../example.js';
import { remainder, search, type DecisionList } from '../sets/decision-list.js';
import { EMPTY, type Node } from '../sets/nodes.js';
import type { Entry } from '../walk/flatten.js';
import { stops, type Journey } from '../walk/journey.js';

export interface Packets {
  readonly list: DecisionList<Entry>;
  readonly region: Node;
}

export interface Hops {
  readonly upstream: Journey;
  readonly downstream: Journey;
  /** The packets that get from the one to the other if the first lets them. */
  readonly region: Node;
  /** What each of the two sees off this path. A rule that serves some of that is not there for nothing. */
  readonly otherTraffic: Record<'upstream' | 'downstream', () => Packets>;
  readonly path: readonly string[];
}

/** What the other firewall does with the packets that one rule decides. */
interface Side {
  readonly related: Related;
  example?: Example | null;
}
type Meeting = { readonly origin: Origin; readonly stops: boolean } & Record<'passing' | 'stopping' | 'crossing', Side>;

export function compareHops({ upstream, downstream, region, otherTraffic, path }: Hops, examples: Examples): Finding[] {
  const [up, down] = [upstream.firewall.name, downstream.firewall.name];
  const findings: Finding[] = [];
  const report = (
    kind: FindingKind,
    isUpstream: boolean,
    origin: Origin,
    side: Side,
    isWarning: boolean,
    text: string,
  ): void => {
    const severity = isWarning ? 'warning' : 'note';
    const details = { severity, text, ...side, relatedFirewall: isUpstream ? down : up, path } as const;
    if (side.related.size > 0) findings.push(findingOf(kind, isUpstream ? up : down, origin, details));
  };

  for (const { origin, stops: denies, passing, stopping, crossing } of meetings(
    downstream.fate,
    upstream.fate,
    region,
    examples,
  )) {
    const isWhole = passing.related.size === 0;
    const blocked = `"${up}" blocks before it, by ${stopping.related.names}`;
    if (!denies) {
      const text = isWhole
        ? `accepts traffic from "${up}", all of which ${blocked}`
        : `accepts some traffic that ${blocked}`;
      report('upstream-blocks', false, origin, stopping, isWhole && !serves(origin, otherTraffic.downstream()), text);
    } else if (isWhole && !isCatchAll(downstream.fate, origin, region)) {
      report('path-redundancy', false, origin, stopping, false, `denies traffic from "${up}", all of which ${blocked}`);
    }
    report(
      'path-correlation',
      false,
      origin,
      crossing,
      false,
      `overlaps in part with ${crossing.related.names} of "${up}"`,
    );
  }
  for (const { origin, stops: denies, passing, stopping } of meetings(
    upstream.fate,
    downstream.fate,
    region,
    examples,
    true,
  )) {
    const isWhole = passing.related.size === 0;
    const denied = `"${down}" denies, by ${stopping.related.names}`;
    const text = isWhole ? `passes traffic to "${down}", all of which ${denied}` : `passes some traffic that ${denied}`;
    if (!denies)
      report('upstream-passes', true, origin, stopping, isWhole && !serves(origin, otherTraffic.upstream()), text);
  }
  return findings;
}

function serves({ id }: Origin, { list, region }: Packets): boolean {
  return list.items.some(({ rule }, index) => rule.origin.id === id && list.witness(index, region).point);
}

function isCatchAll({ items, space }: DecisionList<Entry>, { id }: Origin, region: Node): boolean {
  return items.some(({ rule, set }) => rule.origin.id === id && space.within(region, set));
}

/** For each written rule of one list, the rules of the other that decide its packets. `isBrief`: only for those that accept. */
function meetings(
  own: DecisionList<Entry>,
  others: DecisionList<Entry>,
  region: Node,
  examples: Examples,
  isBrief = false,
): Iterable<Meeting> {
  const { space } = own;
  const found = new Map<string, Meeting>();
  space.forEachFreeing(own.near(space.boxes.around(region)), (index) => {
    const entry = own.items[index]!;
    const { origin } = entry.rule;
    if (!entry.ends || origin.position < 0 || (isBrief && stops(entry)) || !own.witness(index, region).point) return;
    const side = (): Side => ({ related: new Related() });
    const meeting = found.get(origin.id) ?? {
      origin,
      stops: stops(entry),
      passing: side(),
      stopping: side(),
      crossing: side(),
    };
    found.set(origin.id, meeting);

    const matched = space.and(entry.set, region);
    const takers = own.takers(matched, index);
    let left = matched;
    for (const other of others.takers(matched)) {
      const decided = stops(other) ? meeting.stopping : meeting.passing;
      const isKnown = stops(other)
        ? decided.related.more
        : decided.related.size > 0 && (isBrief || meeting.crossing.related.more);
      const shared = isKnown ? EMPTY : space.and(left, other.set);
      const { point, used } = search(space, shared, takers);
      const note = (to: Side): void => {
        to.related.add(other.rule.origin);
        to.example ??= examples.of(shared, takers);
      };
      if (point) note(decided);
      const isPartial = (): boolean =>
        !space.within(matched, other.set) && !space.within(space.and(other.set, region), matched);
      if (point && !isBrief && other.rule.origin.position >= 0 && isPartial()) note(meeting.crossing);
      takers.push(other);
      left = remainder(space, left, used);
      if (space.within(left, other.set)) break;
    }
  });
  return found.values();
}
