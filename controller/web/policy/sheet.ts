import { createContext, useContext } from 'react';
import type { Finding } from '../../../compiler/index.js';
import type { ActivitySeries, AutomaticRule, GridRule, GridRuleSet, GridView } from '../../api.js';
import { setParams } from '../ui/links.js';
import type { Objects } from './objects.js';

/** One firewall's policy in one revision. */
export interface Sheet {
  readonly revision: number;
  readonly grid: GridView;
  readonly objects: Objects;
  /** By the id of their rule or object. */
  readonly findings: ReadonlyMap<string, Finding[]>;
  readonly showValues: boolean;
}

/** By rule id, with rates for values. Absent while it is not known. It changes often, so it stands apart from the sheet. */
export type Hits = ReadonlyMap<string, ActivitySeries> | undefined;

export const SheetContext = createContext<Sheet | undefined>(undefined);
export const HitsContext = createContext<Hits>(undefined);
export const useSheet = (): Sheet => useContext(SheetContext)!;

export const HIT_MINUTES = 20;

export const GRIDS = { policy: 'Rules', nat: 'NAT', routing: 'Routes' } as const;
export const KINDS = Object.keys(GRIDS) as GridRuleSet['kind'][];

/** A row of the grid. One with no rule is the heading of its rule set. */
export interface Line {
  readonly key: string;
  readonly ruleSet?: GridRuleSet;
  readonly rule?: GridRule;
}

function automaticLine({ id, name, action }: AutomaticRule): Line {
  const blank = { position: -1, comment: '', disabled: false, fields: {}, options: [], file: '', line: 0 };
  return { key: id, rule: { ...blank, id, name: name.replace(/\bipv(\d)/, 'IPv$1'), action, direction: 'both' } };
}

/** In the order in which a packet meets them, then the rule sets that only branches lead to. */
export function linesOf({ ruleSets, automatic }: GridView, kind: GridRuleSet['kind']): Line[] {
  const sets = ruleSets.filter((each) => each.kind === kind && each.rules.length > 0);
  const keys = new Set<string>();
  const lines = (ruleSet: GridRuleSet): Line[] => [
    { key: `set ${ruleSet.id}`, ruleSet },
    ...ruleSet.rules.map((rule) => {
      // A policy that does not compile may have two rules with one id.
      const key = keys.has(rule.id) ? `${rule.id} ${ruleSet.id} ${rule.position}` : rule.id;
      keys.add(key);
      return { key, ruleSet, rule };
    }),
  ];
  const added = kind === 'policy' ? automatic : [];
  return [
    ...added.filter(({ last }) => !last).map(automaticLine),
    ...sets.filter(({ top }) => top).flatMap(lines),
    ...added.filter(({ last }) => last).map(automaticLine),
    ...sets.filter(({ top }) => !top).flatMap(lines),
  ];
}

export function openObject(object: string): void {
  setParams({ object, rule: '' }, 'step');
}

export function openRule(rule: string): void {
  setParams({ rule, object: '' }, 'step');
}

export function closePanel(): void {
  setParams({ rule: '', object: '' });
}
