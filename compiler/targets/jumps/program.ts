/**
 * ipfilter and ipfw have one list of rules, each a conjunction, and can jump forwards in it. That is enough to ask any
 * condition in a number of rules that grows with its size, not with the product of its lists.
 */
import { not, protocolIs, valueIn } from '../../conditions/build.js';
import { ALWAYS, conjuncts, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import { complement } from '../../model/ranges.js';
import type { Origin } from '../../resolve/resolved.js';

/** What one rule asks, as text by the part of the rule that it fills. The part `protocol` has one value for each. */
export type Clause = Readonly<Record<string, string>>;

/** The clauses of which one must hold, if the platform can say a test that way round. It can say each at least one way. */
export type Syntax = (test: Test, negated: boolean, origin: Origin) => readonly Clause[] | undefined;

/** A place in a program. */
export class Label {}

export interface Line<Verb> {
  readonly origin: Origin;
  readonly clause: Clause;
  readonly verb: Verb | Label;
  /** A packet that matches does not go on to the next line. */
  readonly leaves: boolean;
  /** It applies to only this share of the packets that it matches. */
  readonly chance?: number;
}

export type Item<Verb> = Line<Verb> | Label | string;

/** Up to this many copies of a rule read better than a jump around it. */
const MOST_COPIES = 12;

export class Program<Verb extends object> {
  private readonly items: Item<Verb>[] = [];

  constructor(private readonly syntax: Syntax) {}

  /** A string is a comment. */
  add(item: Item<Verb>): void {
    this.items.push(item);
  }

  /** Ends the walk, or jumps, if the condition holds. */
  leave(condition: Condition, verb: Verb | Label, origin: Origin): void {
    if (condition.kind === 'any') {
      for (const option of condition.of) this.leave(option, verb, origin);
      return;
    }
    const end = new Label();
    const { max, protocol } = condition.kind === 'value' ? FIELDS[condition.field] : { max: 0n, protocol: undefined };
    if (condition.kind === 'value' && protocol !== undefined && !this.syntax(condition, false, origin)) {
      // Most types of ICMP are the whole protocol but for the others.
      this.leave(valueIn(condition.field, complement(condition.values, max)), end, origin);
      this.leave(protocolIs(protocol), verb, origin);
      return this.add(end);
    }
    const { clauses, rest } = this.partition(condition, origin);
    for (const part of rest) this.leave(not(part), end, origin);
    for (const clause of clauses) this.items.push({ origin, clause, verb, leaves: true });
    this.items.push(end);
  }

  /** Does something once if the condition holds, and goes on. */
  visit(condition: Condition, verb: Verb, origin: Origin): void {
    const [clause, more] = this.alternatives(condition, origin) ?? [];
    if (clause && !more) this.items.push({ origin, clause, verb, leaves: false });
    else this.within(condition, origin, () => this.visit(ALWAYS, verb, origin));
  }

  /** The lines that `body` adds are only for packets of the condition. */
  within(condition: Condition, origin: Origin, body: () => void): void {
    if (condition === NEVER) return;
    const end = new Label();
    this.leave(not(condition), end, origin);
    body();
    this.items.push(end);
  }

  /** The clauses of which one holds exactly if the condition does, unless that takes a jump. */
  alternatives(condition: Condition, origin: Origin): readonly Clause[] | undefined {
    if (condition.kind === 'all') {
      const { clauses, rest } = this.partition(condition, origin);
      return rest.length === 0 ? clauses : undefined;
    }
    if (condition.kind === 'any') {
      const each = condition.of.map((option) => this.alternatives(option, origin));
      return each.every((clauses) => clauses !== undefined) ? each.flat() : undefined;
    }
    const test = condition.kind === 'not' ? condition.of : condition;
    if (test.kind === 'all' || test.kind === 'any' || test.kind === 'not') return undefined;
    return this.syntax(test, test !== condition, origin);
  }

  /** The program without what no packet reaches, and without jumps to the next line. */
  finish(): Item<Verb>[] {
    const targets = new Set<Verb | Label>();
    let reached = true;
    const live = threaded(this.items).filter((item) => {
      if (item instanceof Label) return targets.has(item) && (reached = true);
      if (!reached || !isLine(item)) return reached;
      targets.add(item.verb);
      reached = !item.leaves || Object.keys(item.clause).length > 0;
      return true;
    });
    const next = new Set<Verb | Label>();
    const kept = live.reverse().filter((item) => {
      if (item instanceof Label) next.add(item);
      if (!isLine(item)) return true;
      if (next.has(item.verb)) return false;
      next.clear();
      return true;
    });
    return kept.reverse();
  }

  private partition(condition: Condition, origin: Origin): { clauses: readonly Clause[]; rest: Condition[] } {
    let clauses: readonly Clause[] = [{}];
    const rest: Condition[] = [];
    for (const part of conjuncts(condition)) {
      const options = this.alternatives(part, origin);
      const isShort =
        options && clauses.length * options.length <= Math.max(MOST_COPIES, clauses.length + options.length);
      const merged = isShort ? product(clauses, options) : undefined;
      if (merged) clauses = merged;
      else rest.push(part);
    }
    return { clauses, rest };
  }
}

export function isLine<Verb>(item: Item<Verb>): item is Line<Verb> {
  return typeof item !== 'string' && !(item instanceof Label);
}

/** A jump to an unconditional jump goes straight to where that leads. */
function threaded<Verb>(items: readonly Item<Verb>[]): Item<Verb>[] {
  const leadsTo = new Map<Verb | Label, Label>();
  let onward: Label | undefined;
  const backwards = items.toReversed().map((item) => {
    if (item instanceof Label && onward) leadsTo.set(item, onward);
    if (!isLine(item)) return item;
    const verb = leadsTo.get(item.verb) ?? item.verb;
    onward = verb instanceof Label && item.leaves && Object.keys(item.clause).length === 0 ? verb : undefined;
    return { ...item, verb };
  });
  return backwards.reverse();
}

function product(ones: readonly Clause[], others: readonly Clause[]): Clause[] | undefined {
  const merged: Clause[] = [];
  for (const one of ones) {
    for (const other of others) {
      const clashes = Object.keys(other).filter((part) => (one[part] ?? other[part]) !== other[part]);
      if (clashes.includes('protocol')) continue;
      if (clashes.length > 0) return undefined;
      merged.push({ ...one, ...other });
    }
  }
  return merged;
}
