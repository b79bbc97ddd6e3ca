import { countLeading } from '../../collections.js';
import type { Stretches } from './axis.js';
import type { Grid, Line } from './grid.js';

/** The axes that tell most rules apart: the addresses, the destination ports and the protocol. */
const SIFTED_AXES = [0, 1, 2, 3, 6];
const MOST_BANDS = 256;

/**
 * Lines among which to find those that may collide with another. Each axis is cut into bands, and each band has one bit
 * for each line that reaches into it, so that nearly all pairs are told apart 32 at a time.
 */
export class Crowd {
  private readonly words: number;
  private readonly bands: number;
  /** For each axis, a row for each band and then one for the lines that span many. */
  private readonly rows: Int32Array;
  private readonly candidates: Int32Array;
  private readonly near: Int32Array;

  constructor(
    private readonly grid: Grid,
    private readonly lines: readonly Line[],
  ) {
    const words = (this.words = (lines.length + 31) >> 5);
    this.bands = Math.min(MOST_BANDS, 4 * words);
    const rows = (this.rows = new Int32Array(SIFTED_AXES.length * (this.bands + 1) * words));
    this.candidates = new Int32Array(words);
    this.near = new Int32Array(words);
    const found: number[] = [];
    for (let index = 0; index < lines.length; index++) {
      for (let sifted = 0; sifted < SIFTED_AXES.length; sifted++) {
        let count = this.rowsOf(lines[index] as Line, sifted, found);
        if (count === 0) found[count++] = this.row(sifted, this.bands);
        while (count > 0) rows[(found[--count] as number) + (index >> 5)]! |= 1 << index;
      }
    }
  }

  private row(sifted: number, band: number): number {
    return (sifted * (this.bands + 1) + band) * this.words;
  }

  /** Writes where the rows of a line's bands start, and returns how many there are: none if it spans too many. */
  private rowsOf({ box }: Pick<Line, 'box'>, sifted: number, found: number[]): number {
    const axis = SIFTED_AXES[sifted] as number;
    const stretches = box[axis];
    if (!stretches) return 0;
    const scale = this.bands / (this.grid.cuts[axis] as readonly bigint[]).length;
    let count = 0;
    for (let at = 0, band = 0; at < stretches.length; at += 2) {
      const last = Math.floor(((stretches[at + 1] as number) - 1) * scale);
      for (band = Math.max(band, Math.floor((stretches[at] as number) * scale)); band <= last; band++) {
        if (count > this.bands >> 2) return 0;
        found[count++] = this.row(sifted, band);
      }
    }
    return count;
  }

  /** The first `most` lines that come before this one and may match a packet that it matches. */
  before(line: Pick<Line, 'box' | 'order'>, most = Infinity, counts?: (other: Line) => boolean): Line[] {
    const { lines, rows, candidates, near } = this;
    const count = countLeading(lines, ({ order }) => order < line.order);
    const words = (count + 31) >> 5;
    const starts: number[] = [];
    candidates.fill(-1, 0, words);
    for (let sifted = 0; sifted < SIFTED_AXES.length && words > 0; sifted++) {
      let left = this.rowsOf(line, sifted, starts);
      if (left === 0) continue;
      const spanning = this.row(sifted, this.bands);
      for (let word = 0; word < words; word++) near[word] = rows[spanning + word] as number;
      while (left > 0) {
        const start = starts[--left] as number;
        for (let word = 0; word < words; word++) near[word]! |= rows[start + word] as number;
      }
      for (let word = 0; word < words; word++) candidates[word]! &= near[word] as number;
    }

    const found: Line[] = [];
    for (let word = 0; word < words; word++) {
      for (let bits = candidates[word] as number; bits !== 0; bits &= bits - 1) {
        const index = word * 32 + 31 - Math.clz32(bits & -bits);
        if (index >= count) return found;
        const other = lines[index] as Line;
        if (mayCollide(line.box, other.box) && (!counts || counts(other)) && found.push(other) >= most) return found;
      }
    }
    return found;
  }
}

function mayCollide(one: Line['box'], other: Line['box']): boolean {
  for (let axis = 0; axis < one.length; axis++) {
    const ours = one[axis];
    const theirs = other[axis];
    if (ours && theirs && !shareCell(ours, theirs)) return false;
  }
  return true;
}

function shareCell(one: Stretches, other: Stretches): boolean {
  for (let i = 0, j = 0; i < one.length && j < other.length;) {
    if ((one[i + 1] as number) <= (other[j] as number)) i += 2;
    else if ((other[j + 1] as number) <= (one[i] as number)) j += 2;
    else return true;
  }
  return false;
}
