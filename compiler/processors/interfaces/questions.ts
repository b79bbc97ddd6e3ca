/** What the tests of a condition ask about. */
import { assume } from '../../conditions/assume.js';
import { isValue } from '../../conditions/build.js';
import type { Condition, Test, ValueTest } from '../../conditions/condition.js';
import { FIELDS, PATHS, STATES, type End, type Path, type State } from '../../conditions/fields.js';
import { contains, span } from '../../model/ranges.js';

/** It asks for the address or the port of one end, which NAT may change. */
export function isAbout(end: End, test: Test): boolean {
  if (test.kind !== 'value') return test.kind === 'set' && test.end === end;
  return (
    test.field.toLowerCase().includes(end) && (FIELDS[test.field].family !== undefined || /Port$/.test(test.field))
  );
}

export function isOnSide(side: 'in' | 'out', test: Test): boolean {
  if (test.kind === 'interface' || test.kind === 'bridgePort') return test.side === side;
  return side === 'in' && isValue(test, 'sourceMac');
}

export function isMark(test: Test): boolean {
  return test.kind === 'bits' && /mark/i.test(test.field);
}

/** A tag that came with the packet, which a note replaces. */
export function isForeignMark(test: Test): boolean {
  return test.kind === 'bits' && test.field === 'mark';
}

export function isTime(test: Test): boolean {
  return test.kind === 'value' && ['time', 'weekday', 'daytime'].includes(test.field);
}

export function hasPath({ values }: ValueTest, path: Path): boolean {
  return contains(values, BigInt(PATHS.indexOf(path)));
}

export function hasState({ values }: ValueTest, state: State): boolean {
  return contains(values, BigInt(STATES.indexOf(state)));
}

export function onPath(condition: Condition, path: Path): Condition {
  return assume(condition, 'path', span(PATHS.indexOf(path)));
}

export function inState(condition: Condition, state: State): Condition {
  return assume(condition, 'state', span(STATES.indexOf(state)));
}
