/** What a grammar's `split` usually needs. The pieces never overlap. */
import type { Condition, Test, ValueTest } from '../../conditions/condition.js';
import { members, type Range } from '../../model/ranges.js';

function oneOf(test: ValueTest, ranges: readonly Range[]): Condition | undefined {
  return ranges.length < 2 ? undefined : { kind: 'any', of: ranges.map((range) => ({ ...test, values: [range] })) };
}

export function eachRange(test: ValueTest): Condition | undefined {
  return oneOf(test, test.values);
}

export function eachValue(test: ValueTest): Condition | undefined {
  return oneOf(
    test,
    members(test.values).map((value) => [value, value]),
  );
}

export function eachInterface(test: Extract<Test, { kind: 'interface' }>): Condition | undefined {
  return test.names.length < 2
    ? undefined
    : { kind: 'any', of: test.names.map((name) => ({ ...test, names: [name] })) };
}
