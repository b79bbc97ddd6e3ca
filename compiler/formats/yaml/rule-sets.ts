import { hash } from 'node:crypto';
import { Diagnostics, PolicyError } from '../../diagnostic.js';
import { FAMILIES } from '../../model/ip.js';
import type { Named } from '../../model/objects.js';
import type { MarkingStage, RuleBase, RuleSet } from '../../model/rules.js';
import type { Context } from './context.js';
import { Keys, oneOrMore, parsed, sequence, text } from './keys.js';
import { readNatRule, readPolicyRule, readRoute } from './rules.js';
import { family } from './services.js';
import { canonical, type Node } from './tree.js';

/** These say nothing of which packets a rule takes, or what it decides. */
const NOT_IDENTITY = ['comment', 'disabled', 'waive', 'log'];

const identifier = parsed('text that does not start with "glacis:"', (written) =>
  written === '' || written.startsWith('glacis:') ? undefined : written,
);

/** A rule set in its short form, a list of rules, or in its long one. What is wrong with it stays with it. */
export function readRuleSet(
  context: Context,
  kind: RuleSet['kind'],
  named: Named,
  node: Node,
  { top = false, stage, owned = true }: { top?: boolean; stage?: MarkingStage; owned?: boolean } = {},
): RuleSet {
  const diagnostics = new Diagnostics();
  const settings = diagnostics.attempt(() => {
    if (top || node.kind !== 'map') return { items: sequence(node, `"${named.name}"`) };
    const keys = new Keys(kind === 'nat' ? 'natSet' : 'ruleSet', node, 'a rule set');
    if (!owned) keys.refuse(['top'], 'belongs in a rule set of a firewall or template');
    const only = keys.get('family', family);
    if (keys.has('fault')) diagnostics.add('error', keys.at, keys.need('fault', text));
    return {
      items: keys.get('rules', sequence) ?? [],
      comment: keys.text('comment'),
      waive: keys.get('waive', oneOrMore(text)),
      top: keys.flag('top'),
      families: only ? [only] : FAMILIES,
      markingOnly: (keys as Keys<'ruleSet'>).flag('marking-only'),
    };
  });
  const { items = [], ...chosen } = settings ?? {};
  const common = { ...named, top, families: FAMILIES, markingOnly: false, stage, ...chosen };

  const each = <S extends 'rule' | 'natRule' | 'route', Rule>(
    shape: S,
    read: (context: Context, keys: Keys<S>, base: RuleBase) => Rule,
  ): { rules: Rule[]; diagnostics: RuleSet['diagnostics'] } => {
    const unnamed = new Map<string, number>();
    const rules = items.flatMap((item, position) => {
      const readOne = (): Rule => {
        if (item.kind === 'empty') throw new PolicyError(item.at, 'the rule is empty');
        const keys = new Keys(shape, item, 'a rule');
        return read(
          context,
          keys,
          readBase(keys as Keys<'route'>, position, () => derivedId(named, item, unnamed)),
        );
      };
      return diagnostics.attempt(readOne, `rule ${position}`) ?? [];
    });
    // A "fault" key is a mark that conversion left; it concerns only the firewalls that use this rule set.
    const isMark = (line: number): boolean => node.kind === 'map' && node.entries.has('fault') && line === node.at.line;
    for (const found of diagnostics.all)
      if (!isMark(found.line)) context.names.faults.add('error', found, found.message);
    return { rules, diagnostics: diagnostics.all };
  };
  if (kind === 'policy') return { kind, ...common, ...each('rule', readPolicyRule) };
  if (kind === 'nat') return { kind, ...common, ...each('natRule', readNatRule) };
  return { kind, ...common, ...each('route', readRoute) };
}

function readBase(keys: Keys<'route'>, position: number, derived: () => string): RuleBase {
  const name = keys.get('name', identifier);
  return {
    id: keys.get('id', identifier) ?? name ?? derived(),
    position,
    name,
    waive: keys.get('waive', oneOrMore(text)),
    comment: keys.text('comment'),
    disabled: keys.flag('disabled'),
    at: keys.at,
  };
}

/** A rule with no name is known by what it says, so that moving it, or editing a group that it uses, keeps its counters. */
function derivedId(ruleSet: Named, rule: Node, seen: Map<string, number>): string {
  const content = `${ruleSet.id}\n${canonical(rule, NOT_IDENTITY)}`;
  const id = `r-${hash('sha256', content).slice(0, 12)}`;
  const copies = (seen.get(id) ?? 0) + 1;
  seen.set(id, copies);
  return copies === 1 ? id : `${id}-${copies}`;
}
