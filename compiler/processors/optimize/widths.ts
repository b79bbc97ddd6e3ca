import { isValue } from '../../conditions/build.js';
import { conjunction, conjuncts, type ValueTest } from '../../conditions/condition.js';
import type { NumericField } from '../../conditions/fields.js';
import type { Range } from '../../model/ranges.js';
import type { Rule } from '../../resolve/resolved.js';
import { withMatch } from '../processor.js';
import { sampleOf } from './grid.js';

/** The share of ranges that count as narrow, at least. */
const USUAL_SHARE = 0.85;

/**
 * Splits in two each rule that has both unusually wide ranges of this field and others, so that one wide member does not
 * keep a whole group out of a lookup. No packet matches both halves.
 */
export function splitByWidth(rules: readonly Rule[], field: NumericField, maySplit: (rule: Rule) => boolean): Rule[] {
  const testOf = ({ match }: Rule): ValueTest | undefined => conjuncts(match).find((part) => isValue(part, field));
  const widths = sampleOf(rules)
    .flatMap((rule) => testOf(rule)?.values ?? [])
    .map(([first, last]) => last - first)
    .sort((one, other) => Number(one - other));
  const usual = widths[Math.floor(widths.length * USUAL_SHARE)] ?? 0n;
  const isWide = (range: Range): boolean => range[1] - range[0] > 2n * usual;

  return rules.flatMap((rule) => {
    const test = testOf(rule);
    if (!test || test.values.length < 2 || !test.values.some(isWide) || test.values.every(isWide) || !maySplit(rule))
      return rule;
    return [false, true].map((wide) => {
      const half = { ...test, values: test.values.filter((range) => isWide(range) === wide) };
      return withMatch(rule, conjunction(conjuncts(rule.match).map((part) => (part === test ? half : part))));
    });
  });
}
