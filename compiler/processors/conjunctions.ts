/**
 * A packet filter's rule is a conjunction of simple tests. Alternatives and negated compounds become several rules or
 * helper lists, in such a way that a rule still acts, logs and counts exactly once for each packet that it matches.
 */
import { ALWAYS, conjunction, conjuncts, NEVER, type Condition, type Test } from '../conditions/condition.js';
import { endsStage, leavesList, type Action, type Effect, type Origin, type Rule } from '../resolve/resolved.js';
import { derived, eachList, eachRule, withMatch, type AddList, type Processor } from './processor.js';

/** What one rule of a platform can ask. */
export interface Grammar {
  /** The same test as a combination of tests that each fit a rule, if it does not fit one itself. */
  split(test: Test): Condition | undefined;
  canNegate(test: Test): boolean;
  /** It must be the only test of a list of two rules, one for each answer, that only return or go to another list. */
  needsOwnList(test: Test): boolean;
  /** The parts of a rule that a test occupies. Two tests fit one rule unless they put different values in one part. */
  occupies(test: Test, negated: boolean): Readonly<Record<string, unknown>>;
}

/** Up to this many alternatives are written out as copies of the rule, which read better than a helper list. */
const MOST_COPIES = 3;
const MOST_REPEATED = 12;

interface Step {
  /** Present if the step is another rule's. */
  readonly origin?: Origin;
  readonly effects: readonly Effect[];
  readonly action: Action;
}

const RETURN: Step = { effects: [], action: { kind: 'return' } };

export function splitTests(grammar: Grammar): Processor {
  // The builders would merge the pieces again.
  const split = (condition: Condition): Condition => {
    if (condition.kind === 'not') {
      const inner = split(condition.of);
      return inner === condition.of ? condition : { kind: 'not', of: inner };
    }
    if (condition.kind !== 'all' && condition.kind !== 'any') return grammar.split(condition) ?? condition;
    const parts = condition.of.map(split);
    if (parts.every((part, index) => part === condition.of[index] && part.kind !== condition.kind)) return condition;
    return { kind: condition.kind, of: parts.flatMap((part) => (part.kind === condition.kind ? part.of : part)) };
  };
  return eachRule('split tests', (rule) => {
    const match = split(rule.match);
    return match === rule.match ? rule : withMatch(rule, match);
  });
}

export function toConjunctions(grammar: Grammar): Processor {
  const lower = (rules: readonly Rule[], addList: AddList): Rule[] => {
    const lowered: Rule[] = [];
    for (const [index, rule] of rules.entries()) {
      const lowering = new Lowering(grammar, rule, addList);
      const inPlace = lowering.inPlace(rule.match);
      // A helper list cannot return on its caller's behalf. So the rest of this list becomes what follows a "no".
      if (!inPlace) return [...lowered, ...lowering.decide(rule.match, rule, lower(rules.slice(index + 1), addList))];
      lowered.push(...inPlace);
    }
    return lowered;
  };
  return eachList('make conjunctions', lower);
}

/** Occupies parts of a rule, unless one of them holds something else. */
function take(taken: Record<string, unknown>, wanted: Readonly<Record<string, unknown>>): boolean {
  for (const place in wanted) if ((taken[place] ?? wanted[place]) !== wanted[place]) return false;
  for (const place in wanted) taken[place] = wanted[place];
  return true;
}

class Lowering {
  constructor(
    private readonly grammar: Grammar,
    private readonly rule: Rule,
    private readonly addList: AddList,
  ) {}

  /** Rules that stand in for ours and let other packets go on to the next, if there are any such. */
  inPlace(match: Condition): Rule[] | undefined {
    if (match === NEVER) return [];
    const { simple, rest } = this.partition(match);
    const [first, second] = rest;
    if (!first) return [this.line(simple, this.rule)];

    const { action } = this.rule;
    const leaves = leavesList(action);
    // Copies may overlap, which is harmless only if the first to match is the last to be asked.
    if (
      (leaves || endsStage(action)) &&
      first.kind === 'any' &&
      !second &&
      (leaves || simple.length === 0 || first.of.length <= MOST_COPIES)
    ) {
      const copies = first.of.map((option) => this.inPlace(conjunction([...simple, ...conjuncts(option)])));
      if (copies.every((copy) => copy !== undefined)) return copies.flat();
    }
    if (leaves) return undefined;
    const list = this.addList(this.decide(conjunction(rest), this.rule, []));
    return [this.line(simple, { effects: [], action: { kind: 'branch', list } })];
  }

  /** The rules of a list that does `yes` and leaves if the condition holds, and otherwise goes on with `otherwise`. */
  decide(condition: Condition, yes: Step, otherwise: readonly Rule[]): Rule[] {
    const { simple, rest } = this.partition(condition);
    const [first, ...others] = rest;
    if (!first) return [this.line(simple, this.leaving(yes, otherwise)), ...otherwise];
    if (simple.length > 0) {
      // After a final action nothing comes back, so a plain branch will do, and what follows can stay in this list.
      const final = endsStage(yes.action);
      const no = final ? [] : this.repeatable(otherwise);
      const list = this.addList(this.decide(conjunction(rest), yes, no));
      return [
        this.line(simple, { effects: [], action: { kind: final ? 'branch' : 'goto', list } }),
        ...(final ? otherwise : no),
      ];
    }
    if (others.length > 0) {
      const no = this.repeatable(otherwise);
      return this.decide(first, this.entering(this.decide(conjunction(others), yes, no)), no);
    }
    if (first.kind === 'any')
      return first.of.reduceRight((later: Rule[], option) => this.decide(option, yes, later), [...otherwise]);
    if (first.kind === 'not') return this.decide(first.of, this.entering(otherwise), [this.line([], yes)]);
    if (first.kind === 'all') return this.decide(first, yes, otherwise);

    const answers = [this.line([first], this.bare(yes)), this.line([], this.bare(this.entering(otherwise)))];
    return [this.line([], { effects: [], action: { kind: 'goto', list: this.addList(answers) } })];
  }

  /** The tests that fit one rule together, and the rest. */
  private partition(condition: Condition): { simple: Condition[]; rest: Condition[] } {
    const simple: Condition[] = [];
    const rest: Condition[] = [];
    const taken: Record<string, unknown> = {};
    for (const part of conjuncts(condition)) {
      const test = part.kind === 'not' ? part.of : part;
      const isTest = test.kind !== 'all' && test.kind !== 'any' && test.kind !== 'not';
      // Custom code may remember the packets that it is asked about, so it does not jump the queue.
      const inTurn = test.kind !== 'custom' || rest.length === 0;
      const fits =
        isTest && inTurn && !this.grammar.needsOwnList(test) && (test === part || this.grammar.canNegate(test));
      (fits && take(taken, this.grammar.occupies(test, test !== part)) ? simple : rest).push(part);
    }
    return { simple, rest };
  }

  private line(tests: readonly Condition[], { action, effects, origin = this.rule.origin }: Step): Rule {
    return derived({ origin }, conjunction(tests), action, effects);
  }

  /** The step, in a form after which none of `later` is asked. */
  private leaving(step: Step, later: readonly Rule[]): Step {
    const { action } = step;
    if (later.length === 0 || endsStage(action) || leavesList(action)) return step;
    if (action.kind === 'continue') return { ...step, action: RETURN.action };
    return action.kind === 'branch' ? { ...step, action: { kind: 'goto', list: action.list } } : this.bare(step);
  }

  /** These rules in a form that is cheap to write twice. A copy costs no level of chains, which are scarce. */
  private repeatable(rules: readonly Rule[]): readonly Rule[] {
    return rules.length <= MOST_REPEATED ? rules : [this.line([], this.entering(rules))];
  }

  /** The step that carries on with these rules. */
  private entering(rules: readonly Rule[]): Step {
    const [only, more] = rules;
    if (!only) return RETURN;
    return !more && only.match === ALWAYS ? only : { effects: [], action: { kind: 'goto', list: this.addList(rules) } };
  }

  /** The step as a plain `return` or `goto`. */
  private bare(step: Step): Step {
    if (step.effects.length === 0 && leavesList(step.action)) return step;
    return { effects: [], action: { kind: 'goto', list: this.addList([this.line([], step)]) } };
  }
}
