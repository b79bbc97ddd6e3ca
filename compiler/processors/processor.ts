import { ALWAYS, type Condition } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import type { Family } from '../model/ip.js';
import {
  describeOrigin,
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
      const result = new Map(lists);
      const helpers = new Map<string, string>();
      let count = 0;
      const addList: AddList = (rules) => {
        const key = structuralKey(rules);
        let helper = helpers.get(key);
        if (helper === undefined) {
          const { position = -1, comment = '' } = rules[0]?.origin ?? {};
          do helper = `${position < 0 ? comment : `rule${position}`}/${count++}`;
          while (result.has(helper));
          helpers.set(key, helper);
          result.set(helper, rules);
        }
        return helper;
      };
      for (const [list, rules] of lists) result.set(list, replace(rules, addList, family));
      return { family, lists: result };
    },
  };
}

/** A processor that replaces each rule. */
export function eachRule(name: string, replace: (rule: Rule, addList: AddList) => Rule): Processor {
  return eachList(name, (rules, addList) => {
    const replaced = rules.map((rule) => replace(rule, addList));
    return replaced.every((rule, index) => rule === rules[index]) ? rules : replaced;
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
  const leaves = rule.action.kind === 'return' || rule.action.kind === 'goto';
  return derived(rule, rule.match, { kind: leaves ? 'goto' : 'branch', list: addList(body) });
}

/** The list that a rule passes packets to, if any. */
export function successor({ action }: Rule): string | undefined {
  return action.kind === 'branch' || action.kind === 'goto' ? action.list : undefined;
}

export function unconditional(rule: Rule): Rule {
  return { ...rule, match: ALWAYS };
}
