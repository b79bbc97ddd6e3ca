/** What the optimizer must know of a rule that may pass packets to another list. */
import { conjuncts, type Condition } from '../../conditions/condition.js';
import { endsStage, type FamilyRules, type Rule } from '../../resolve/resolved.js';
import { successor } from '../processor.js';

/** A test that may give another answer the second time. */
function mayChange(condition: Condition): boolean {
  const test = condition.kind === 'not' ? condition.of : condition;
  return test.kind === 'limit' || test.kind === 'custom' || (test.kind === 'bits' && /mark/i.test(test.field));
}

/** Whether asking a rule again about a packet that it has let by does nothing. */
export function repeatability({ lists }: FamilyRules): (rule: Rule) => boolean {
  const known = new Map<string, boolean>();
  const isRepeatable = (rule: Rule): boolean => {
    if (conjuncts(rule.match).some(mayChange)) return false;
    if (endsStage(rule.action)) return true;
    const next = successor(rule);
    if (rule.effects.length > 0 || next === undefined)
      return rule.effects.length === 0 && rule.action.kind === 'return';
    if (!known.has(next)) known.set(next, (lists.get(next) ?? []).every(isRepeatable));
    return known.get(next) === true;
  };
  return isRepeatable;
}

/** The packets to which a rule may do something. For a plain branch, those are the ones that a rule in its list takes. */
export function reach({ lists }: FamilyRules, isRepeatable: (rule: Rule) => boolean): (rule: Rule) => Condition {
  const known = new Map<string, Condition>();
  const reachOf = (rule: Rule): Condition => {
    if (rule.action.kind !== 'branch' || !isRepeatable(rule)) return rule.match;
    const { list } = rule.action;
    if (!known.has(list)) {
      const active = (lists.get(list) ?? []).filter(({ action }) => action.kind !== 'return');
      known.set(list, { kind: 'any', of: active.map(reachOf) });
    }
    return { kind: 'all', of: [rule.match, known.get(list) as Condition] };
  };
  return reachOf;
}
