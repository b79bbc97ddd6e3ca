import { PolicyError } from '../diagnostic.js';
import type { Cluster, Firewall } from './firewall.js';
import type {
  AddressObject,
  AnyObject,
  Category,
  Group,
  Interval,
  Policy,
  PolicyObject,
  Reference,
} from './objects.js';
import type { Service } from './services.js';

export const MAX_GROUP_DEPTH = 100;

type Kind = PolicyObject['kind'];
type OfKind<K extends Kind> = Extract<PolicyObject, { kind: K }>;

interface LeafOf {
  address: AddressObject;
  service: Service;
  time: Interval;
}

const KINDS: Record<Category, readonly Kind[]> = {
  address: [
    'address',
    'network',
    'range',
    'mac',
    'dns',
    'table',
    'attached',
    'interface',
    'host',
    'firewall',
    'cluster',
  ],
  service: ['ports', 'icmp', 'ip', 'tag', 'user', 'custom'],
  time: ['interval'],
};
const NOUN: Record<Category, string> = { address: 'an address', service: 'a service', time: 'a time interval' };

/** The kind of field that an object can stand in. Nothing for firewalls, clusters and the parts of a machine. */
export function categoryOf(object: PolicyObject): Category | undefined {
  if (object.kind === 'group') return object.of;
  if (['attached', 'interface', 'firewall', 'cluster'].includes(object.kind)) return undefined;
  return (['address', 'service', 'time'] as const).find((category) => KINDS[category].includes(object.kind));
}

/** The policy with each name meaning what it does on this firewall. */
export function seenFrom(policy: Policy, firewall: Firewall, cluster?: Cluster): Policy {
  const bindings = cluster?.bindings ? new Map([...cluster.bindings, ...(firewall.bindings ?? [])]) : firewall.bindings;
  return bindings ? { ...policy, bindings } : policy;
}

/** The object that a reference names. It must exist and be sound. */
export function dereference(policy: Policy, { id, at }: Reference): PolicyObject {
  const object = policy.objects.get(policy.bindings?.get(id) ?? id);
  if (!object) throw new PolicyError(at, `no object has the id "${id}"`);
  if (object.kind === 'broken') throw new PolicyError(object.implicit ? at : object.at, object.fault);
  return object;
}

export function lookup<K extends Kind>(policy: Policy, reference: Reference, ...kinds: K[]): OfKind<K> {
  const object = dereference(policy, reference);
  if ((kinds as Kind[]).includes(object.kind)) return object as OfKind<K>;
  throw new PolicyError(
    reference.at,
    `"${object.name}" is of the kind ${object.kind}, where ${kinds.join(' or ')} is needed`,
  );
}

export function isOfCategory(object: PolicyObject, category: Category): boolean {
  return object.kind === 'group'
    ? object.of === category
    : object.kind === 'any' || KINDS[category].includes(object.kind);
}

/** The object that a reference names, which must suit a field or group of this category. */
export function member<C extends Category>(
  policy: Policy,
  reference: Reference,
  category: C,
): LeafOf[C] | Group | AnyObject {
  const object = dereference(policy, reference);
  if (!isOfCategory(object, category))
    throw new PolicyError(reference.at, `"${object.name}" is not ${NOUN[category]} or a group of them`);
  return object as LeafOf[C] | Group | AnyObject;
}

/** What references finally stand for, each object once. `onEmpty` hears of groups that have no members. */
export function flatten<C extends Category>(
  policy: Policy,
  references: readonly Reference[],
  category: C,
  onEmpty?: (group: Group) => void,
): (LeafOf[C] | AnyObject)[] {
  const sole = references.length === 1 ? member(policy, references[0] as Reference, category) : undefined;
  if (sole && sole.kind !== 'group') return [sole];
  const leaves = new Set<LeafOf[C] | AnyObject>();
  const done = new Set<Group>();
  const visit = (reference: Reference, within: readonly Group[]): void => {
    const object = member(policy, reference, category);
    if (object.kind !== 'group') return void leaves.add(object);
    if (done.has(object)) return;
    const path = [...within, object];
    if (within.includes(object)) {
      const cycle = path.slice(within.indexOf(object)).map(({ name }) => `"${name}"`);
      throw new PolicyError(reference.at, `a group contains itself: ${cycle.join(' > ')}`);
    }
    if (path.length > MAX_GROUP_DEPTH) throw new PolicyError(reference.at, `groups nest over ${MAX_GROUP_DEPTH} deep`);
    if (object.members.length === 0) onEmpty?.(object);
    for (const inner of object.members) visit(inner, path);
    done.add(object);
  };
  for (const reference of references) visit(reference, []);
  return [...leaves];
}
