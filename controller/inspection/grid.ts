import { resolveFirewall } from '../../compiler/index.js';
import { categoryOf } from '../../compiler/model/lookup.js';
import type { Policy } from '../../compiler/model/objects.js';
import type { Field, RuleSet } from '../../compiler/model/rules.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import type { Unit } from '../../compiler/resolve/units.js';
import type { AutomaticRule, GridField, GridObject, GridRule, GridRuleSet, GridView } from '../api.js';
import { actionOf, branchOf, fieldsOf, newPortsOf, optionsOf, ruleSetsShown, type AnyRule } from './grid-rules.js';
import type { Chosen, Library } from './library.js';
import { membersOf, nameOf, objectAt, valueOf } from './object-words.js';

/** One firewall's rules as they were written, with every object that they can name. */
export async function grid(chosen: Chosen, library: Library): Promise<GridView> {
  const { policy, options, unit, seen } = await library.find(chosen);
  const { firewall, diagnostics } = resolveFirewall(policy, unit.name, options);
  const used = new Set<string>();
  const ruleSets = ruleSetsShown(seen, unit).map((ruleSet): GridRuleSet => {
    const { id, name, kind, top } = ruleSet;
    const rules = ruleSet.rules.map((rule) => gridRule(seen, unit, rule, used));
    return { id, name, kind, top, notes: notesOf(ruleSet), rules };
  });
  return {
    firewall: unit.name,
    target: options.target ?? unit.firewall.platform,
    ruleSets,
    automatic: firewall ? automaticRules(firewall) : [],
    objects: objectsOf(seen, used),
    diagnostics,
  };
}

function gridRule(policy: Policy, unit: Unit, rule: AnyRule, used: Set<string>): GridRule {
  const field = ({ negated, objects }: Field): GridField => ({
    negated,
    objects: objects.map((reference) => {
      const id = objectAt(policy, reference.id)?.id ?? reference.id;
      used.add(id);
      return id;
    }),
  });
  const isAny = ({ negated, objects }: Field): boolean =>
    !negated && objects.length === 1 && objectAt(policy, objects[0]!.id)?.kind === 'any';
  const { id, position, name = '', comment, disabled, at } = rule;
  return {
    ...{ id, position, name, comment, disabled, file: at.file, line: at.line },
    action: actionOf(rule),
    direction: 'direction' in rule ? rule.direction : 'both',
    fields: Object.fromEntries(fieldsOf(rule).flatMap(([key, each]) => (isAny(each) ? [] : [[key, field(each)]]))),
    also: 'also' in rule && rule.also?.length ? rule.also.map(field) : undefined,
    branch: branchOf(policy, unit, rule)?.id,
    ...('masquerade' in rule && { masquerade: rule.masquerade, newPorts: newPortsOf(rule) }),
    options: optionsOf(policy, rule),
  };
}

function notesOf(ruleSet: RuleSet): string[] {
  const marking = ruleSet.kind === 'policy' && (ruleSet.stage ?? (ruleSet.markingOnly ? 'marking only' : ''));
  return [
    ...(ruleSet.top || ruleSet.kind === 'routing' ? [] : ['reached only by a branch']),
    ...(ruleSet.families.length === 1 && ruleSet.kind !== 'routing' ? [`IPv${ruleSet.families[0]}`] : []),
    ...(marking ? [marking] : []),
  ];
}

function automaticRules({ families }: ResolvedFirewall): AutomaticRule[] {
  const found = new Map<string, AutomaticRule>();
  for (const { lists } of Object.values(families)) {
    const rules = lists.get('policy') ?? [];
    const lastWritten = rules.findLastIndex(({ origin }) => origin.position >= 0);
    for (const [index, { origin }] of rules.entries()) {
      const { id, comment: name, action, position } = origin;
      const last = id === 'glacis:default' || (lastWritten >= 0 && index > lastWritten);
      if (position < 0 && !found.has(id)) found.set(id, { id, name, action, last });
    }
  }
  return [...found.values()];
}

/** Those that are used, and the named ones that are not, but for what belongs to other firewalls. */
function objectsOf(policy: Policy, used: ReadonlySet<string>): GridObject[] {
  const own = new Set(policy.bindings?.values());
  const bound = new Set([...policy.firewalls, ...policy.clusters].flatMap((it) => [...(it.bindings?.values() ?? [])]));
  const wanted = new Set(used);
  for (const object of policy.objects.values()) {
    const isNamed = categoryOf(object) && !object.implicit && !('owner' in object && object.owner);
    const { id } = object;
    if (isNamed && !policy.stock?.has(id) && (own.has(id) || !bound.has(id))) wanted.add(id);
  }
  const objects: GridObject[] = [];
  for (const id of wanted) {
    const at = { file: policy.file, line: 1 };
    const missing = { kind: 'broken', id, name: id, comment: '', at, fault: 'no object has this id' } as const;
    const object = policy.objects.get(id) ?? missing;
    const members = membersOf(object).map((member) => objectAt(policy, member.id)?.id ?? member.id);
    for (const member of members) wanted.add(member);
    objects.push({
      id,
      name: nameOf(object),
      kind: object.kind,
      value: valueOf(policy, object),
      comment: object.comment,
      implicit: 'implicit' in object && object.implicit === true,
      members,
      file: object.at.file,
      line: object.at.line,
    });
  }
  return objects;
}
