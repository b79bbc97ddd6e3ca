import { intersect, normalize, overlaps, span, type Range, type Ranges } from '../model/ranges.js';
import { impliedProtocol } from './build.js';
import type { Condition } from './condition.js';
import { FIELDS, type NumericField } from './fields.js';

const PROTOCOL_BOUNDS = Array.from({ length: 256 }, (_, protocol) => span(protocol));

const EVERY_FIELD = Object.keys(FIELDS) as NumericField[];

/** A box around a condition: for each field, values that include all for which it can hold, or nothing if it sets no bound. */
export type Box = readonly (Ranges | undefined)[];

export function boxOf(condition: Condition, fields: readonly NumericField[] = EVERY_FIELD): Box {
  const box = new Array<Ranges | undefined>(fields.length);
  shrink(box, condition, fields);
  return box;
}

export function bound(condition: Condition, field: NumericField): Ranges | undefined {
  return boxOf(condition, [field])[0];
}

function shrink(box: (Ranges | undefined)[], condition: Condition, fields: readonly NumericField[]): void {
  if (condition.kind === 'all') {
    for (const part of condition.of) shrink(box, part, fields);
  } else if (condition.kind === 'any') {
    const boxes = condition.of.map((part) => boxOf(part, fields));
    for (let index = 0; index < fields.length; index++) limit(box, index, union(boxes, index));
  } else {
    if (condition.kind === 'value') limit(box, fields.indexOf(condition.field), condition.values);
    const protocol = impliedProtocol(condition);
    if (protocol !== undefined) limit(box, fields.indexOf('protocol'), PROTOCOL_BOUNDS[protocol]);
  }
}

function union(boxes: readonly Box[], index: number): Ranges | undefined {
  for (const box of boxes) if (!box[index]) return undefined;
  const ranges: Range[] = [];
  for (const box of boxes) for (const range of box[index] as Ranges) ranges.push(range);
  return normalize(ranges);
}

function limit(box: (Ranges | undefined)[], index: number, values: Ranges | undefined): void {
  if (index < 0 || !values) return;
  const known = box[index];
  box[index] = known && known !== values ? intersect(known, values) : values;
}

/** False only if no packet can be in both. */
export function mayOverlap(one: Box, other: Box): boolean {
  return one.every((values, index) => {
    const theirs = other[index];
    return !values || !theirs || overlaps(values, theirs);
  });
}
