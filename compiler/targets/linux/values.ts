import type { ValueTest } from '../../conditions/condition.js';
import { FIELDS, STATES } from '../../conditions/fields.js';
import { complement, members, type Ranges } from '../../model/ranges.js';
import { TCP_FLAG } from '../../model/services.js';

/** The test as "in these values" or "in none of these", whichever needs fewer ranges. */
export function shorterForm({ field, values }: ValueTest): { negated: boolean; values: Ranges } {
  const { max } = FIELDS[field];
  const negated = values.length > 1 && values[0]?.[0] === 0n && values.at(-1)?.[1] === max;
  return { negated, values: negated ? complement(values, max) : values };
}

/** One test for each range. */
export function eachRange(test: ValueTest): ValueTest[] {
  return test.values.map((range) => ({ ...test, values: [range] }));
}

export function stateNames(values: Ranges): string[] {
  return members(values).map((index) => STATES[Number(index)] ?? '');
}

export function flagNames(bits: number): string[] {
  return Object.entries(TCP_FLAG).flatMap(([name, bit]) => (bits & bit ? [name] : []));
}
