import { hash } from 'node:crypto';
import { forEachTest, type RunTimeSet } from '../conditions/condition.js';
import { printable } from '../diagnostic.js';
import { type Family } from '../model/ip.js';
import type { Origin, ResolvedFirewall, Rule } from '../resolve/resolved.js';
import type { Counter, Lookup, Slot } from './artifact.js';

/** The firewalls of a fleet share most of their rules. */
const counterNames = new Map<string, string>();
const MOST_NAMES_KEPT = 50_000;

export function digest(text: string, digits: number): string {
  return hash('sha256', text).slice(0, digits);
}

export function counterName({ id }: Origin): string {
  if (counterNames.size >= MOST_NAMES_KEPT) counterNames.clear();
  let name = counterNames.get(id);
  if (name === undefined) counterNames.set(id, (name = `c_${digest(id, 16)}`));
  return name;
}

function forEachRule({ families }: ResolvedFirewall, visit: (rule: Rule, family: Family) => void): void {
  for (const { family, lists } of Object.values(families))
    for (const rules of lists.values()) for (const rule of rules) visit(rule, family);
}

/** One counter for each rule of the policy that counts, however many rules it became. */
export function listCounters(firewall: ResolvedFirewall): Counter[] {
  const origins = new Map<string, Origin>();
  forEachRule(firewall, ({ origin, effects }) => {
    if (effects.some(({ kind }) => kind === 'count') && !origins.has(origin.id)) origins.set(origin.id, origin);
  });
  return [...origins.values()].map((origin) => ({
    name: counterName(origin),
    ruleId: origin.id,
    ruleSet: origin.ruleSet,
    position: origin.position,
    action: origin.action,
    label: printable(origin.comment.trim().split(/\r?\n|\\n/, 1)[0] ?? '').slice(0, 200),
    accountingName: origin.accountingName ?? '',
  }));
}

export function listSlots(firewall: ResolvedFirewall, lookups: ReadonlyMap<string, Lookup[]> = new Map()): Slot[] {
  const uses = new Map<RunTimeSet, { families: Set<number>; blocks: boolean; permits: boolean }>();
  forEachRule(firewall, ({ match, action, effects }, family) => {
    const stops = action.kind === 'drop' || action.kind === 'reject';
    const passes = action.kind === 'accept' || action.kind === 'translate';
    const onlyWatches = action.kind === 'continue' && effects.every(({ kind }) => kind === 'count' || kind === 'log');
    const note = (condition: Rule['match']): void =>
      forEachTest(condition, (test, negated) => {
        if (test.kind !== 'set') return;
        const use = uses.get(test.set) ?? { families: new Set(), blocks: false, permits: false };
        use.families.add(family);
        use.blocks ||= !onlyWatches && !(negated ? stops : passes);
        use.permits ||= !onlyWatches && !(negated ? passes : stops);
        uses.set(test.set, use);
      });
    note(match);
    if (action.kind === 'translate') for (const { when } of action.sources) note(when);
  });
  return [...uses].map(([set, use]) => ({
    ...set,
    ...use,
    families: [...use.families],
    lookups: lookups.get(set.name) ?? [],
  }));
}
