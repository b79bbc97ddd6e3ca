import type { SourcePosition } from '../diagnostic.js';
import type { LogSettings, NatRule, PolicyRule, PolicyRuleSet, RuleSet } from '../model/rules.js';
import type { PlatformCode } from '../model/services.js';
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
      return only({ kind: action.goto ? 'goto' : 'branch', list: branch() });
    case 'reject': {
      const usual = scope.options.rejectWith;
      const chosen = action.with ?? usual;
      const icmp = [chosen, usual].find((way) => way !== undefined && way !== 'tcp-reset') ?? 'port-unreachable';
      if (scope.plain) return only({ kind: 'reject', icmp, resetTcp: (chosen ?? 'tcp-reset') === 'tcp-reset' });
      // With no service, TCP is reset unless the rule names a way. If it names a reset there, files mean ICMP by it.
      const anyService = !rule.service || rule.service.negated;
      const resetTcp = anyService ? !rule.service && action.with === undefined : chosen === 'tcp-reset';
      if (anyService && action.with === 'tcp-reset')
        scope.warn(rule.at, 'a TCP reset needs a TCP service, so ICMP is sent');
      return only({ kind: 'reject', icmp, resetTcp });
    }
    case 'custom':
      return customAction(scope, action.code, rule.at);
  }
}

export function customAction(
  scope: Scope,
  code: PlatformCode,
  at: SourcePosition,
): { effects: Effect[]; action: Action } {
  const chosen = chooseCode(code, scope.target, at, 'the custom action');
  const understood = chosen.platform === 'iptables' ? translateTarget(chosen.code, at) : undefined;
  return understood ?? { effects: [], action: { kind: 'custom', ...chosen } };
}

export function logEffects(scope: Scope, rule: PolicyRule | NatRule, ruleSet: RuleSet): LogEffect[] {
  const own = rule.log ?? (scope.options.logAll && 'action' in rule ? {} : undefined);
  if (!own) return [];
  const field = ('action' in rule ? rule.interface : undefined) ?? rule.inInterface ?? rule.outInterface;
  const devices = field ? chooseInterfaces(scope, field).interfaces.map(({ device }) => device) : [];
  const macros: Record<string, string> = {
    N: String(rule.position),
    A: 'action' in rule ? rule.action.kind.toUpperCase() : 'NAT',
    I: devices.join(',') || 'global',
    R: ruleSet.name,
    C: ruleSet.name,
    '%': '%',
  };
  const effect = logEffect(scope, own);
  const macro = scope.plain ? /%([NAIRC%])/g : /%([NAIRC])/g;
  return [{ ...effect, prefix: effect.prefix.replace(macro, (_, letter: string) => macros[letter] ?? '') }];
}

export function logEffect({ plain, options: { log: usual } }: Scope, own: LogSettings): LogEffect {
  return {
    kind: 'log',
    prefix: own.prefix ?? usual.prefix ?? '',
    level: own.level ?? usual.level,
    group: usual.group === undefined && !plain ? undefined : (own.group ?? usual.group),
    details: [...new Set([...(usual.details ?? []), ...(own.details ?? [])])],
    rate: own.rate ?? usual.rate,
  };
}
