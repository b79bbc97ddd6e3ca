import { isValue } from '../../conditions/build.js';
import { conjunction, conjuncts, type Condition, type ValueTest } from '../../conditions/condition.js';
import type { NumericField } from '../../conditions/fields.js';
import { rangesNear, type Range } from '../../model/ranges.js';
import type { Rule } from '../../resolve/resolved.js';
import type { Span } from './blocks.js';
import type { Line } from './grid.js';

/** Rules as they are for the packets in some blocks: without the values, or the whole tests, that a lookup has settled. */
export class Narrowing {
  /** Copies that are alike are one object, so they print once, and their lists can be one list. */
  private readonly settled: readonly Map<Rule, Rule>[];

  constructor(private readonly fields: readonly NumericField[]) {
    this.settled = fields.map(() => new Map());
  }

  rule(given: Rule, spans: readonly Span[]): Rule {
    let rule = given;
    for (const span of spans) rule = this.along(rule, span);
    return rule;
  }

  line(given: Line, spans: readonly Span[]): Line {
    let line = given;
    for (const span of spans) {
      const rule = this.along(line.rule, span);
      if (rule === line.rule) continue;
      const isSettled = rule === this.settled[span.blocks.axis]?.get(line.rule);
      const box = line.box.with(span.blocks.axis, isSettled ? undefined : span.blocks.within(line, span));
      line = { ...line, rule, box };
    }
    return line;
  }

  private along(rule: Rule, { blocks, range }: Span): Rule {
    const field = this.fields[blocks.axis] as NumericField;
    const known = this.settled[blocks.axis] as Map<Rule, Rule>;
    const parts: Condition[] = [];
    let isSettled = true;
    let isChanged = false;
    for (const part of conjuncts(rule.match)) {
      const own = isValue(part, field) ? testInside(part, range) : part;
      if (own) parts.push(own);
      if (own && isValue(own, field)) isSettled = false;
      if (own !== part) isChanged = true;
    }
    if (!isChanged) return rule;
    let narrowed = isSettled ? known.get(rule) : undefined;
    if (narrowed) return narrowed;
    // A copy has no spare room, which an array that has grown does.
    narrowed = { ...rule, match: conjunction(parts.slice()) };
    if (isSettled) known.set(rule, narrowed);
    return narrowed;
  }
}

/** What is left to ask of a value that is known to be in a range. */
function testInside(test: ValueTest, range: Range): ValueTest | undefined {
  const near = rangesNear(test.values, range);
  const only = near.length === 1 ? near[0] : undefined;
  if (only && only[0] <= range[0] && range[1] <= only[1]) return undefined;
  return near.length === test.values.length || near.length === 0
    ? test
    : { kind: 'value', field: test.field, values: near };
}
