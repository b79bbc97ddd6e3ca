import type { Example } from '../example.js';
import { search } from '../sets/decision-list.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import { holdsLevel } from '../sets/words.js';
import type { Entry } from '../walk/flatten.js';
import { outcomeOf } from '../walk/outcomes.js';
import { Related, type Details } from './finding.js';
import type { Place } from './study.js';

/** The rule's packets for those addresses and ports for which it has none within its scope, such as odd TCP flags. */
function beyondScope({ study: { space, universe } }: Place, offered: Node, scope: Node): Node {
  const { state, reply, tcpFlags, icmpType, icmpCode } = space.words;
  const varying = [state, reply, tcpFlags, icmpType, icmpCode];
  const flows = space.project(space.and(offered, scope), (level) => !varying.some((word) => holdsLevel(word, level)));
  return space.minus(space.and(offered, universe.ordinary), flows);
}

/** `absent`: the entry is given no packet, even with no rule before it. */
export function reachOf(place: Place): 'absent' | 'shadowed' | 'reached' {
  const { study, entry } = place;
  const { space } = study;
  const offered = study.offered(place);
  const scope = study.scopeOf(entry, offered);
  if (scope === EMPTY) return 'absent';
  const takers = study.takers(place, entry.asked === entry.set ? entry.box! : entry.asked);
  const isReached = (region: Node): boolean =>
    search(space, space.and(entry.asked, region), takers).point !== undefined;
  return isReached(space.and(scope, place.among ?? FULL)) || isReached(beyondScope(place, offered, scope))
    ? 'reached'
    : 'shadowed';
}

function strayKind({ state, out }: Example): string {
  if (state !== undefined && state !== 'new') return `${state} packets`;
  return out === undefined ? 'invalid or unusual packets' : 'packets that leave by an unexpected interface';
}

/** Which rules take the packets of these entries, none of which is reached. */
export function describeShadow(places: readonly Place[]): Details {
  const related = new Related();
  const outcomes = { same: false, other: false };
  let [example, exception]: (Example | null | undefined)[] = [];
  for (const place of places) {
    const { study, entry } = place;
    const { space, examples, universe } = study;
    const offered = study.offered(place);
    const scope = study.scopeOf(entry, offered);
    let left = space.and(offered, space.meets(offered, universe.opening) ? universe.opening : scope);
    const exits: Entry[] = [];
    for (let exit = entry.exit; exit; exit = exit.exit) exits.push(exit);
    const outcome = outcomeOf(entry);

    // What a `return` takes is in no later entry of its list, so it loses nothing by coming last.
    for (const taker of [...study.takers(place, left), ...exits.reverse()]) {
      if (left === EMPTY || (related.more && outcomes.other)) break;
      if (!space.meets(left, taker.set)) continue;
      const differs = outcomeOf(taker) !== outcome;
      if (!example || (differs && !outcomes.other)) example = examples.of(space.and(left, taker.set));
      outcomes[differs ? 'other' : 'same'] = true;
      related.add(taker.rule.origin);
      left = space.minus(left, taker.set);
    }
    const takers = study.takers(place, entry.asked);
    const stray = space.and(entry.asked, universe.real);
    if (!exception && search(space, stray, takers).point) exception = examples.of(stray, takers);
  }

  const action = !outcomes.other
    ? 'the same action'
    : outcomes.same
      ? 'another action for some of its packets'
      : 'another action';
  const proviso = exception ? `; only ${strayKind(exception)} get to it` : '';
  return {
    severity: 'warning',
    text: `is shadowed by ${related.names}${related.size > 1 ? ' together' : ''}, with ${action}${proviso}`,
    related,
    example,
    actionDiffers: outcomes.other,
    ...(exception && { exception }),
  };
}
