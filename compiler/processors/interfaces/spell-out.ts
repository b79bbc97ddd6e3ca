/**
 * Makes each rule a conjunction of tests that fit one line, on a platform that cannot return from a list. Alternatives
 * become copies. Where a test cannot be negated, the packets that pass it get their own copy of the rules that follow.
 */
import type { Node } from '../../analysis/sets/nodes.js';
import { valuesOf } from '../../analysis/sets/words.js';
import { all, isValue, not, protocolIs } from '../../conditions/build.js';
import { ALWAYS, conjunction, conjuncts, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import { PROTOCOL } from '../../model/services.js';
import { describeOrigin, endsStage, type FamilyRules, type Origin } from '../../resolve/resolved.js';
import { describeCondition } from '../explain.js';
import type { Processor } from '../processor.js';
import { directly, exceptionTo, type LineGrammar } from './negations.js';
import { noteAskedBy, noteLeftBy, type Point } from './platform.js';
import { eachPoint } from './points.js';
import { Reasoner, withinLimits } from './reasoner.js';
import {
  everyStep,
  group,
  inline,
  isFinal,
  MAX_STEPS,
  plumbing,
  tooLarge,
  withoutIdleEnd,
  type Step,
} from './steps.js';

/** `grammarAt` may differ between the lists.  */
export function spellOut(at: SourcePosition, grammarAt: (point: Point, rules: FamilyRules) => LineGrammar): Processor {
  return eachPoint('spell out', (steps, point, rules) =>
    withinLimits(at, () => {
      const reasoner = new Reasoner(rules);
      const isNat = point === 'dnat' || point === 'snat';
      const whole = isNat ? [...steps, plumbing(at, 'no-nat', 'accept')] : steps;
      const grammar = grammarAt(point, rules);
      const spell = (among: Node): Step[] => new Speller(reasoner, grammar).list(whole, undefined, among);
      let lines: Step[];
      try {
        lines = spell(reasoner.everything);
      } catch (error) {
        if (!(error instanceof Clash && grammar.fallback)) throw error;
        lines = spell(reasoner.and(reasoner.everything, grammar.fallback(error.origin)));
      }
      return isNat ? withoutIdleEnd(lines) : lines;
    }),
  );
}

class Clash extends PolicyError {
  constructor(
    readonly origin: Origin,
    tests: readonly Condition[],
  ) {
    const both = tests.map(describeCondition).join(' and ');
    super(origin.at, `${describeOrigin(origin)}: one rule of this platform cannot ask both ${both}`);
  }
}

/** The rules that are still to come. */
interface Later {
  readonly step: Step;
  readonly next?: Later;
}

function before(steps: readonly Step[], later: Later | undefined): Later | undefined {
  return steps.reduceRight((next: Later | undefined, step) => ({ step, next }), later);
}

function* each(later: Later | undefined): Generator<Step> {
  for (; later; later = later.next) yield later.step;
}

const MOST_ATTEMPTS = 3;
/** The name of a branch that holds the second of two tests which do not fit one line. */
const BOTH = 'and';

class Speller {
  private size = 0;
  /** What the rules being copied were to get round. */
  private firstClash?: Clash;
  /** How often the rules being written have been copied to get round two tests that do not fit one line. */
  private readonly attempts = new WeakMap<Step, number>();

  constructor(
    private readonly reasoner: Reasoner,
    private readonly grammar: LineGrammar,
  ) {}

  list(steps: readonly Step[], after: Later | undefined, among: Node): Step[] {
    const lines: Step[] = [];
    for (let queue = before(steps, after); queue && queue !== after;) {
      const { step, next } = queue;
      if (++this.size > 4 * MAX_STEPS) throw tooLarge(step.origin);
      const match = this.reasoner.simplify(step.match, among);
      const simpler =
        match === NEVER ? [] : this.simpler({ ...step, match }, next, among, this.attempts.get(step) ?? 0);
      if (this.attempts.has(step))
        for (const part of simpler ?? [])
          if (!this.attempts.has(part)) this.attempts.set(part, this.attempts.get(step) ?? 0);
      queue = before(simpler ?? [], next);
      if (simpler) continue;
      // What is known of a note lasts unless the rules inside change it.
      const renotes = everyStep(step.body ?? []).some(
        (inner) => !endsStage(inner.action) && noteLeftBy(inner) !== undefined,
      );
      const lasting = conjuncts(match).filter((part) => !renotes || noteAskedBy(part) === undefined);
      const inside = this.reasoner.and(among, all(lasting));
      const body = step.body && this.list(step.body, next, inside);
      for (const piece of this.pieces(match, inside)) lines.push({ ...step, match: piece, body });
      if (match === ALWAYS && isFinal(step)) break;
    }
    return lines;
  }

  /** Rules that do the same and are nearer to lines, unless this is one. */
  private simpler(step: Step, later: Later | undefined, among: Node, attempts: number): readonly Step[] | undefined {
    const { reasoner, grammar } = this;
    const { action } = step;
    const here = reasoner.and(among, step.match);
    const tcp = protocolIs(PROTOCOL.tcp);
    if (action.kind === 'reject' && action.resetTcp && reasoner.simplify(tcp, here) !== ALWAYS)
      return [
        { ...step, match: all([step.match, tcp]) },
        { ...step, action: { ...action, resetTcp: false } },
      ];

    const parts = conjuncts(step.match);
    const without = (...gone: Condition[]): Condition[] => parts.filter((part) => !gone.includes(part));
    const choice = parts.find((part) => part.kind === 'any');
    if (choice) return this.copies(step, without(choice), choice.of, here);
    const skip = (match: Condition): Step => {
      const skipped = reasoner.and(among, match);
      const own = (rule: Step): Step => (rule.origin.id === 'glacis:no-nat' ? { ...rule, origin: step.origin } : rule);
      return group(step, match, reasoner.restrict(each(later), skipped).map(own));
    };

    const awkward = parts.filter((part) => exceptionTo(part, grammar));
    const [part] = awkward;
    if (part) {
      const rest = without(part);
      const direct = directly(part, reasoner.and(among, all(rest)), reasoner, grammar);
      if (direct) return [{ ...step, match: all([...rest, direct]) }];
      // The packets that another exception takes out belong with the later rules anyway.
      return [
        skip(all([...without(...awkward), exceptionTo(part, grammar) as Condition])),
        { ...step, match: all(rest) },
      ];
    }

    const clash = this.clashIn(parts);
    if (clash && grammar.nests) return [group(step, all(without(clash[1])), [{ ...step, match: clash[1] }], BOTH)];
    if (clash) {
      const [one, other] = clash;
      if (attempts === 0) this.firstClash = new Clash(step.origin, clash);
      if (attempts >= MOST_ATTEMPTS) throw this.firstClash as Clash;
      const out = attempts % 2 === 0 ? other : one;
      const skipped = skip(all([...without(one, other), not(out)]));
      this.attempts.set(skipped, attempts + 1);
      return [skipped, { ...step, match: all(without(out)) }];
    }
    const isNeeded = action.kind === 'branch' && action.list === BOTH;
    if (!step.body || (grammar.nests && (isNeeded || !grammar.inlines?.(step)))) return undefined;
    const { body, ...rule } = step;
    const own = inline([{ ...rule, body: [] }]);
    return [...own, ...body.map((inner) => ({ ...inner, match: all([step.match, inner.match]) }))];
  }

  /** One copy for each alternative. They may overlap only if a packet cannot be acted on twice. */
  private copies(step: Step, common: Condition[], options: readonly Condition[], here: Node): Step[] {
    const { reasoner } = this;
    const isIdle = (inner: Step): boolean => endsStage(inner.action) || (inner.effects.length === 0 && !!inner.body);
    const mayOverlap = isFinal(step) || everyStep([step]).every(isIdle);
    return options.map((option, index) => {
      const own = reasoner.and(here, option);
      const earlier = mayOverlap ? [] : options.slice(0, index).filter((other) => reasoner.meets(own, other));
      return { ...step, match: all([...common, option, ...earlier.map(not)]) };
    });
  }

  private clashIn(parts: readonly Condition[]): [Condition, Condition] | undefined {
    const taken = new Map<string, { value: unknown; by: Condition }>();
    for (const part of parts) {
      const test = (part.kind === 'not' ? part.of : part) as Test;
      for (const [place, value] of Object.entries(this.grammar.occupies(test, test !== part))) {
        const holder = taken.get(place);
        if (holder && holder.value !== value) return [holder.by, part];
        taken.set(place, { value, by: part });
      }
    }
    return undefined;
  }

  /** The lines for a conjunction whose tests may each need several. An ICMP code always comes with its type. */
  private pieces(match: Condition, inside: Node): Condition[] {
    const { space } = this.reasoner;
    const parts = [...conjuncts(match)];
    const [type, code] = [`icmp${space.family}Type`, `icmp${space.family}Code`] as const;
    if (parts.some((part) => isValue(part, code)) && !parts.some((part) => isValue(part, type)))
      parts.push({ kind: 'value', field: type, values: valuesOf(space, inside, space.words.icmpType) });
    const lines = parts.reduce(
      (sofar: Condition[][], part) => {
        const split = part.kind === 'not' ? part : (this.grammar.split(part as Test) ?? part);
        const options = split.kind === 'any' ? split.of : [split];
        return sofar.flatMap((line) => options.map((option) => [...line, ...conjuncts(option)]));
      },
      [[]],
    );
    return lines.map(conjunction);
  }
}
