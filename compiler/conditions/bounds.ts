import { intersect, normalize, overlaps, span, type Ranges } from '../model/ranges.js';
import { impliedProtocol } from './build.js';
import type { Condition } from './condition.js';
import { FIELDS, type NumericField } from './fields.js';

const PROTOCOL_BOUNDS = Array.from({ length: 256 }, (_, protocol) => span(protocol));

/** Values that include all those of `field` for which the condition can hold, or nothing if it sets no bound. */
export function bound(condition: Condition, field: NumericField): Ranges | undefined {
  if (condition.kind === 'all') {
    let common: Ranges | undefined;
    for (const part of condition.of) {
      const own = bound(part, field);
      if (own && own !== common) common = common ? intersect(common, own) : own;
    }
    return common;
  }
  if (condition.kind === 'any') {
    const bounds = condition.of.map((part) => bound(part, field));
    return bounds.every((part) => part !== undefined) ? normalize(bounds.flat()) : undefined;
  }
  if (condition.kind === 'value' && condition.field === field) return condition.values;
  const protocol = field === 'protocol' ? impliedProtocol(condition) : undefined;
  return protocol === undefined ? undefined : PROTOCOL_BOUNDS[protocol];
}

/** A box around a condition: its bound in each field. */
export type Box = readonly (Ranges | undefined)[];

export function boxOf(condition: Condition): Box {
  return (Object.keys(FIELDS) as NumericField[]).map((field) => bound(condition, field));
}

/** False only if no packet can be in both. */
export function mayOverlap(one: Box, other: Box): boolean {
  return one.every((values, index) => {
    const theirs = other[index];
    return !values || !theirs || overlaps(values, theirs);
  });
}
