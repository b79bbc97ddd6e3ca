import type { Cluster, Firewall } from '../../../model/firewall.js';
import type { Host, Interface, Policy, PolicyObject, Reference } from '../../../model/objects.js';
import type { RuleSet } from '../../../model/rules.js';
import { LISTS } from '../layer-content.js';
import { nameProblem, type Space } from '../names.js';
import { UniqueNames } from './unique-names.js';

export type Owner = Firewall | Cluster;

/** Where a rule set goes: under one of its owner's own keys, or by name. */
export interface RuleSetPlace {
  readonly owner: Owner;
  readonly name: string;
  readonly key?: 'rules' | 'nat';
}

/** What everything is called in YAML, where names must be unique and must not read as something else. */
export class Naming {
  readonly interfaces = new Map<string, { readonly machine: Host | Owner; readonly key: string }>();
  readonly ruleSets = new Map<string, RuleSetPlace>();
  private readonly names = new Map<string, string>();
  private readonly spaces = new Map<Space, UniqueNames>();
  private readonly spellings = new Set<string>();

  constructor(private readonly policy: Policy) {
    const owners = [...policy.firewalls, ...policy.clusters];
    // Agents know their firewall by name, so these come first and stay as they are.
    for (const owner of owners) this.names.set(`address:${owner.id}`, this.take('address', owner.name));
    const hosts = [...policy.objects.values()].filter((object) => object.kind === 'host');
    for (const machine of [...owners, ...hosts]) this.nameInterfaces(machine, machine.interfaces, new UniqueNames());
    for (const owner of owners) this.placeRuleSets(owner);
  }

  of(space: Space, { id, name, kind }: Pick<PolicyObject, 'id' | 'name' | 'kind'>): string {
    let chosen = this.names.get(`${space}:${id}`);
    if (chosen === undefined) {
      const fits = (each: string): boolean => !nameProblem(space, each) && !/\.(address|network)$/.test(each);
      const wanted = [name.trim(), `${name.trim()} (${kind})`].find(fits) ?? `(${name.trim() || kind})`;
      this.names.set(`${space}:${id}`, (chosen = this.take(space, wanted)));
    }
    return chosen;
  }

  /** Keeps a built-in name free, unless the policy already has one like it. */
  reserve(space: Space, name: string): boolean {
    if (this.spellings.has(`${space}:${name}`)) return false;
    this.take(space, name);
    return true;
  }

  private take(space: Space, wanted: string): string {
    const names = this.spaces.get(space) ?? new UniqueNames();
    this.spaces.set(space, names);
    this.spellings.add(`${space}:${wanted.toLowerCase()}`);
    return names.take(wanted);
  }

  private nameInterfaces(machine: Host | Owner, references: readonly Reference[], keys: UniqueNames): void {
    for (const { id } of references) {
      const object = this.policy.objects.get(id) as Interface | undefined;
      const name = object?.name.trim() ?? '';
      this.interfaces.set(id, { machine, key: keys.take(/^(any$|not\s|<<$|$)/i.test(name) ? `(${name})` : name) });
      if (object?.kind === 'interface') this.nameInterfaces(machine, object.subInterfaces, keys);
    }
  }

  private placeRuleSets(owner: Owner): void {
    for (const key of ['rules', 'nat'] as const) {
      const { kind, name } = LISTS[key];
      const names = new UniqueNames();
      const ofKind = owner.ruleSets.filter((ruleSet) => ruleSet.kind === kind);
      const first = ofKind.find(({ top }) => top);
      const direct = first?.name === name && isOrdinary(first, owner) ? first : undefined;
      if (direct) this.ruleSets.set(direct.id, { owner, name: names.take(name), key });
      for (const { id, name: own } of ofKind) {
        if (id !== direct?.id) this.ruleSets.set(id, { owner, name: names.take(own.trim().replace(/^(<<)?$/, kind)) });
      }
    }
  }
}

/** The families of a firewall's own lists: those of its first policy. */
export function usualFamilies({ ruleSets }: Owner): RuleSet['families'] {
  return ruleSets.find(({ kind, top }) => kind === 'policy' && top)?.families ?? [4];
}

function isOrdinary(ruleSet: RuleSet, owner: Owner): boolean {
  return (
    ruleSet.families.join() === usualFamilies(owner).join() &&
    ruleSet.comment.trim() === '' &&
    !(ruleSet.kind === 'policy' && ruleSet.markingOnly) &&
    !ruleSet.diagnostics.some(({ severity }) => severity === 'error')
  );
}
