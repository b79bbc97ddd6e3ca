import { formatPorts } from '../../compiler/formats/yaml/literals.js';
import { writeLimit } from '../../compiler/formats/yaml/write/values.js';
import type { Policy } from '../../compiler/model/objects.js';
import type { Field, NatRule, PolicyRule, RoutingRule, RuleSet } from '../../compiler/model/rules.js';
import { ruleSetsOf, type Unit } from '../../compiler/resolve/units.js';
import type { FieldName, GridRule } from '../api.js';
import { FIELD_NAMES } from './field-names.js';
import { objectAt, wordsOf } from './object-words.js';

export type AnyRule = PolicyRule | NatRule | RoutingRule;

export function fieldsOf(rule: Partial<Record<FieldName, Field>>): [FieldName, Field][] {
  const fields: [FieldName, Field][] = [];
  for (const name of FIELD_NAMES) if (rule[name]) fields.push([name, rule[name]]);
  return fields;
}

/** The rule set that a rule leads to. A cluster's member may have replaced it with its own. */
export function branchOf(policy: Policy, unit: Unit, rule: AnyRule): RuleSet | undefined {
  const reference =
    'action' in rule ? ('ruleSet' in rule.action ? rule.action.ruleSet : undefined) : (rule as NatRule).branch;
  const target = reference && objectAt(policy, reference.id);
  if (!target || !('rules' in target)) return undefined;
  if (![unit.firewall, unit.cluster].some((machine) => machine?.ruleSets.includes(target))) return target;
  const own = ruleSetsOf(unit);
  return own.includes(target) ? target : own.find(({ kind, name }) => kind === target.kind && name === target.name);
}

/** The firewall's own, the top ones first, and those of others that it branches to. */
export function ruleSetsShown(policy: Policy, unit: Unit): RuleSet[] {
  const shown = new Set(ruleSetsOf(unit).sort((a, b) => Number(b.top) - Number(a.top)));
  for (const { rules } of shown) {
    for (const rule of rules) {
      const target = branchOf(policy, unit, rule);
      if (target) shown.add(target);
    }
  }
  return [...shown];
}

export function actionOf(rule: AnyRule): string {
  if ('action' in rule) return rule.action.kind === 'branch' && rule.action.goto ? 'goto' : rule.action.kind;
  if ('metric' in rule) return 'route';
  if (rule.instead) return rule.instead.kind;
  if (rule.branch) return 'branch';
  const { translatedSource, translatedDestination, translatedService, sourcePorts, destinationPorts } = rule;
  const changes = [translatedSource, translatedDestination, translatedService, sourcePorts, destinationPorts];
  return rule.masquerade || changes.some(Boolean) ? 'translate' : 'no-nat';
}

export function newPortsOf({ sourcePorts, destinationPorts }: NatRule): GridRule['newPorts'] {
  if (!sourcePorts && !destinationPorts) return undefined;
  return present(
    sourcePorts && `source port ${formatPorts(sourcePorts)}`,
    destinationPorts && `port ${formatPorts(destinationPorts)}`,
  );
}

/** All that narrows a rule or adds to its effect, and has no column. */
export function optionsOf(policy: Policy, rule: AnyRule): string[] {
  if ('metric' in rule) return present(rule.metric > 0 && `metric ${rule.metric}`, rule.mayFail && 'may fail');
  const shared = present(
    rule.family && `IPv${rule.family} only`,
    rule.states && `state ${rule.states.join(' ')}`,
    rule.paths && `path ${rule.paths.join(' ')}`,
    ...(rule.limits ?? []).map((limit) => `limit ${wordsOf(writeLimit(limit))}`),
    rule.log && 'log',
  );
  if ('masquerade' in rule) {
    const { stage, random, persistent, instead } = rule;
    const code = instead?.kind === 'custom' && wordsOf(instead.code);
    return [...shared, ...present(stage && `stage ${stage}`, random && 'random', persistent && 'persistent', code)];
  }
  const { action, tag, classify, route } = rule;
  const mark = tag && (typeof tag.value === 'string' ? tag.value : (objectAt(policy, tag.value.id)?.name ?? '?'));
  return [
    ...present(
      action.kind === 'reject' && action.with && `with ${action.with}`,
      action.kind === 'accounting' && action.name,
      action.kind === 'accounting' && action.countReplies && 'with replies',
      action.kind === 'custom' && wordsOf(action.code),
      action.kind === 'accept' && rule.stateless && 'stateless',
      action.kind === 'branch' && action.alsoForMarking && 'also when marking',
      rule.mirror && 'also what looks like its answers',
      rule.firewallIsPartOfAny !== undefined && `firewall is ${rule.firewallIsPartOfAny ? '' : 'not '}part of any`,
      mark && `mark ${tag.wholeConnection ? 'the connection ' : ''}${mark}`,
      classify && `class ${classify}`,
      route && present(`route ${route.mode}`, route.gateway, route.device).join(' '),
    ),
    ...shared,
  ];
}

function present(...texts: (string | false | undefined)[]): string[] {
  return texts.filter((text): text is string => Boolean(text));
}
