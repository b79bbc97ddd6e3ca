import { addTo } from '../collections.js';
import type { Policy } from '../model/objects.js';
import type { Origin, ResolvedFirewall } from '../resolve/resolved.js';

/** A firewall to analyse. With its policy, results use the names of that policy's objects. */
export interface Subject {
  readonly firewall: ResolvedFirewall;
  readonly policy?: Policy;
}

/** A rule, as results name it. */
export interface RuleReference {
  readonly id: string;
  readonly ruleSet: string;
  /** -1 for a rule that an option adds, and for the default. */
  readonly position: number;
  readonly action: string;
  readonly comment: string;
  readonly file: string;
  readonly line: number;
}

export function referenceTo({ id, ruleSet, position, action, comment, at }: Origin): RuleReference {
  return { id, ruleSet, position, action, comment, file: at.file, line: at.line };
}

export function distinctRules(origins: readonly Origin[]): RuleReference[] {
  return [...new Map(origins.map((origin) => [origin.id, origin])).values()].map(referenceTo);
}

/** Such as `Policy rules 3, 4 and 7, and the default`. */
export function nameRules(rules: readonly RuleReference[], more = false): string {
  const groups = new Map<string, number[]>();
  const automatic: string[] = [];
  for (const { id, ruleSet, position, comment } of rules) {
    if (position >= 0) addTo(groups, ruleSet, position);
    else automatic.push(id === 'glacis:default' ? 'the default' : `the automatic rule "${comment}"`);
  }
  const list = (items: readonly (string | number)[]): string =>
    items.length > 1 && !more ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join(', ');
  const written = [...groups].map(([name, all]) => `${name} rule${all.length > 1 ? 's' : ''} ${list(all)}`);
  return list([...written, ...automatic]) + (more ? ' and others' : '');
}

/** The wildcard alone is every interface that the host has. */
export function addressOf(device: string): string {
  return device === '*' ? 'an address of the firewall' : `the address of ${device}`;
}
