import { createHash } from 'node:crypto';
import type { RunTimeSet } from '../conditions/condition.js';
import type { Diagnostics, SourcePosition } from '../diagnostic.js';
import type { FirewallOptions } from '../model/firewall.js';
import { isLoopback, type Family } from '../model/ip.js';
import { flatten, lookup, seenFrom } from '../model/lookup.js';
import type { Address, Category, Interface, Machine, Policy } from '../model/objects.js';
import { isBsd } from '../model/platforms.js';
import type { Field, RuleBase, RuleSet } from '../model/rules.js';
import type { Externals } from './externals.js';
import { SHARED_TAG_MASK, WHOLE_MARK } from './marks.js';
import { ruleSetsOf, type Unit } from './units.js';

/** An interface of the firewall, or one that it shares with the rest of its cluster. */
export interface OwnInterface {
  readonly object: Interface;
  /** Its name on this host. For a shared one, that is the name of the member's interface behind it. */
  readonly device: string;
  readonly addresses: readonly Address[];
  readonly loopback: boolean;
  readonly shared: boolean;
  /** The BSDs filter on a bridge's port as on any other interface. */
  readonly bridgePort: boolean;
}

/** Everything that resolving one firewall's rules needs to know. */
export class Scope {
  readonly policy: Policy;
  /** The firewall has the semantics `glacis`. */
  readonly plain: boolean;
  readonly options: FirewallOptions;
  readonly ruleSets: readonly RuleSet[];
  readonly interfaces: readonly OwnInterface[];
  readonly tagMask: number;
  /** Names the rule at hand in warnings. */
  subject = '';
  /** The rules met so far, by id. */
  readonly rulesById = new Map<string, RuleBase>();
  readonly tagNames = new Map<number, string>();
  private readonly sets = new Map<string, RunTimeSet>();

  constructor(
    policy: Policy,
    readonly unit: Unit,
    readonly target: string,
    readonly externals: Externals,
    readonly diagnostics: Diagnostics,
  ) {
    this.policy = seenFrom(policy, unit.firewall, unit.cluster);
    this.plain = unit.firewall.semantics === 'glacis';
    this.options = unit.firewall.options;
    this.ruleSets = ruleSetsOf(unit);
    this.interfaces = [unit.firewall, unit.cluster].flatMap((machine) =>
      (machine ? interfacesOf(policy, machine) : []).flatMap((object) => this.own(object, machine === unit.cluster)),
    );
    const routes = this.ruleSets.some(
      (set) => set.kind === 'policy' && set.rules.some((rule) => rule.route && !rule.disabled),
    );
    this.tagMask = routes || this.options.natOrder === 'before-policy' ? SHARED_TAG_MASK : WHOLE_MARK;
  }

  private own(object: Interface, shared: boolean): OwnInterface[] {
    const behind = object.failover ? this.memberBehind(object) : object;
    if (!behind) return [];
    const addresses = addressesOf(this.policy, object);
    const loopback = addresses.some(isLoopback) || object.name === 'lo';
    return [
      {
        object,
        device: behind.name,
        addresses,
        loopback,
        shared,
        bridgePort: object.bridgePort && !isBsd(this.target),
      },
    ];
  }

  /** This firewall's interface in a cluster interface's failover group. */
  memberBehind({ failover }: Interface): Interface | undefined {
    const members = failover?.members.map((reference) => lookup(this.policy, reference, 'interface'));
    return members?.find(({ host }) => host?.id === this.unit.firewall.id);
  }

  ownInterface(id: string | undefined): OwnInterface | undefined {
    return this.interfaces.find(({ object }) => object.id === id);
  }

  ownAddresses(family: Family): Address[] {
    return this.interfaces.flatMap(({ addresses }) => addresses.filter((address) => address.family === family));
  }

  warn(at: SourcePosition, message: string): void {
    this.diagnostics.add('warning', at, this.subject ? `${this.subject}: ${message}` : message);
  }

  /** The objects of a field, with groups opened. */
  leaves<C extends Category>(field: Field, category: C): ReturnType<typeof flatten<C>> {
    const at = field.objects[0]?.at;
    return flatten(this.policy, field.objects, category, (group) =>
      this.warn(at ?? group.at, `the group "${group.name}" is empty`),
    );
  }

  runTimeSet(wanted: Omit<RunTimeSet, 'name'>): RunTimeSet {
    const key = JSON.stringify([wanted.kind, wanted.source || [wanted.label], wanted.table]);
    let set = this.sets.get(key);
    if (!set) this.sets.set(key, (set = { ...wanted, name: slotName(wanted) }));
    return set;
  }
}

export function slotName({ kind, source, table }: Omit<RunTimeSet, 'name'>): string {
  const stem = source
    .toLowerCase()
    .replace(/.*\/(?=.)/s, '')
    .replace(/[^a-z\d]/g, '')
    .slice(0, 6);
  const hash = createHash('sha256').update(JSON.stringify([kind, source, table]));
  return `${kind[0]}${stem}_${hash.digest('hex').slice(0, 8)}`;
}

/** A machine's interfaces, each followed by its sub-interfaces. */
export function interfacesOf(policy: Policy, machine: Machine): Interface[] {
  return machine.interfaces.flatMap((reference) => withSubInterfaces(policy, lookup(policy, reference, 'interface')));
}

export function withSubInterfaces(policy: Policy, parent: Interface): Interface[] {
  return [
    parent,
    ...parent.subInterfaces.flatMap((reference) => withSubInterfaces(policy, lookup(policy, reference, 'interface'))),
  ];
}

/** An address that is left on a dynamic or unnumbered interface is stale. */
export function addressesOf(policy: Policy, object: Interface): Address[] {
  return object.addressing === 'static'
    ? object.addresses.map((reference) => lookup(policy, reference, 'address'))
    : [];
}
