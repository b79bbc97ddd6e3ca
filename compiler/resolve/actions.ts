import type { LogSettings, PolicyRule, PolicyRuleSet } from '../model/rules.js';
import { chooseCode, translateTarget } from './custom-code.js';
import { chooseInterfaces } from './interfaces.js';
import { originOf } from './lists.js';
import type { Action, Effect, LogEffect, Origin } from './resolved.js';
import type { Scope } from './scope.js';

export function policyOrigin(rule: PolicyRule, ruleSet: PolicyRuleSet): Origin {
  const origin = originOf(rule, ruleSet, rule.action.kind);
  return rule.action.kind === 'accounting' ? { ...origin, accountingName: rule.action.name } : origin;
}

/** What a rule does to the packets that it matches. `branch` gives the name of the list that it leads to. */
export function resolveAction(
  scope: Scope,
  rule: PolicyRule,
  branch: () => string,
): { effects: Effect[]; action: Action } {
  const { action } = rule;
  const only = (resolved: Action): { effects: Effect[]; action: Action } => ({ effects: [], action: resolved });
  switch (action.kind) {
    case 'accept':
    case 'continue':
    case 'return':
      return only({ kind: action.kind });
    case 'deny':
      return only({ kind: 'drop' });
    case 'pipe':
      return only({ kind: 'queue' });
    case 'accounting':
      return only({ kind: 'continue' });
    case 'branch':
      return only({ kind: 'branch', list: branch() });
    case 'reject': {
      const usual = scope.options.rejectWith;
      const chosen = action.with ?? usual;
      const icmp = [chosen, usual].find((way) => way !== undefined && way !== 'tcp-reset') ?? 'port-unreachable';
      // With no service, TCP is reset unless the rule names a way. If it names a reset there, files mean ICMP by it.
      const anyService = !rule.service || rule.service.negated;
      const resetTcp = anyService ? !rule.service && action.with === undefined : chosen === 'tcp-reset';
      if (anyService && action.with === 'tcp-reset')
        scope.warn(rule.at, 'a TCP reset needs a TCP service, so ICMP is sent');
      return only({ kind: 'reject', icmp, resetTcp });
    }
    case 'custom': {
      const chosen = chooseCode(action.code, scope.target, rule.at, 'the custom action');
      return (
        (chosen.platform === 'iptables' && translateTarget(chosen.code, rule.at)) || only({ kind: 'custom', ...chosen })
      );
    }
  }
}

export function logEffects(scope: Scope, rule: PolicyRule, ruleSet: PolicyRuleSet): LogEffect[] {
  const own = rule.log ?? (scope.options.logAll ? {} : undefined);
  if (!own) return [];
  const devices = rule.interface ? chooseInterfaces(scope, rule.interface).interfaces.map(({ device }) => device) : [];
  const macros: Record<string, string> = {
    N: String(rule.position),
    A: rule.action.kind.toUpperCase(),
    I: devices.join(',') || 'global',
    R: ruleSet.name,
    C: ruleSet.name,
  };
  const effect = logEffect(scope, own);
  return [{ ...effect, prefix: effect.prefix.replace(/%([NAIRC])/g, (_, letter: string) => macros[letter] ?? '') }];
}

export function logEffect({ options: { log: usual } }: Scope, own: LogSettings): LogEffect {
  return {
    kind: 'log',
    prefix: own.prefix ?? usual.prefix ?? '',
    level: own.level ?? usual.level,
    group: usual.group === undefined ? undefined : (own.group ?? usual.group),
    details: [...new Set([...(usual.details ?? []), ...(own.details ?? [])])],
    rate: usual.rate,
  };
}
