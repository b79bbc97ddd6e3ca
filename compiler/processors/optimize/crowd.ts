import { countLeading } from '../../collections.js';
import type { Stretches } from './axis.js';
import type { Grid, Line } from './grid.js';

/** The axes that tell most rules apart: the addresses, the destination ports and the protocol. */
const SIFTED_AXES = [0, 1, 2, 3, 6];

/**
 * Lines among which to find those that may collide with another. Each has a 32-bit outline for each axis, so that nearly
 * all pairs are told apart by a few reads from one array.
 */
export class Crowd {
  private readonly outlines: Int32Array;

  constructor(
    private readonly grid: Grid,
    private readonly lines: readonly Line[],
  ) {
    this.outlines = new Int32Array(lines.length * SIFTED_AXES.length);
    lines.forEach((line, index) => this.outlines.set(this.outline(line), index * SIFTED_AXES.length));
  }

  private outline({ box }: Line): number[] {
    return SIFTED_AXES.map((axis) => {
      const stretches = box[axis];
      if (!stretches?.length) return -1;
      const scale = 32 / (this.grid.cuts[axis]?.length ?? 1);
      let bits = 0;
      for (let at = 0; at < stretches.length; at += 2) {
        const [first, last] = [(stretches[at] as number) * scale, ((stretches[at + 1] as number) - 1) * scale];
        bits |= (-1 << first) & (-1 >>> (31 - Math.floor(last)));
      }
      return bits;
    });
  }

  /** The first `most` lines that come before this one and may match a packet that it matches. */
  before(line: Line, most = Infinity, counts?: (other: Line) => boolean): Line[] {
    const [a = 0, b = 0, c = 0, d = 0, e = 0] = this.outline(line);
    const { outlines: all, lines } = this;
    const found: Line[] = [];
    const count = countLeading(lines, ({ order }) => order < line.order);
    for (let index = 0, at = 0; index < count; index++, at += 5) {
      // prettier-ignore
      const near = (all[at] as number) & a && (all[at + 1] as number) & b && (all[at + 2] as number) & c &&
        (all[at + 3] as number) & d && (all[at + 4] as number) & e;
      if (!near) continue;
      const other = lines[index] as Line;
      if (mayCollide(line, other) && (!counts || counts(other)) && found.push(other) >= most) break;
    }
    return found;
  }
}

function mayCollide({ box: one }: Line, { box: other }: Line): boolean {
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
