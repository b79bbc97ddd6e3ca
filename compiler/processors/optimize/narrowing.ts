import { isValue } from '../../conditions/build.js';
import { conjunction, conjuncts, type Condition, type ValueTest } from '../../conditions/condition.js';
import type { NumericField } from '../../conditions/fields.js';
import { rangesNear, type Range } from '../../model/ranges.js';
import type { Rule } from '../../resolve/resolved.js';
import { withMatch } from '../processor.js';
import type { Span } from './blocks.js';
import type { Line } from './grid.js';

const MOST_COPIES_KEPT = 8;

/** Rules as they are for the packets in some blocks: without the values, or the whole tests, that a lookup has settled. */
export class Narrowing {
  /** Copies that are alike are one object, so they print once, and their lists can be one list. */
  private readonly copies = new Map<Rule, Rule[]>();
  private readonly members: readonly Map<Range, ValueTest>[];

  constructor(private readonly fields: readonly NumericField[]) {
    this.members = fields.map(() => new Map());
  }

  rule(rule: Rule, spans: readonly Span[]): Rule {
    const given = conjuncts(rule.match);
    let parts: Condition[] | undefined;
    let count = 0;
    for (let index = 0; index < given.length; index++) {
      const part = given[index] as Condition;
      const own = part.kind === 'value' ? this.inside(part, spans) : part;
      if (own !== part) parts ??= given.slice();
      if (own && parts) parts[count] = own;
      if (own) count++;
    }
    if (!parts) return rule;
    if (count === parts.length) return withMatch(rule, conjunction(parts));
    parts.length = count;
    return this.shared(rule, parts);
  }

  line(given: Line, spans: readonly Span[]): Line {
    const rule = this.rule(given.rule, spans);
    if (rule === given.rule) return given;
    const box = given.box.slice();
    const asks = ({ match }: Rule, axis: number): boolean =>
      conjuncts(match).some((part) => isValue(part, this.fields[axis] as NumericField));
    for (const span of spans) {
      const { axis } = span.blocks;
      if (!asks(given.rule, axis)) continue;
      box[axis] = asks(rule, axis) ? span.blocks.within(given, span) : undefined;
    }
    return { rule, order: given.order, repeatable: given.repeatable, box };
  }

  /** What is left to ask of a value. */
  private inside(test: ValueTest, spans: readonly Span[]): ValueTest | undefined {
    for (const { blocks, range } of spans) {
      if (this.fields[blocks.axis] !== test.field) continue;
      const near = test.values.length === 1 ? test.values : rangesNear(test.values, range);
      const only = near.length === 1 ? near[0] : undefined;
      if (only && only[0] <= range[0] && range[1] <= only[1]) return undefined;
      if (near.length === test.values.length || near.length === 0) return test;
      const known = this.members[blocks.axis] as Map<Range, ValueTest>;
      let narrowed = only && known.get(only);
      if (narrowed) return narrowed;
      narrowed = { kind: 'value', field: test.field, values: near };
      if (only) known.set(only, narrowed);
      return narrowed;
    }
    return test;
  }

  private shared(rule: Rule, parts: readonly Condition[]): Rule {
    const known = this.copies.get(rule);
    const isSame = ({ match }: Rule): boolean => {
      const theirs = conjuncts(match);
      return theirs.length === parts.length && theirs.every((part, index) => part === parts[index]);
    };
    let copy = known?.find(isSame);
    if (copy) return copy;
    copy = withMatch(rule, conjunction(parts));
    if (!known) this.copies.set(rule, [copy]);
    else if (known.length < MOST_COPIES_KEPT) known.push(copy);
    return copy;
  }
}
