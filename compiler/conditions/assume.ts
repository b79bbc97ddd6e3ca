import { covers, overlaps, type Ranges } from '../model/ranges.js';
import { isValue, rewrite } from './build.js';
import { ALWAYS, NEVER, type Condition } from './condition.js';
import type { NumericField } from './fields.js';

/** The condition as it stands for packets whose `field` is known to have one of these values. */
export function assume(condition: Condition, field: NumericField, known: Ranges): Condition {
  return rewrite(condition, (test) => {
    if (!isValue(test, field)) return test;
    return covers(test.values, known) ? ALWAYS : overlaps(test.values, known) ? test : NEVER;
  });
}
