import { groupedBy } from '../collections.js';
import { PolicyError } from '../diagnostic.js';
import type { Cluster, Firewall } from '../model/firewall.js';
import type { Interface, Policy, Reference } from '../model/objects.js';
import type { RuleSet } from '../model/rules.js';

/** What one host runs: a firewall, perhaps as a member of a cluster. */
export interface Unit {
  /** The firewall's name, or `cluster/member` where a firewall is in several clusters. */
  readonly name: string;
  readonly firewall: Firewall;
  readonly cluster?: Cluster;
}

export function listUnits(policy: Policy): Unit[] {
  const memberships = groupedBy(policy.clusters, (cluster) => memberIds(policy, cluster));
  return policy.firewalls.flatMap((firewall): Unit[] => {
    const clusters = memberships.get(firewall.id) ?? [];
    const active = clusters.filter(({ inactive }) => !inactive);
    const [cluster] = active.length > 0 ? active : clusters;
    if (active.length < 2) return [{ name: firewall.name, firewall, cluster }];
    return active.map((each) => ({ name: `${each.name}/${firewall.name}`, firewall, cluster: each }));
  });
}

export function activeUnits(policy: Policy): Unit[] {
  return listUnits(policy).filter(({ firewall, cluster }) => !firewall.inactive && !cluster?.inactive);
}

/** A fleet is compiled by asking for each of its firewalls in turn. */
const unitsByName = new WeakMap<Policy, Map<string, Unit[]>>();

function namesOf({ name, firewall, cluster }: Unit): Set<string> {
  return new Set(cluster ? [name, `${cluster.name}/${firewall.name}`] : [name]);
}

/** The units that a name stands for: one firewall, or every member of a cluster. */
export function findUnits(policy: Policy, name: string): Unit[] {
  if (!unitsByName.has(policy)) unitsByName.set(policy, groupedBy(listUnits(policy), namesOf));
  const exact = unitsByName.get(policy)?.get(name) ?? [];
  const [first, second] = exact;
  if (first && second) {
    const { at } = second.firewall === first.firewall ? (second.cluster ?? second.firewall) : second.firewall;
    throw new PolicyError(at, `two firewalls are named "${name}"; rename one`);
  }
  if (first) return [first];
  const units = listUnits(policy);
  const found = units.filter(({ cluster }) => cluster?.name === name);
  if (found.length > 0) return found;

  const memberships = units.filter(({ firewall }) => firewall.name === name);
  const names = (memberships.length > 0 ? memberships : units).map((unit) => unit.name);
  const choices = names.slice(0, 20).join(', ') + (names.length > 20 ? ', …' : '');
  const problem = memberships.length > 0 ? `"${name}" is in several clusters` : `no firewall is named "${name}"`;
  throw new PolicyError(
    memberships[0]?.firewall.at ?? { file: policy.file, line: 1 },
    `${problem}; the choices are: ${choices || 'none'}`,
  );
}

function memberIds(policy: Policy, cluster: Cluster): Set<string | undefined> {
  const interfaces = (references: readonly Reference[]): Interface[] =>
    references.map(({ id }) => policy.objects.get(id)).filter((object) => object?.kind === 'interface');
  const shared = interfaces(cluster.interfaces).flatMap((each) => [each, ...interfaces(each.subInterfaces)]);
  const groups = [...cluster.stateSync, ...shared.flatMap(({ failover }) => failover ?? [])];
  return new Set(groups.flatMap((group) => interfaces(group.members)).map(({ host }) => host?.id));
}

/** A member's rule set replaces the cluster's of the same name, unless it is empty. */
export function ruleSetsOf({ firewall, cluster }: Unit): RuleSet[] {
  const twins = (one: RuleSet, other: RuleSet): boolean => one.kind === other.kind && one.name === other.name;
  const isEmpty = (ruleSet: RuleSet): boolean => ruleSet.rules.length === 0 && ruleSet.diagnostics.length === 0;
  const shared = cluster?.ruleSets ?? [];
  const own = firewall.ruleSets.filter(
    (ruleSet) => !isEmpty(ruleSet) || !shared.some((other) => twins(ruleSet, other)),
  );
  return [...own, ...shared.filter((ruleSet) => !own.some((other) => twins(ruleSet, other)))];
}
