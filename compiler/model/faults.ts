import { Diagnostics, type Diagnostic } from '../diagnostic.js';
import { MAX_GROUP_DEPTH, member } from './lookup.js';
import type { Group, Policy } from './objects.js';

/**
 * The faults of a policy's objects, used or not. They are warnings here, and become errors of the firewalls that need
 * those objects.
 */
export function objectFaults(policy: Policy): Diagnostic[] {
  const faults = new Diagnostics();
  const seen = new Set<Group>();
  const visit = (group: Group, within: readonly Group[]): void => {
    if (seen.has(group) || within.length > MAX_GROUP_DEPTH) return;
    seen.add(group);
    const path = [...within, group];
    for (const reference of group.members) {
      if (policy.objects.get(reference.id)?.kind === 'broken') continue;
      const inner = faults.attempt(() => member(policy, reference, group.of), `group "${group.name}"`);
      if (inner?.kind !== 'group') continue;
      if (path.includes(inner)) faults.add('error', reference.at, `group "${inner.name}" contains itself`);
      visit(inner, path);
    }
  };
  for (const object of policy.objects.values()) {
    if (object.kind === 'broken' && !object.placeholder) faults.add('error', object.at, object.fault);
    if (object.kind === 'group') visit(object, []);
  }
  return faults.all.map((fault) => ({ ...fault, severity: 'warning' }));
}
