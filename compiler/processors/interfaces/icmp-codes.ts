import type { Family } from '../../model/ip.js';
import { span, type Ranges } from '../../model/ranges.js';

/** By type, the highest code in IANA's registries, where that is not 0. */
const LAST_CODES: Readonly<Record<Family, Readonly<Record<number, number>>>> = {
  4: { 3: 15, 5: 3, 9: 16, 11: 1, 12: 2, 40: 5, 43: 4 },
  6: { 1: 8, 3: 1, 4: 10, 138: 255, 139: 2, 140: 2 },
};

/** A platform that cannot match codes may take the whole type for a rule that has all of these. */
export function assignedCodes(family: Family, type: number): Ranges {
  return span(0, LAST_CODES[family][type] ?? 0);
}
