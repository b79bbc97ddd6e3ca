/**
 * One level of a lookup tree. Rules that are narrow along an axis go into short lists, one for each of its
 * blocks. The wide ones are not copied into all of those: they follow the lookup, for the packets that it lets by. That
 * reorders rules, so each short list also takes the wide rules that come before, and may collide with, one of its own.
 */
import type { Range } from '../../model/ranges.js';
import type { Blocks, Span } from './blocks.js';
import { Crowd } from './crowd.js';
import type { Grid, Line } from './grid.js';

/** A rule is wide if one of its ranges reaches into more blocks than this. */
const MOST_BLOCKS = 4;

export interface Leaf extends Span {
  readonly blocks: Blocks;
  readonly range: Range;
  readonly lines: readonly Line[];
}

export interface Sketch {
  readonly blocks: Blocks;
  /** How many lines, from the first, it deals with. */
  readonly count: number;
  /** The wide lines that come before every narrow one, and stay there. */
  readonly before: readonly Line[];
  readonly narrow: readonly Line[];
  readonly wide: readonly Line[];
  /** The lines that a packet would still walk in its short list, roughly. */
  readonly walk: number;
}

/** A quick estimate of what a lookup over these blocks would gain. */
export function sketch(lines: readonly Line[], blocks: Blocks): Sketch {
  const [before, narrow, wide]: [Line[], Line[], Line[]] = [[], [], []];
  // Packets go where the rules are, so each block weighs as much as it has rules: the walk is a sum of squares.
  const sizes = new Map<number, number>();
  let [sum, squares] = [0, 0];
  const enter = (block: number): void => {
    const size = sizes.get(block) ?? 0;
    sizes.set(block, size + 1);
    sum++;
    squares += 2 * size + 1;
  };
  for (const line of lines) {
    if (blocks.spread(line) <= MOST_BLOCKS) {
      narrow.push(line);
      blocks.forEach(line, enter);
    } else if (narrow.length === 0) before.push(line);
    else if (line.repeatable) wide.push(line);
    // It can be neither copied nor passed, so the lookup ends here.
    else break;
  }
  const count = before.length + narrow.length + wide.length;
  return { blocks, count, before, narrow, wide, walk: squares / (sum || 1) };
}

/** The narrow lines by block, in order. Neighbouring blocks share a leaf while that has at most `gather` lines. */
function distribute({ blocks, narrow }: Sketch, gather: number): Leaf[] {
  const own = new Map<number, { cut: number; lines: Line[] }>();
  for (const line of narrow) {
    blocks.forEach(line, (block, cut) => {
      if (!own.get(block)?.lines.push(line)) own.set(block, { cut, lines: [line] });
    });
  }
  const leaves: Leaf[] = [];
  for (const [block, { cut, lines }] of [...own].sort(([one], [other]) => one - other)) {
    const [range, previous] = [blocks.rangeOf(block, cut), leaves.at(-1)];
    if (previous && previous.lines.length + lines.length <= gather) {
      const both = [...new Set([...previous.lines, ...lines])];
      leaves[leaves.length - 1] = { ...previous, last: block, range: [previous.range[0], range[1]], lines: both };
    } else leaves.push({ blocks, first: block, last: block, range, lines });
  }
  return leaves;
}

/** The short lists of a sketch in the order of their blocks, or nothing if they would have over `allowance` lines. */
export function leavesOf(grid: Grid, plan: Sketch, allowance: number, gather: number): Leaf[] | undefined {
  const crowd = new Crowd(grid, plan.wide);
  const known = new Map<Line, Line[]>();
  const blockers = (line: Line): Line[] => {
    if (!known.has(line)) known.set(line, crowd.before(line));
    return known.get(line) as Line[];
  };

  const leaves: Leaf[] = [];
  const lastAskedFor = new Int32Array(grid.lines.length).fill(-1);
  let size = 0;
  for (const leaf of distribute(plan, gather)) {
    const needed = [...leaf.lines];
    for (const line of needed) {
      for (const other of blockers(line)) {
        if (lastAskedFor[other.order] === leaf.first) continue;
        lastAskedFor[other.order] = leaf.first;
        if (plan.blocks.reaches(other, leaf)) needed.push(other);
      }
    }
    if ((size += needed.length) > allowance) return undefined;
    leaves.push({ ...leaf, lines: needed.sort((one, other) => one.order - other.order) });
  }
  return leaves;
}
