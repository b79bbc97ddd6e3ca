/**
 * One level of a lookup tree. Rules that are narrow along an axis, or along both of two, go into short lists, one for
 * each cell of blocks. The wide ones are not copied into all of those: they follow the lookup, for the packets that it
 * lets by. That reorders rules, so each short list also takes the wide rules that come before, and may collide with, one
 * of its own.
 */
import type { Blocks, Span } from './blocks.js';
import { Crowd } from './crowd.js';
import type { Grid, Line } from './grid.js';

/** A rule is wide if one of its ranges reaches into more blocks than this. */
const MOST_BLOCKS = 4;
/** It is wide too if its ranges along two axes make more pairs than this. */
const MOST_PAIRS = 64;

/** What a lookup's key is made of. */
export type Division = readonly [Blocks] | readonly [Blocks, Blocks];

export interface Leaf {
  /** One for each part of the key. */
  readonly spans: readonly Span[];
  readonly lines: Line[];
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

function isNarrow(line: Line, division: Division): boolean {
  const one = division[0];
  const other = division[1];
  if (one.spread(line) > MOST_BLOCKS) return false;
  if (!other) return true;
  const pairs = ((line.box[one.axis]?.length ?? 0) * (line.box[other.axis]?.length ?? 0)) / 4;
  return pairs <= MOST_PAIRS && other.spread(line) <= MOST_BLOCKS;
}

/** It has addresses, so few packets match it, and a later lookup can spare the others the question. */
function mayWait({ box, repeatable }: Line): boolean {
  return repeatable && (box[0] ?? box[1]) !== undefined;
}

/** A quick estimate of what a lookup over these blocks would gain. */
export function sketch(lines: readonly Line[], division: Division): Sketch {
  const [before, narrow, wide]: [Line[], Line[], Line[]] = [[], [], []];
  for (const line of lines) {
    if (isNarrow(line, division)) narrow.push(line);
    else if (narrow.length + wide.length === 0 && (division.length === 1 || !mayWait(line))) before.push(line);
    else if (line.repeatable) wide.push(line);
    // It can be neither copied nor passed, so the lookup ends here.
    else break;
  }
  const count = before.length + narrow.length + wide.length;
  return { division, count, before, narrow, wide, walk: walkIn(narrow, division) };
}

/** Packets go where the rules are, so each cell weighs as much as it has rules: the walk is a sum of squares. */
function walkIn(narrow: readonly Line[], [one, other]: Division): number {
  const sizes = new Map<number, number>();
  let sum = 0;
  let squares = 0;
  const enter = (cell: number): void => {
    const size = sizes.get(cell) ?? 0;
    sizes.set(cell, size + 1);
    sum++;
    squares += 2 * size + 1;
  };
  for (const line of narrow) {
    // For an estimate, cells may as well share a number now and then, which keeps the numbers small and quick.
    if (other) one.forEach(line, (row) => other.forEach(line, (column) => enter((row * 40503 + column) & 0x3fffffff)));
    else one.forEach(line, enter);
  }
  return squares / (sum || 1);
}

/** The narrow lines by cell, in order. */
function distribute(narrow: readonly Line[], [one, other]: Division): Leaf[] {
  const leaves = new Map<number, Leaf>();
  for (const line of narrow) {
    one.forEach(line, (row, cut) => {
      const span = one.spanOf(row, cut);
      if (other) {
        other.forEach(line, (column, otherCut) => {
          const cell = row * other.count + column;
          if (!leaves.get(cell)?.lines.push(line))
            leaves.set(cell, { spans: [span, other.spanOf(column, otherCut)], lines: [line] });
        });
      } else if (!leaves.get(row)?.lines.push(line)) leaves.set(row, { spans: [span], lines: [line] });
    });
  }
  return Array.from(Float64Array.from(leaves.keys()).sort(), (cell) => leaves.get(cell) as Leaf);
}

/** Neighbouring blocks of one axis share a leaf while that has at most `most` lines. */
function gathered(single: readonly Leaf[], most: number): Leaf[] {
  const leaves: Leaf[] = [];
  for (const leaf of single) {
    const previous = leaves.at(-1);
    if (previous && leaf.spans.length === 1 && previous.lines.length + leaf.lines.length <= most) {
      const [from, to] = [previous.spans[0] as Span, leaf.spans[0] as Span];
      const spans: Span[] = [{ ...from, last: to.last, range: [from.range[0], to.range[1]] }];
      leaves[leaves.length - 1] = { spans, lines: [...new Set([...previous.lines, ...leaf.lines])] };
    } else leaves.push(leaf);
  }
  return leaves;
}

function reaches(line: Line, { spans }: Leaf): boolean {
  for (const span of spans) if (!span.blocks.reaches(line, span)) return false;
  return true;
}

/** The short lists of a sketch in the order of their cells, or nothing if they would have over `allowance` lines. */
export function leavesOf(grid: Grid, plan: Sketch, allowance: number, gather: number): Leaf[] | undefined {
  const leaves = gathered(distribute(plan.narrow, plan.division), gather);
  const crowd = new Crowd(grid, plan.wide);
  const blockers = new Map<Line, Line[]>();
  const lastAskedFor = new Map<Line, Leaf>();
  let size = 0;
  for (const leaf of leaves) {
    const { lines } = leaf;
    const own = lines.length;
    for (let index = 0; index < lines.length && plan.wide.length > 0; index++) {
      const line = lines[index] as Line;
      let earlier = blockers.get(line);
      if (!earlier) blockers.set(line, (earlier = crowd.before(line)));
      for (const other of earlier) {
        if (!reaches(other, leaf) || lastAskedFor.get(other) === leaf) continue;
        lastAskedFor.set(other, leaf);
        lines.push(other);
      }
    }
    if ((size += lines.length) > allowance) return undefined;
    if (lines.length > own || gather > 0) lines.sort((one, other) => one.order - other.order);
  }
  return leaves;
}
