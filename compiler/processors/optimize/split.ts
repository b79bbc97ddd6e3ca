/**
 * One level of a lookup tree. Rules that are narrow along one axis, or two, go into short lists, one for each cell of
 * blocks. The wide ones are not copied into all of those: they follow the lookup, for the packets that it lets by. That
 * reorders rules, so each short list also takes the wide rules that come before, and may collide with, one of its own.
 */
import type { Range } from '../../model/ranges.js';
import type { Blocks } from './blocks.js';
import { Crowd } from './crowd.js';
import type { Grid, Line } from './grid.js';

/** A rule is wide if one of its ranges reaches into more blocks than this, or all of it into more cells than that. */
const MOST_BLOCKS = 4;
const MOST_PAIRS = 100;
const ORDINALS = 2 ** 26;

/** The blocks of one axis, or of two whose every pair is a cell. */
export type Division = readonly [Blocks] | readonly [Blocks, Blocks];

export interface Leaf {
  /** Where it is on each axis of the division. */
  readonly cell: readonly { readonly blocks: Blocks; readonly block: number; readonly range: Range }[];
  readonly lines: readonly Line[];
}

export interface Sketch {
  readonly division: Division;
  /** How many lines, from the first, it deals with. */
  readonly count: number;
  /** The wide lines that come before every narrow one, and stay there. */
  readonly before: readonly Line[];
  readonly narrow: readonly Line[];
  readonly wide: readonly Line[];
  /** The lines that a packet would still walk in its short list, roughly. */
  readonly walk: number;
}

function isNarrow(line: Line, [one, other]: Division): boolean {
  if (one.spread(line) > MOST_BLOCKS) return false;
  const ranges = (blocks: Blocks): number => (line.box[blocks.axis]?.length ?? 0) / 2;
  return !other || (other.spread(line) <= MOST_BLOCKS && ranges(one) * ranges(other) <= MOST_PAIRS);
}

/** Visits each cell of a narrow line. Keys ascend as the cells do. */
function forEachCell(
  line: Line,
  [one, other]: Division,
  visit: (key: number, cut: number, otherCut: number) => void,
): void {
  one.forEach(line, (block, cut) => {
    if (other) other.forEach(line, (otherBlock, otherCut) => visit(block * ORDINALS + otherBlock, cut, otherCut));
    else visit(block, cut, 0);
  });
}

/** A quick estimate of what a lookup over this division would gain. */
export function sketch(lines: readonly Line[], division: Division): Sketch {
  const [before, narrow, wide]: [Line[], Line[], Line[]] = [[], [], []];
  // Packets go where the rules are, so each cell weighs as much as it has rules: the walk is a sum of squares.
  const sizes = new Map<number, number>();
  let [sum, squares] = [0, 0];
  const enter = (key: number): void => {
    const size = sizes.get(key) ?? 0;
    sizes.set(key, size + 1);
    sum++;
    squares += 2 * size + 1;
  };
  for (const line of lines) {
    if (isNarrow(line, division)) {
      narrow.push(line);
      forEachCell(line, division, enter);
    } else if (narrow.length === 0) before.push(line);
    else if (line.repeatable) wide.push(line);
    // It can be neither copied nor passed, so the lookup ends here.
    else break;
  }
  return {
    division,
    count: before.length + narrow.length + wide.length,
    before,
    narrow,
    wide,
    walk: squares / (sum || 1),
  };
}

/** The short lists of a sketch in the order of their cells, or nothing if they would have over `allowance` lines. */
export function leavesOf(grid: Grid, { division, narrow, wide }: Sketch, allowance: number): Leaf[] | undefined {
  const own = new Map<number, { cuts: number[]; lines: Line[] }>();
  for (const line of narrow) {
    forEachCell(line, division, (key, cut, otherCut) => {
      if (!own.get(key)?.lines.push(line)) own.set(key, { cuts: [cut, otherCut], lines: [line] });
    });
  }

  const crowd = new Crowd(grid, wide);
  const known = new Map<Line, Line[]>();
  const blockers = (line: Line): Line[] => {
    if (!known.has(line)) known.set(line, crowd.before(line));
    return known.get(line) as Line[];
  };

  const leaves: Leaf[] = [];
  let size = 0;
  for (const [key, { cuts, lines }] of [...own].sort(([one], [other]) => one - other)) {
    const ordinals = division.length === 1 ? [key] : [Math.floor(key / ORDINALS), key % ORDINALS];
    const cell = division.map((blocks, index) => {
      const block = ordinals[index] as number;
      return { blocks, block, range: blocks.rangeOf(block, cuts[index] as number) };
    });
    const reaches = (line: Line): boolean => cell.every(({ blocks, block }) => blocks.reaches(line, block));
    const needed = new Set(lines);
    for (const line of needed)
      for (const other of blockers(line)) if (!needed.has(other) && reaches(other)) needed.add(other);
    if ((size += needed.size) > allowance) return undefined;
    leaves.push({
      cell,
      lines: needed.size === lines.length ? lines : [...needed].sort((one, other) => one.order - other.order),
    });
  }
  return leaves;
}
