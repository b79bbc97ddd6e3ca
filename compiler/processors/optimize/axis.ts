import type { Ranges } from '../../model/ranges.js';

/** Ascending cuts of an axis, in pairs: the first cell of a stretch, and the cell after its last. */
export type Stretches = readonly number[];

/** An axis that is cut wherever one of its bounds starts or ends. */
export class Axis {
  private readonly ends: bigint[] = [];
  /** Rules often share their objects, and so their stretches. */
  private readonly known = new Map<Ranges, number[]>();

  /** The cells of a bound. They are not right until `cut` is called. */
  add(ranges: Ranges): Stretches {
    let own = this.known.get(ranges);
    if (own) return own;
    this.known.set(ranges, (own = new Array<number>(2 * ranges.length)));
    let at = 0;
    for (const range of ranges) {
      own[at++] = this.ends.push(range[0]) - 1;
      own[at++] = this.ends.push(range[1] + 1n) - 1;
    }
    return own;
  }

  /** Returns the value at which each cell starts. */
  cut(): bigint[] {
    const { ends } = this;
    // Sorting beats a Map of bigints, which V8 hashes slowly, and by their low 64 bits: the same for all IPv6 networks.
    const cuts: bigint[] = [];
    if (ends.length === 0) return cuts;
    const cellOf = new Int32Array(ends.length);
    for (const index of ascending(ends)) {
      const value = ends[index] as bigint;
      if (cuts.length === 0 || cuts[cuts.length - 1] !== value) cuts.push(value);
      cellOf[index] = cuts.length - 1;
    }
    this.known.forEach((own) => {
      for (let at = 0; at < own.length; at++) own[at] = cellOf[own[at] as number] as number;
    });
    return cuts;
  }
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
  keys.sort().forEach((key) => indices.push((key % count) | 0));
  return indices;
}
