/**
 * A forwarded packet is filtered twice, and at its entry nobody knows where it will leave. So the entry decides what is
 * the same for every way out, and lets through, without state, what the exit must decide.
 */
import { boxOf, mayOverlap, type Box } from '../../conditions/bounds.js';
import { all, any, not, rewrite } from '../../conditions/build.js';
import { ALWAYS, forEachTest, nameMatches, NEVER, type Condition, type Side } from '../../conditions/condition.js';
import { untilFinal, type Step } from '../../processors/interfaces/steps.js';
import { structuralKey } from '../../processors/processor.js';
import { endsStage, type Rule } from '../../resolve/resolved.js';

export interface Decision extends Step {
  readonly body?: readonly Decision[];
  /** It accepts the whole connection. */
  readonly keepsState?: boolean;
  /** It accepts only so that the exit can decide. */
  readonly defers?: boolean;
  /** At the exit: the entry has accepted the packets that it matches whichever way they leave. */
  readonly settled?: boolean;
  /** At the entry: its packets that, for some way out, an earlier rule refuses in another way. */
  readonly overrules?: Condition;
}

export interface Crossing {
  readonly entry: readonly Decision[];
  /** These rules may ask about both interfaces. */
  readonly exit: readonly Decision[];
}

export interface CrossingOptions {
  readonly keepsState: boolean;
  /** Every connection's first packet must come to the exit without state. */
  readonly defersAll?: boolean;
  /** The packets that the exit is to refuse, where the way to refuse them depends on the way out. */
  readonly refusedAtExit?: Condition;
}

export function asksAbout(condition: Condition, side: Side): boolean {
  return namesOn(condition, side).size > 0;
}

function namesOn(condition: Condition, side: Side): Set<string> {
  const names = new Set<string>();
  forEachTest(condition, (test) => {
    if (test.kind === 'interface' && test.side === side) for (const name of test.names) names.add(name);
  });
  return names;
}

/** The condition for a packet that has this interface on one side, or none. */
export function on(condition: Condition, side: Side, name: string | undefined): Condition {
  return rewrite(condition, (test) => {
    if (test.kind !== 'interface' || test.side !== side) return test;
    return name !== undefined && test.names.some((pattern) => nameMatches(pattern, name)) ? ALWAYS : NEVER;
  });
}

/** What the condition comes to on each interface that it can tell from the others. */
export function casesOf(condition: Condition, side: Side): Condition[] {
  const names = namesOn(condition, side);
  if (names.size === 0) return [condition];
  const cases = [...names, '*'].map((name) => on(condition, side, name));
  return [...new Map(cases.map((each) => [structuralKey(each), each])).values()];
}

export function onSome(condition: Condition, side: Side): Condition {
  return any(casesOf(condition, side));
}

export function onEvery(condition: Condition, side: Side): Condition {
  return all(casesOf(condition, side));
}

/** `rules` is one flat list. */
export function cross(rules: readonly Rule[], options: CrossingOptions): Crossing {
  const { keepsState, defersAll = false, refusedAtExit = NEVER } = options;
  const [entry, exit]: [Decision[], Decision[]] = [[], []];
  /** The rules so far that depend on the way out. */
  const open: { rule: Rule; may: Condition; box: Box }[] = [];

  for (const rule of rules) {
    const depends = asksAbout(rule.match, 'out');
    const [must, may] = [onEvery(rule.match, 'out'), onSome(rule.match, 'out')];
    const box = depends || open.length > 0 ? boxOf(may) : [];
    const met = open.filter((earlier) => mayOverlap(earlier.box, box));
    const undecided = met.filter((earlier) => earlier.rule.action.kind !== 'accept');
    const passedBy = met.filter((earlier) => earlier.rule.action.kind === 'accept').map((earlier) => earlier.may);
    /** The rule's packets that have not met it at the entry. */
    const unmet = all([rule.match, any([depends ? not(must) : NEVER, ...passedBy])]);
    const defer = (match: Condition): Decision => ({
      ...rule,
      match,
      effects: [],
      action: { kind: 'accept' },
      defers: true,
    });

    if (rule.action.kind === 'accept') {
      const settled = undecided.length === 0 && !defersAll;
      if (settled) entry.push({ ...rule, match: must, keepsState });
      if (depends || !settled) entry.push(defer(may));
      // With state, the packets that the entry has accepted do not meet these rules.
      const isRepeated = settled && !keepsState && rule.effects.some(({ kind }) => kind === 'log');
      if (isRepeated) exit.push({ ...rule, match: unmet, settled });
      exit.push({ ...rule, effects: isRepeated ? [] : rule.effects, keepsState, settled });
    } else if (endsStage(rule.action)) {
      const otherwise = undecided.filter(
        ({ rule: { action } }) => endsStage(action) && structuralKey(action) !== structuralKey(rule.action),
      );
      const contested = all([must, any(otherwise.map((earlier) => earlier.may))]);
      entry.push(defer(all([refusedAtExit, contested])));
      entry.push({ ...rule, match: must, overrules: all([not(refusedAtExit), contested]) });
      exit.push(rule);
    } else {
      entry.push({ ...rule, match: must });
      exit.push({ ...rule, match: unmet });
    }
    if (depends) open.push({ rule, may, box });
  }
  return { entry: reachable(entry), exit: reachable(exit) };
}

/** Without the rules that match nothing, and those after one that ends every walk. */
export function reachable<R extends Rule>(rules: readonly R[]): R[] {
  return untilFinal(rules).filter(({ match }) => match !== NEVER);
}
