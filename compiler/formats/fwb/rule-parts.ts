import { PolicyError } from '../../diagnostic.js';
import type { Reference } from '../../model/objects.js';
import type { Field, RuleBase } from '../../model/rules.js';
import type { XmlElement } from '../xml.js';
import { Attributes, childrenOf, idOf, referenceTo, type Options } from './values.js';

/** The ids of "any address", "any service" and "any time", the same in every file whether it defines them or not. */
export const ANY_IDS = ['sysid0', 'sysid1', 'sysid2'];

/** What a rule's meaning depends on, beyond its own element. */
export interface RuleContext {
  readonly version: readonly number[];
  readonly platform: string;
  readonly firewallOptions: Options;
  /** The firewall's rule sets by name, which is how older files name a branch. */
  readonly ruleSetIds: ReadonlyMap<string, string>;
}

export function isBefore(version: readonly number[], other: readonly number[]): boolean {
  const differing = other.findIndex((part, index) => part !== (version[index] ?? 0));
  return differing >= 0 && (version[differing] ?? 0) < (other[differing] ?? 0);
}

export function readRuleBase(element: XmlElement, position: number): RuleBase {
  const { comment = '' } = element.attributes;
  return { id: idOf(element), position, comment, disabled: new Attributes(element).flag('disabled'), at: element.at };
}

/** A misspelt, repeated or missing field would otherwise read as "any". */
export function checkFields(rule: XmlElement, required: readonly string[], optional: readonly string[]): void {
  const seen = new Set<string>();
  for (const { tag, at } of rule.children) {
    if (!required.includes(tag) && !optional.includes(tag))
      throw new PolicyError(at, `<${tag}> is no part of a ${rule.tag}`);
    if (seen.has(tag)) throw new PolicyError(at, `<${tag}> appears twice`);
    seen.add(tag);
  }
  for (const tag of required) {
    const [field] = childrenOf(rule, tag);
    if (!field?.children.length) throw new PolicyError((field ?? rule).at, `<${tag}> is missing or empty`);
  }
}

export function readField(rule: XmlElement, tag: string): Field | undefined {
  const field = rule.children.find((child) => child.tag === tag);
  if (!field) return undefined;
  const stray = Object.keys(field.attributes).find((name) => name !== 'neg' && !name.startsWith('xmlns'));
  if (stray) throw new PolicyError(field.at, `<${tag}> has no attribute "${stray}"`);
  if (tag === 'Srv' && field.children.length === 0) throw new PolicyError(field.at, '<Srv> is empty');
  const negated = new Attributes(field).flag('neg');
  const objects = field.children.map(referenceTo);
  const isAny = objects.length === 0 || (!negated && objects.every(({ id }) => ANY_IDS.includes(id)));
  return isAny ? undefined : { negated, objects };
}

export function readBranch(rule: XmlElement, options: Options, { ruleSetIds }: RuleContext): Reference {
  const [nested] = childrenOf(rule, 'Policy', 'NAT');
  const byName = ruleSetIds.get(options.text('branch_name'));
  const reference =
    (nested && referenceTo(nested)) ??
    options.reference('branch_id') ??
    (byName ? { id: byName, at: rule.at } : undefined);
  if (!reference) throw new PolicyError(rule.at, 'the branch names no rule set of this firewall');
  return reference;
}
