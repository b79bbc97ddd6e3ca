// A plan for more firewalls than anyone would read one by one, for the console and the command line alike.
import { CHANGE_KINDS, type ChangeKind } from '../compiler/analysis/diff/change.js';
import { groupedBy } from '../compiler/collections.js';
import type { Choice, Traffic } from '../compiler/index.js';
import { plural, someOf } from '../compiler/wording.js';
import type { PlanGroup } from './api.js';

/** A plan with more groups than this is summed up. */
export const FEW_GROUPS = 5;
const NAMES = 3;

/** One kind of change to one service, wherever it happens. */
export interface Theme {
  readonly key: string;
  readonly kind: ChangeKind;
  readonly service: string;
  readonly from: string;
  readonly to: string;
  readonly groups: readonly PlanGroup[];
}

export const countFirewalls = (groups: readonly PlanGroup[]): number =>
  groups.reduce((sum, { firewalls }) => sum + firewalls.length, 0);

/** What a summary of the traffic would hide, the gravest first. */
export const CONCERNS = {
  'locked-out': ({ access }) => access?.verdict === 'locked-out',
  failed: ({ outcome }) => outcome === 'failed',
  conditional: ({ access }) => access?.verdict === 'conditional',
  warned: ({ findings, diagnostics }) => [...findings, ...diagnostics].some(({ severity }) => severity === 'warning'),
  remarked: ({ notes }) => notes.length > 0,
  unsummed: ({ diff }) =>
    diff !== null && [diff.truncated, diff.unlisted, diff.settings.added, diff.settings.removed].flat().length > 0,
} satisfies Record<string, (group: PlanGroup) => boolean>;

export type Concern = keyof typeof CONCERNS;

/** What needs a look comes first. */
export function byUrgency(groups: readonly PlanGroup[]): PlanGroup[] {
  const tests = [...Object.values(CONCERNS), ({ outcome }: PlanGroup) => outcome === 'changed'];
  const ranks = groupedBy(groups, (group) => [tests.findIndex((test) => test(group))]);
  return [...tests.keys(), -1].flatMap((rank) => ranks.get(rank) ?? []);
}

function choiceText({ of, except }: Choice, any: string): string {
  return (someOf(of, NAMES) || any) + (except.length > 0 ? ` except ${someOf(except, NAMES)}` : '');
}

function sourceText({ sentBy, from }: Traffic): string {
  return choiceText(from, sentBy === 'firewall' ? 'the firewall itself' : 'anywhere');
}

/** Traffic from or to anywhere is a theme of its own, and comes first: among a thousand others it would be missed. */
export function themesOf(groups: readonly PlanGroup[]): Theme[] {
  const flows = groups.flatMap((group) =>
    (group.diff?.changes ?? []).flatMap(({ kind, traffic }) =>
      traffic.map((each) => {
        const open = [each.sentBy !== 'firewall' && each.from.of.length === 0, each.to.of.length === 0];
        return { group, kind, traffic: each, open };
      }),
    ),
  );
  const themes = [...groupedBy(flows, ({ kind, traffic, open }) => [JSON.stringify([kind, traffic.service, open])])];
  const ranked = themes.map(([key, alike]) => {
    const { kind, traffic, open } = alike[0]!;
    const all = (text: (each: Traffic) => string): string => {
      const [first, ...others] = new Set(alike.map((flow) => text(flow.traffic)));
      // After an "except", "and more" would read as further exceptions.
      return others.length > 0 ? `${first} (or ${plural(others.length, 'other')})` : first!;
    };
    const theme: Theme = {
      ...{ key, kind, service: choiceText(traffic.service, 'any service') },
      ...{ from: all(sourceText), to: all(({ to }) => choiceText(to, 'anywhere')) },
      groups: [...new Set(alike.map(({ group }) => group))],
    };
    return { theme, rank: 2 * CHANGE_KINDS.indexOf(kind) + Number(!open[0]), size: countFirewalls(theme.groups) };
  });
  return ranked.sort((a, b) => a.rank - b.rank || b.size - a.size).map(({ theme }) => theme);
}
