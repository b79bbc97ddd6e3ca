import { impliedProtocol, isValue, protocolIs } from '../conditions/build.js';
import { ALWAYS, conjunction, conjuncts, type Condition } from '../conditions/condition.js';
import { soleValue } from '../model/ranges.js';
import { PROTOCOL } from '../model/services.js';
import type { Effect, Rule } from '../resolve/resolved.js';
import { delegate, derived, eachRule, withMatch, unsupported, type Processor } from './processor.js';

/** Moves a rule's limits into a list of their own, so that all copies of the rule draw on one allowance, once a packet. */
export const isolateLimits = eachRule('isolate limits', (rule, addList) => {
  if (rule.limits.length === 0) return rule;
  if (rule.action.kind === 'return') throw unsupported(rule.origin, 'Return cannot have a limit');
  const tests = rule.limits.map((limit, index): Condition => ({
    kind: 'limit',
    id: `${rule.origin.id}/${index}`,
    limit,
  }));
  return delegate(rule, [derived(rule, conjunction(tests), rule.action, rule.effects)], addList);
});

/** Gives each effect a rule of its own wherever the platform cannot put them all into one. */
export function separateEffects(fitsOneRule: (rule: Rule) => boolean): Processor {
  return eachRule('separate effects', (rule, addList) => {
    if (!rule.effects.some(isGuarded) && fitsOneRule(rule)) return rule;
    const steps = rule.effects.flatMap((effect) => (effect.kind === 'count' ? [] : [stepFor(rule, effect)]));
    const last = derived(
      rule,
      ALWAYS,
      rule.action,
      rule.effects.filter(({ kind }) => kind === 'count'),
    );
    const idle = last.effects.length === 0 && last.action.kind === 'continue';
    return delegate(rule, idle ? steps : [...steps, last], addList);
  });
}

function isGuarded(effect: Effect): boolean {
  return (effect.kind === 'log' && effect.rate !== undefined) || effect.kind === 'clampMss';
}

function stepFor(rule: Rule, effect: Effect): Rule {
  const step = (match: Condition, only: Effect): Rule => derived(rule, match, { kind: 'continue' }, [only]);
  if (effect.kind === 'clampMss') return step({ kind: 'bits', field: 'tcpFlags', mask: 6, value: 2 }, effect);
  if (effect.kind !== 'log' || !effect.rate) return step(ALWAYS, effect);
  const limit = { kind: 'rate', over: false, rate: effect.rate, by: [] } as const;
  return step({ kind: 'limit', id: `${rule.origin.id}/log`, limit }, { ...effect, rate: undefined });
}

/** A TCP reset and a change of ports are accepted only in a rule that itself names the protocol. */
export const nameProtocols = eachRule('name protocols', (rule, addList) => {
  const { action } = rule;
  if (action.kind !== 'reject' && action.kind !== 'translate') return rule;
  const known = protocolOf(rule.match);
  if (action.kind === 'reject' && action.resetTcp && known !== PROTOCOL.tcp) {
    const withIcmp = { ...action, resetTcp: false };
    if (known !== undefined) return { ...rule, action: withIcmp };
    const body = [derived(rule, protocolIs(PROTOCOL.tcp), action), derived(rule, ALWAYS, withIcmp)];
    return { ...delegate(rule, body, addList), effects: rule.effects };
  }
  const ports = action.kind === 'translate' ? (action.destination ?? action.sources[0]?.translation)?.ports : undefined;
  if (!ports || known !== undefined) return rule;
  return delegate(rule, [withMatch(rule, protocolIs(PROTOCOL[ports.transport]))], addList);
});

/** The protocol that one of a conjunction's own parts names. */
export function protocolOf(match: Condition): number | undefined {
  for (const part of conjuncts(match)) {
    const protocol = isValue(part, 'protocol') ? soleValue(part.values) : impliedProtocol(part);
    if (protocol !== undefined) return Number(protocol);
  }
  return undefined;
}
