import type { Named } from '../../model/objects.js';
import type { MarkingStage, RuleSet } from '../../model/rules.js';
import type { Context } from './context.js';
import { MARKING } from './form.js';
import { entriesOf, Keys } from './keys.js';
import type { Layer } from './layers.js';
import { idOf, type Space } from './names.js';
import { defineObject, SECTIONS } from './objects.js';
import { readRuleSet } from './rule-sets.js';
import type { Entry } from './tree.js';

export const RULE_SET_SECTIONS = {
  'rule-sets': { kind: 'policy', space: 'rule-set' },
  'nat-sets': { kind: 'nat', space: 'nat-set' },
} as const;

/** The lists that a layer has directly, and what a firewall's own are called. */
export const LISTS = {
  before: { kind: 'policy', name: 'Before' },
  rules: { kind: 'policy', name: 'Policy' },
  after: { kind: 'policy', name: 'After' },
  nat: { kind: 'nat', name: 'NAT' },
  routes: { kind: 'routing', name: 'Routing' },
} as const;

/** A layer's rules and definitions. They are read once, however many firewalls share them. */
export interface LayerContent {
  readonly lists: Partial<Record<keyof typeof LISTS, RuleSet>>;
  readonly marking: readonly RuleSet[];
  readonly named: readonly RuleSet[];
  readonly bindings: ReadonlyMap<string, string>;
}

export function readLayerContent(context: Context, { name: owner, isTemplate, keys, faults }: Layer): LayerContent {
  const { names } = context;
  const bindings = new Map<string, string>();
  const section = (key: keyof typeof SECTIONS | keyof typeof RULE_SET_SECTIONS): [string, Entry][] => [
    ...(faults.attempt(() => keys.get(key, entriesOf)) ?? []),
  ];
  const bind = (space: Space, name: string, id: string): void => {
    bindings.set(idOf(space, name), id);
    names.late.add(idOf(space, name));
  };
  // Another firewall can name a firewall's rule set, as OWNER.NAME.
  const ruleSetOf = (
    kind: RuleSet['kind'],
    name: string,
    { at, value }: Entry,
    how: { top?: boolean; stage?: MarkingStage },
  ): RuleSet => {
    const space = kind === 'policy' ? 'rule-set' : kind === 'nat' ? 'nat-set' : 'routes';
    const named: Named = { id: `${isTemplate ? 'template:' : ''}${space}:${owner}.${name}`, name, comment: '', at };
    const ruleSet = readRuleSet(context, kind, named, value, how);
    names.add(ruleSet);
    return ruleSet;
  };

  for (const [key, category] of Object.entries(SECTIONS)) {
    for (const [name, entry] of section(key as keyof typeof SECTIONS)) {
      const id = `${isTemplate ? 'template' : 'local'}:${category}:${JSON.stringify(owner)}.${name}`;
      defineObject(context, category, id, name, entry);
      bind(category, name, id);
    }
  }
  const lists = Object.entries(LISTS).flatMap(([key, { kind, name }]) => {
    const entry = keys.entries.get(key);
    return entry ? [[key, ruleSetOf(kind, isTemplate ? `${owner}.${name}` : name, entry, { top: true })] as const] : [];
  });
  const stages = faults.attempt(() => keys.get('marking', (node, what) => new Keys('marking', node, what)));
  const marking = Object.entries(MARKING).flatMap(([key, stage]) => {
    const entry = stages?.entries.get(key);
    return entry ? [ruleSetOf('policy', isTemplate ? `${owner}.${key}` : key, entry, { top: true, stage })] : [];
  });
  const named = Object.entries(RULE_SET_SECTIONS).flatMap(([key, { kind, space }]) =>
    section(key as keyof typeof RULE_SET_SECTIONS).map(([name, entry]) => {
      const ruleSet = ruleSetOf(kind, name, entry, {});
      bind(space, name, ruleSet.id);
      return ruleSet;
    }),
  );
  return { lists: Object.fromEntries(lists), marking, named, bindings };
}
