import { FAMILIES } from '../../model/ip.js';
import type { Budget } from '../sets/algebra.js';
import { remainder } from '../sets/decision-list.js';
import { findDisagreements } from '../sets/disagreements.js';
import { EMPTY, type Node } from '../sets/nodes.js';
import type { Subject } from '../subject.js';
import {
  allowances,
  isRecord,
  routes,
  sideEffects,
  translations,
  type Aspect,
  type Deed,
  type Effects,
} from './aspects.js';
import { CHANGE_KINDS, type Change, type ChangeKind, type FirewallDiff } from './change.js';
import { Comparison, nameOf, passes } from './comparison.js';
import { diffSettings } from './settings.js';

const DEFAULT_CHANGE_LIMIT = 100;

export interface DiffOptions extends Budget {
  /** The most changes of each kind to give. */
  readonly limit?: number;
}

/** Collects changes, up to a limit for each kind. */
class Changes {
  private readonly byKind = new Map<ChangeKind, Change[]>(CHANGE_KINDS.map((kind) => [kind, []]));
  readonly truncated = new Set<ChangeKind>();

  constructor(private readonly limit: number) {}

  wants(kind: ChangeKind): boolean {
    return !this.truncated.has(kind);
  }

  add(change: Change | undefined): void {
    const list = change && this.byKind.get(change.kind);
    if (!list) return;
    if (list.length < this.limit) list.push(change);
    else this.truncated.add(change.kind);
  }

  get all(): Change[] {
    return [...this.byKind.values()].flat();
  }

  get altersFate(): boolean {
    return this.all.some(({ kind }) => kind !== 'recorded');
  }
}

/** The traffic whose treatment changes, or the proof that there is none. Throws `AnalysisLimitError` past the budget. */
export function diffFirewalls(before: Subject, after: Subject, options: DiffOptions = {}): FirewallDiff {
  const limit = Math.max(1, options.limit ?? DEFAULT_CHANGE_LIMIT);
  const [real, unlisted] = [new Changes(limit), new Changes(limit)];
  for (const family of FAMILIES) {
    const comparison = new Comparison(before, after, family, options);
    const { space, universe } = comparison;
    compare(comparison, universe.real, real);
    if (!real.altersFate) compare(comparison, space.minus(universe.possible, universe.real), unlisted);
  }
  const settings = diffSettings(before.firewall, after.firewall);
  const equal = !real.altersFate && settings.added.length + settings.removed.length === 0;
  return {
    equal,
    identical: equal && real.all.length + unlisted.all.length === 0,
    changes: real.all,
    unlisted: real.altersFate ? [] : unlisted.all.filter(({ kind }) => kind !== 'recorded'),
    truncated: [...real.truncated],
    settings,
  };
}

function compare(comparison: Comparison, region: Node, changes: Changes): void {
  const { space, journeys, verdicts } = comparison;
  const kindOf = (one: Deed, other: Deed): ChangeKind =>
    passes(other) ? 'allowed' : passes(one) ? 'blocked' : 'refused';
  findDisagreements(...verdicts, {
    region,
    nameOf,
    differ: (one, other) => one.does !== other.does && changes.wants(kindOf(one, other)),
    found: ({ one, other, region: shared, takers }) =>
      changes.add(comparison.change(kindOf(one, other), one, other, shared, takers)),
  });

  const ofPassing = (kind: ChangeKind, [old, now]: Aspect[]): void =>
    findDisagreements(old!, now!, {
      region,
      nameOf,
      differ: (one, other) => one.does !== other.does && changes.wants(kind),
      found: ({ one, other, region: shared, takers }) =>
        changes.add(comparison.changeOfPassing(kind, one, other, remainder(space, shared, takers))),
    });
  for (const end of ['destination', 'source'] as const)
    ofPassing(
      'translated',
      journeys.map((journey) => translations(journey, end)),
    );
  ofPassing('handled', journeys.map(routes));
  compareMarks(comparison, region, changes);
  const effects = [sideEffects(journeys[0]), sideEffects(journeys[1])] as const;
  compareEffects(comparison, effects, new Set(effects.flatMap(({ all }) => [...all])), region, changes);
  if (changes.altersFate) return;
  const limits = [allowances(journeys[0]), allowances(journeys[1])] as const;
  compareEffects(
    comparison,
    limits,
    [...limits[0].all].filter((limit) => limits[1].all.has(limit)),
    region,
    changes,
  );
}

function compareMarks(comparison: Comparison, region: Node, changes: Changes): void {
  const { space, journeys } = comparison;
  const routeBits = journeys
    .flatMap(({ firewall }) => firewall.host.markRoutes)
    .reduce((bits, { mask }) => bits | mask, 0);
  for (const field of ['mark', 'connectionMark'] as const) {
    const [old, now] = [journeys[0].last[field], journeys[1].last[field]];
    const differing = old.map((bit, n) =>
      field === 'mark' && (routeBits >>> n) & 1 ? EMPTY : space.choose(bit, space.not(now[n]!), now[n]!),
    );
    const set = space.and(region, space.any(differing));
    const noun = field === 'mark' ? 'mark' : 'connection mark';
    const [one, other] = [`one ${noun}`, `another ${noun}`].map((does) => ({ set, ends: true, does })) as [Deed, Deed];
    if (set !== EMPTY) changes.add(comparison.changeOfPassing('handled', one, other, set));
  }
}

function compareEffects(
  comparison: Comparison,
  [old, now]: readonly [Effects, Effects],
  effects: Iterable<string>,
  region: Node,
  changes: Changes,
): void {
  for (const effect of effects) {
    const kind = isRecord(effect) ? 'recorded' : 'handled';
    const [before, after] = [old.aspect(effect), now.aspect(effect)];
    // Starting from the rules that have the effect, the work grows with their number alone.
    for (const isLost of [true, false]) {
      findDisagreements(isLost ? before : after, isLost ? after : before, {
        region,
        nameOf,
        about: ({ does }) => does === effect,
        // A change of verdict has been reported as such.
        differ: (one, other) =>
          other.does !== effect && changes.wants(kind) && (one.verdict ?? other.verdict) === other.verdict,
        found: ({ one, other, region: shared, takers }) =>
          changes.add(comparison.change(kind, isLost ? one : other, isLost ? other : one, shared, takers)),
      });
    }
  }
}
