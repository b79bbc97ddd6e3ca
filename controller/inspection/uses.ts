import { seenFrom } from '../../compiler/model/lookup.js';
import type { Policy, PolicyObject, Reference } from '../../compiler/model/objects.js';
import type { Field } from '../../compiler/model/rules.js';
import { listUnits } from '../../compiler/resolve/units.js';
import type { Use, UsesView } from '../api.js';
import { ApiError } from '../http/errors.js';
import { actionOf, fieldsOf, ruleSetsShown, type AnyRule } from './grid-rules.js';
import type { Chosen, Library } from './library.js';
import { membersOf, nameOf, objectAt } from './object-words.js';

const MAX_USES = 2000;

/** The rules of every firewall that name an object, or something that holds it. */
export async function uses(task: Chosen & { readonly object: string }, library: Library): Promise<UsesView> {
  const { policy, seen } = await library.find(task);
  const wanted = objectAt(seen, task.object);
  if (!wanted) throw new ApiError(404, 'not-found', `the policy has no object ${JSON.stringify(task.object)}`);
  const found = new Map<string, Use>();
  const units = listUnits(policy).sort((a, b) => Number(b.name === task.firewall) - Number(a.name === task.firewall));
  for (const unit of units) {
    const view = seenFrom(policy, unit.firewall, unit.cluster);
    const holderIn = finder(view, wanted);
    for (const ruleSet of ruleSetsShown(view, unit)) {
      for (const rule of ruleSet.rules) {
        for (const [field, { negated, objects }] of allFieldsOf(rule)) {
          const holder = holderIn(objects);
          if (!holder) continue;
          const { id, position, name = '', disabled } = rule;
          const through = holder === wanted ? null : nameOf(holder);
          const key = JSON.stringify([ruleSet.id, position, field, through]);
          if (found.get(key)?.firewalls.push(unit.name)) continue;
          const where = { firewalls: [unit.name], kind: ruleSet.kind, ruleSet: ruleSet.name, field, negated, through };
          found.set(key, { ...where, id, position, name, disabled, action: actionOf(rule) });
        }
      }
    }
  }
  const holderIn = finder(seen, wanted);
  return {
    rules: [...found.values()].slice(0, MAX_USES),
    more: Math.max(0, found.size - MAX_USES),
    groups: [...policy.objects.values()]
      .filter((it) => it.kind === 'group' && it.members.some(({ id }) => objectAt(seen, id) === wanted))
      .map(({ id, name }) => ({ id, name })),
    tests: (policy.tests ?? [])
      .filter((test) => fieldsOf(test).some(([, { objects }]) => holderIn(objects)))
      .map(({ name }) => name),
  };
}

function allFieldsOf(rule: AnyRule): [string, Field][] {
  const fields: [string, Field][] = fieldsOf(rule);
  for (const field of ('also' in rule && rule.also) || []) fields.push(['also', field]);
  const tag = 'tag' in rule ? rule.tag?.value : undefined;
  if (typeof tag === 'object') fields.push(['mark', { negated: false, objects: [tag] }]);
  return fields;
}

/** Finds, among some references, the object itself or else the first that holds it. */
function finder(policy: Policy, wanted: PolicyObject): (references: readonly Reference[]) => PolicyObject | undefined {
  const known = new Map<PolicyObject, boolean>();
  const holds = (start: PolicyObject): boolean => {
    if (!known.has(start)) {
      const within = new Set([start]);
      for (const object of within) {
        for (const { id } of [...membersOf(object), ...(object.kind === 'interface' ? object.addresses : [])]) {
          const member = objectAt(policy, id);
          if (member && known.get(member) !== false) within.add(member);
        }
      }
      if (within.has(wanted)) known.set(start, true);
      else for (const object of within) known.set(object, false);
    }
    return known.get(start)!;
  };
  return (references) => {
    const objects = references.flatMap(({ id }) => objectAt(policy, id) ?? []);
    return objects.includes(wanted) ? wanted : objects.find(holds);
  };
}
