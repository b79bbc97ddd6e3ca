import type { Ranges } from '../../model/ranges.js';

/** Ascending cuts of an axis, in pairs: the first cell of a stretch, and the cell after its last. */
export type Stretches = readonly number[];

export interface Axis {
  /** The value at which each cell starts. */
  readonly cuts: readonly bigint[];
  /** The cells of each of the given bounds, by its index. */
  readonly stretches: readonly (Stretches | undefined)[];
}

const UNCUT: Axis = { cuts: [], stretches: [] };

/** Cuts an axis wherever one of these bounds starts or ends. */
export function cutAxis(bounds: readonly (Ranges | undefined)[]): Axis {
  if (bounds.every((ranges) => !ranges)) return UNCUT;
  const ends: bigint[] = [];
  // Rules often share their objects, and so their stretches.
  const known = new Map<Ranges, number[]>();
  const stretches = bounds.map((ranges) => {
    if (!ranges) return undefined;
    let own = known.get(ranges);
    if (own) return own;
    known.set(ranges, (own = []));
    for (const range of ranges) own.push(ends.push(range[0]) - 1, ends.push(range[1] + 1n) - 1);
    return own;
  });

  // Sorting beats a Map of bigints, which V8 hashes slowly, and by their low 64 bits: the same for all IPv6 networks.
  const cuts: bigint[] = [];
  const cellOf = new Int32Array(ends.length);
  for (const index of ascending(ends)) {
    const value = ends[index] as bigint;
    if (cuts.length === 0 || cuts[cuts.length - 1] !== value) cuts.push(value);
    cellOf[index] = cuts.length - 1;
  }
  for (const own of known.values())
    for (let at = 0; at < own.length; at++) own[at] = cellOf[own[at] as number] as number;
  return { cuts, stretches };
}

/** The indices of the values, in the order of the values. */
function ascending(values: readonly bigint[]): number[] {
  const count = values.length;
  // A typed array sorts with no call for each comparison, if a value and its index fit one number.
  const keys = new Float64Array(count);
  let fits = true;
  for (let index = 0; index < count && fits; index++)
    fits = (keys[index] = Number(values[index]) * count + index) <= Number.MAX_SAFE_INTEGER;
  if (!fits)
    return [...values.keys()].sort((one, other) => Number((values[one] as bigint) - (values[other] as bigint)));
  const indices: number[] = [];
  for (const key of keys.sort()) indices.push(key % count);
  return indices;
}
