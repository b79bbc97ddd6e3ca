import type { ArtifactFile, Policy } from '../../compiler/index.js';
import type { PolicyObject } from '../../compiler/model/objects.js';
import type { RuleSet } from '../../compiler/model/rules.js';
import type { GeneratedLine } from '../api.js';

/** A copy of the policy in which one rule is disabled. */
export function withoutRule(policy: Policy, ruleSet: RuleSet, id: string): Policy {
  const rules = ruleSet.rules.map((rule) => (rule.id === id ? { ...rule, disabled: true } : rule));
  const changed = new Map<PolicyObject, PolicyObject>([[ruleSet, { ...ruleSet, rules } as RuleSet]]);
  const now = <T extends PolicyObject>(object: T): T => (changed.get(object) ?? object) as T;
  for (const machine of [...policy.firewalls, ...policy.clusters])
    if (machine.ruleSets.includes(ruleSet)) changed.set(machine, { ...machine, ruleSets: machine.ruleSets.map(now) });
  return {
    ...policy,
    objects: new Map([...policy.objects].map(([key, object]) => [key, now(object)])),
    firewalls: policy.firewalls.map(now),
    clusters: policy.clusters.map(now),
  };
}

/** The lines that only the first files have, comments aside. */
export function linesLost(files: readonly ArtifactFile[], others: readonly ArtifactFile[]): GeneratedLine[] {
  const kept = new Set(others.flatMap(({ content }) => content.split('\n')));
  return files.flatMap(({ name: file, content }) =>
    content
      .split('\n')
      .flatMap((text, index) =>
        kept.has(text) || /^\s*([#!]|$)/.test(text) ? [] : { file, line: index + 1, within: '', text: text.trim() },
      ),
  );
}
