import { PolicyError } from '../diagnostic.js';
import type { NatRule, PolicyRule, RuleBase } from '../model/rules.js';
import type { Scope } from './scope.js';

/** Parts of a rule by their key in YAML, the only format in which both kinds can be written. */
type Parts = Record<string, unknown>;

/** A part that the firewall's semantics does not know would be ignored, and the rule would match too much. */
export function checkSemantics({ plain }: Scope, written: RuleBase): void {
  if ('metric' in written) return;
  const rule = written as PolicyRule | NatRule;
  const parts = plain ? fwbuilderParts(rule) : plainParts(rule);
  const key = Object.keys(parts).find((name) => parts[name]);
  if (key === undefined) return;
  const remedy = plain ? 'needs "semantics: fwbuilder"' : 'has no meaning under "semantics: fwbuilder"';
  throw new PolicyError(rule.at, `"${key}" ${remedy}`);
}

function fwbuilderParts(rule: PolicyRule | NatRule): Parts {
  if (!('action' in rule)) return { 'new-service': rule.translatedService };
  return {
    interface: rule.interface,
    direction: rule.direction !== 'both',
    stateless: rule.stateless,
    'firewall-in-any': rule.firewallIsPartOfAny !== undefined,
    'also-for-marking': rule.action.kind === 'branch' && rule.action.alsoForMarking,
  };
}

export function plainParts(rule: PolicyRule | NatRule): Parts {
  const common = { path: rule.paths, state: rule.states, family: rule.family, 'user, marked or match': rule.also };
  if ('action' in rule) {
    const goto = rule.action.kind === 'branch' && rule.action.goto;
    return Object.assign(common, { in: rule.inInterface, out: rule.outInterface, goto });
  }
  return {
    ...common,
    masquerade: rule.masquerade && !rule.translatedSource && !rule.translatedService,
    stage: rule.stage,
    'snat-port': rule.sourcePorts,
    'dnat-port': rule.destinationPorts,
    log: rule.log,
    limit: rule.limits?.length,
    [rule.instead?.kind ?? '']: rule.instead,
  };
}
