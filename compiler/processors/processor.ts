import type { Condition } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import type { Family } from '../model/ip.js';
import {
  describeOrigin,
  leavesList,
  type Action,
  type Effect,
  type FamilyRules,
  type Origin,
  type Rule,
} from '../resolve/resolved.js';

/** One step from resolved rules towards what a platform can print. It never changes what becomes of a packet. */
export interface Processor {
  readonly name: string;
  /** It only makes the rules faster, and is left out when the optimizer is off. */
  readonly optimizes?: boolean;
  run(rules: FamilyRules): FamilyRules;
}

/** What a platform cannot express. */
export function unsupported(origin: Origin, message: string): PolicyError {
  return new PolicyError(origin.at, `${describeOrigin(origin)}: ${message}`);
}

/** The lists lead to one another more deeply than the platform follows. */
export class TooDeepError extends PolicyError {}

/** Makes a helper list and returns its name. Lists with the same content are one list. */
export type AddList = (rules: readonly Rule[]) => string;

/** A processor that replaces each list, and may add helper lists. */
export function eachList(
  name: string,
  replace: (rules: readonly Rule[], addList: AddList, family: Family) => readonly Rule[],
): Processor {
  return {
    name,
    run({ family, lists }) {
      // The optimizer makes tens of thousands of lists, of which most processors change few or none.
      const changed = new Map<string, readonly Rule[]>();
      const helpers = new Map<string, string>();
      let count = 0;
      const addList: AddList = (rules) => {
        const key = structuralKey(rules);
        let helper = helpers.get(key);
        if (helper === undefined) {
          const { position = -1, comment = '' } = rules[0]?.origin ?? {};
          do helper = `${position < 0 ? comment : `rule${position}`}/${count++}`;
          while (lists.has(helper) || changed.has(helper));
          helpers.set(key, helper);
          changed.set(helper, rules);
        }
        return helper;
      };
      lists.forEach((rules, list) => {
        const replaced = replace(rules, addList, family);
        if (replaced !== rules) changed.set(list, replaced);
      });
      if (changed.size === 0) return { family, lists };
      const result = new Map<string, readonly Rule[]>();
      for (const source of [lists, changed]) source.forEach((rules, list) => result.set(list, rules));
      return { family, lists: result };
    },
  };
}

/** A processor that replaces each rule. */
export function eachRule(name: string, replace: (rule: Rule, addList: AddList) => Rule): Processor {
  return eachList(name, (rules, addList) => {
    let replaced: Rule[] | undefined;
    for (let index = 0; index < rules.length; index++) {
      const rule = replace(rules[index] as Rule, addList);
      if (rule !== rules[index]) (replaced ??= [...rules])[index] = rule;
    }
    return replaced ?? rules;
  });
}

/** Equal for rules or conditions with the same content. */
export function structuralKey(value: unknown): string {
  return JSON.stringify(value, asKey);
}

function asKey(name: string, value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString(36);
  return name === 'origin' ? (value as Origin).id : value;
}

/** The origin of rules that only find the way to others, such as this one. */
export function signpost(id: string, comment: string, { origin }: Rule): Pick<Rule, 'origin'> {
  return { origin: { id, ruleSet: '', position: -1, action: 'branch', comment, at: origin.at } };
}

const NONE: readonly never[] = [];

/** A rule that does part of the work of another. */
export function derived(
  { origin }: Pick<Rule, 'origin'>,
  match: Condition,
  action: Action,
  effects: readonly Effect[] = NONE,
): Rule {
  return { origin, match, limits: NONE, effects, action };
}

/** The same rule, with its effects and action moved into a list of their own. */
export function delegate(rule: Rule, body: readonly Rule[], addList: AddList): Rule {
  // Falling off the end of a list that was entered by `goto` returns from the caller, as the rule meant to.
  const leaves = leavesList(rule.action);
  return derived(rule, rule.match, { kind: leaves ? 'goto' : 'branch', list: addList(body) });
}

/** The list that a rule passes packets to, if any. */
export function successor({ action }: Rule): string | undefined {
  return action.kind === 'branch' || action.kind === 'goto' ? action.list : undefined;
}

/** The same rule for other packets. V8 makes this several times faster than a copy by spreading. */
export function withMatch({ origin, limits, effects, action }: Rule, match: Condition): Rule {
  return { origin, match, limits, effects, action };
}
