import { all, rewrite } from '../../conditions/build.js';
import { ALWAYS, forEachTest, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import {
  endsStage,
  soleTranslation,
  type Effect,
  type Origin,
  type Rule,
  type Translation,
} from '../../resolve/resolved.js';
import { derived, structuralKey, unsupported } from '../processor.js';

/** A rule that holds the rules that it branches to. Nothing returns early: what no rule of a body ends goes on after it. */
export interface Step extends Rule {
  readonly body?: readonly Step[];
  /** Rules that went on, and whose effects the platform can have only on the rule that decides. */
  readonly carried?: readonly Rule[];
}

/** In all lists of one family, once branches are written out. */
export const MAX_STEPS = 300_000;

export function tooLarge(origin: Origin): Error {
  return unsupported(origin, `written out for this platform, the policy has over ${MAX_STEPS} rules`);
}

/** A branch that only gives rules a common condition. `name` is for people. */
export function group(like: Pick<Rule, 'origin'>, match: Condition, body: readonly Step[], name = ''): Step {
  return { ...derived(like, match, { kind: 'branch', list: name }), body };
}

/** The same, written out in place if there is no condition. */
export function within(like: Pick<Rule, 'origin'>, match: Condition, body: readonly Step[]): readonly Step[] {
  if (match === NEVER || body.length === 0) return [];
  return match === ALWAYS ? body : [group(like, match, body)];
}

/** A rule that the placement adds. */
export function plumbing(at: Origin['at'], name: string, kind: 'accept' | 'drop', match = ALWAYS): Step {
  const comment = name.replaceAll('-', ' ');
  const action = kind === 'drop' ? 'deny' : kind;
  return derived({ origin: { id: `glacis:${name}`, ruleSet: '', position: -1, action, comment, at } }, match, { kind });
}

/** No packet that it matches goes on to the next rule. */
export function isFinal({ action, limits, body }: Step): boolean {
  const last = body?.at(-1);
  return limits.length === 0 && (last ? last.match === ALWAYS && isFinal(last) : endsStage(action));
}

/** Without the steps after one that takes every packet. */
export function untilFinal<S extends Step>(steps: readonly S[]): S[] {
  const last = steps.findIndex((step) => step.match === ALWAYS && isFinal(step));
  return steps.slice(0, last < 0 ? undefined : last + 1);
}

/** Without the steps after the last that is wanted. */
export function untilLast(steps: readonly Step[], wanted: (step: Step) => boolean): Step[] {
  return steps.slice(0, steps.findLastIndex(wanted) + 1);
}

/** A list of NAT rules needs none at its end that only says "no NAT". */
export function withoutIdleEnd(steps: readonly Step[]): Step[] {
  return untilLast(steps, ({ origin }) => origin.id !== 'glacis:no-nat');
}

export function everyStep(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => (step.body ? [step, ...everyStep(step.body)] : step));
}

/** Replaces each step, inner ones first. */
export function mapSteps(steps: readonly Step[], replace: (step: Step) => Step | readonly Step[]): Step[] {
  return steps.flatMap((step) => replace(step.body ? { ...step, body: mapSteps(step.body, replace) } : step));
}

export function rewriteSteps(steps: readonly Step[], replace: (test: Test, step: Step) => Condition): Step[] {
  return mapSteps(steps, (step) => {
    const match = rewrite(step.match, (test) => replace(test, step));
    return match === NEVER ? [] : { ...step, match };
  });
}

export function testsOf(condition: Condition, wanted: (test: Test) => boolean): Test[] {
  const found: Test[] = [];
  forEachTest(condition, (test) => wanted(test) && found.push(test));
  return found;
}

export function asks(steps: readonly Step[], wanted: (test: Test) => boolean): Step | undefined {
  return everyStep(steps).find(({ match }) => testsOf(match, wanted).length > 0);
}

export function firstTest(steps: readonly Step[], wanted: (test: Test, step: Step) => boolean): Test | undefined {
  for (const step of everyStep(steps)) {
    const [test] = testsOf(step.match, (each) => wanted(each, step));
    if (test) return test;
  }
  return undefined;
}

/** One flat list. A branch that has effects stays as a rule that goes on. */
export function inline(steps: readonly Step[]): Step[] {
  return steps.flatMap(({ body, ...rule }): Step[] => {
    if (!body) return [rule];
    const own = rule.effects.length > 0 ? [derived(rule, rule.match, { kind: 'continue' }, rule.effects)] : [];
    const inner = inline(body).map((step) => ({ ...step, match: all([rule.match, step.match]) }));
    return [...own, ...inner.filter(({ match }) => match !== NEVER)];
  });
}

export function withEffects(step: Step, more: readonly Effect[]): Step {
  return { ...step, effects: [...step.effects, ...more] };
}

export function sameSteps(one: unknown, other: unknown): boolean {
  return one === other || structuralKey(one) === structuralKey(other);
}

/** Rules under a condition, as one rule if there is only one. */
export function joined(like: Rule, match: Condition, steps: readonly Step[]): readonly Step[] {
  const [only, more] = steps;
  return only && !more && only.match === ALWAYS ? [{ ...only, match }] : within(like, match, steps);
}

export function translationOf({ action }: Pick<Rule, 'action'>): Translation | undefined {
  return action.kind === 'translate' ? soleTranslation(action)?.[0] : undefined;
}

export function withoutMarks(step: Step): Step {
  return { ...step, effects: step.effects.filter(({ kind }) => kind !== 'mark') };
}
