import type { Rule } from '../../resolve/resolved.js';
import { DecisionList, remainder, search } from '../sets/decision-list.js';
import { EMPTY, type Node } from '../sets/nodes.js';
import type { Space } from '../sets/space.js';
import { flatten, type Entry } from '../walk/flatten.js';
import { keyOf } from '../walk/key.js';
import { outcomeOf, withOneOutcomeEach } from '../walk/outcomes.js';
import { changesMarks } from '../walk/view.js';
import type { Related } from './finding.js';
import { isOwnWork, type Place } from './study.js';

/** What a rule does that someone would miss. Every rule has a counter, but only Accounting is there for it. */
function tracesOf({ origin, effects, action }: Rule): string {
  const kept = effects.filter(({ kind }) => kind !== 'count');
  const counts = origin.action === 'accounting' && kept.length < effects.length;
  const custom = action.kind === 'custom' ? [action] : [];
  return counts || kept.length + custom.length > 0 ? keyOf([counts ? origin.id : '', ...kept, ...custom]) : '';
}

const deeds = new WeakMap<Rule, string>();

/** Empty for an entry that does nothing but lead on. */
function deedOf(entry: Entry): string {
  let deed = deeds.get(entry.rule);
  if (deed === undefined) deeds.set(entry.rule, (deed = (entry.ends ? outcomeOf(entry) : '') + tracesOf(entry.rule)));
  return deed;
}

function isLimited({ asked, set }: Entry): boolean {
  return asked !== set;
}

function isWithin(entry: Entry | undefined, id: string): boolean {
  return entry !== undefined && (entry.rule.origin.id === id || isWithin(entry.caller, id));
}

/**
 * True if every packet of the region fares the same without this entry's rule, and without all that it branches to.
 * `heirs` hears of the rules that then decide.
 */
export function isRemovable(place: Place, region: Node, heirs: Related): boolean {
  const { walk, index, entry } = place;
  const { kind } = entry.rule.action;
  if (kind === 'return' || kind === 'goto') return isExitRemovable(place, region);
  const { id } = entry.rule.origin;
  const { items } = walk.list;
  for (let at = index; at === index || (kind === 'branch' && isWithin(items[at]?.caller, id)); at++) {
    if (!changesNothing(walk.list, at, region, (other) => isWithin(other, id), heirs)) return false;
  }
  return true;
}

/** Whether the packets that reach an entry would be treated alike by what follows it, were some entries gone. */
function changesNothing(
  list: DecisionList<Entry>,
  index: number,
  region: Node,
  isGone: (entry: Entry) => boolean,
  heirs?: Related,
): boolean {
  const { space, items } = list;
  const entry = items[index]!;
  const deed = deedOf(entry);
  if (deed === '' || entry.set === EMPTY) return true;
  const all = space.and(entry.set, region);
  const takers = list.takers(entry.box!, index);
  const { point } = search(space, all, takers);
  if (!point) return true;
  if (!entry.ends || entry.rule.effects.some(changesMarks)) return false;

  const later = list.near(entry.box!, index + 1).map((at) => items[at]!);
  const matters = (other: Entry): boolean => (other.ends || deedOf(other) !== '' || isLimited(other)) && !isGone(other);
  // More packets for a later limit would leave less of it for others.
  const differs = (other: Entry): boolean => deedOf(other) !== deed || isLimited(other);
  const next = later.find((other) => space.has(other.asked, point) && matters(other));
  if (next && differs(next)) return false;

  let left = all;
  const earlier = takers.length;
  for (const other of later.filter(matters)) {
    if (differs(other) && space.meets(left, other.asked)) {
      const found = search(space, space.and(left, other.asked), takers);
      if (found.point) return false;
      left = remainder(space, left, found.used);
    }
    if (other.ends) takers.push(other);
    if (other.ends && space.within(left, other.set)) break;
  }
  if (heirs) nameHeirs(space, all, takers, earlier, heirs);
  return true;
}

function nameHeirs(space: Space, left: Node, takers: readonly Entry[], earlier: number, heirs: Related): void {
  const before = takers.slice(0, earlier);
  while (!heirs.more) {
    const { point, used } = search(space, left, before);
    const heir = point && takers.find(({ set }) => space.has(set, point));
    if (!heir) return;
    heirs.add(heir.rule.origin);
    left = remainder(space, left, [heir, ...used]);
  }
}

/** Without a `return`, its packets meet the rest of its list. That must do to them what happens anyway. */
function isExitRemovable({ study, walk, index, entry }: Place, region: Node): boolean {
  const { space, journey } = study;
  const { items } = walk.list;
  if (!walk.list.witness(index, region).point) return true;
  // The rest of the list is walked with the stage's first marks, which must then be the only ones.
  if (
    entry.rule.action.kind === 'goto' ||
    deedOf(entry) !== '' ||
    items.some(({ rule }) => rule.effects.some(changesMarks))
  )
    return false;

  const { lists } = journey.firewall.families[space.family]!;
  const callerAction = entry.caller?.rule.action;
  const rules = lists.get(callerAction && 'list' in callerAction ? callerAction.list : walk.stage)!;
  const rest = rules.slice(rules.indexOf(entry.rule) + 1).filter(isOwnWork);
  const met = flatten(lists, rest, walk.view, entry.set)
    .entries.filter(({ asked }) => asked !== EMPTY)
    .flatMap((each) => withOneOutcomeEach(space, each));
  const list = new DecisionList(space, items.toSpliced(index + 1, 0, ...met));
  const added = new Set(met);
  return met.every(
    (each, n) =>
      !(isLimited(each) && list.witness(index + 1 + n, region).point) &&
      changesNothing(list, index + 1 + n, region, (other) => added.has(other)),
  );
}
