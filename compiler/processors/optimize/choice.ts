/** Which lookup is worth making next. */
import { FIELDS, type NumericField } from '../../conditions/fields.js';
import type { Grid, Line } from './grid.js';
import { sketch, type Sketch } from './split.js';

/** A lookup in fewer rules than this saves a packet no measurable time, and its chains make the ruleset slow to load. */
export const LONGEST_RUN = 24;
/** What a lookup and its branch cost a packet, in rules. */
export const LOOKUP_COST = 3;
const LEAST_SAVING = 2;
/** What it costs a packet, in rules, to enter a short list that is not in the processor's cache. */
const COLD_COST = 4;
/** The second field of a key only has to tell a few rules apart, so its blocks can be large enough for nearly all. */
const SECOND_FIELD_SHARES = [0.6, 0.97];

/** What the keys of one list's lookups are to be. */
export interface Keys {
  /** From this many lines, a key may have two fields. */
  readonly pairsFrom: number;
  /** The field to look up before any other, wherever that is worthwhile. */
  readonly first?: NumericField;
}

/** The lookups that would spare a packet a good part of these lines, the best first. */
export function promising(
  grid: Grid,
  lines: readonly Line[],
  { pairsFrom, first }: Keys,
): { sketches: Sketch[]; blocked: boolean } {
  const all = grid.divisions(lines).map((blocks) => sketch(lines, [blocks]));
  const sketches = all.filter((plan) => isWorthwhile(plan, lines));
  const blocked = sketches.length === 0 && all.some(({ count }) => count < lines.length);
  const rank = ({ division }: Sketch): number => (grid.fields[division[0].axis] === first ? 0 : 1);
  sketches.sort((one, other) => rank(one) - rank(other) || merit(other) - merit(one));
  return { sketches: [...(lines.length >= pairsFrom ? paired(grid, lines, sketches[0]) : []), ...sketches], blocked };
}

/** The lookup with a second field in its key, if there is one that makes it better. */
function paired(grid: Grid, lines: readonly Line[], single: Sketch | undefined): Sketch[] {
  if (!single || single.narrow.length <= LONGEST_RUN) return [];
  const [first] = single.division;
  const [best] = grid
    .divisions(single.narrow, SECOND_FIELD_SHARES)
    .filter(({ axis }) => mayPair(grid.fields[first.axis], grid.fields[axis]))
    .map((second) => sketch(lines, [first, second]))
    .sort((one, other) => merit(other) - merit(one));
  return best && isWorthwhile(best, lines) && merit(best) > merit(single, COLD_COST) ? [best] : [];
}

/** The lines that a lookup spares a packet, roughly. */
function saving({ narrow, walk }: Sketch): number {
  return narrow.length - walk;
}

function isWorthwhile(plan: Sketch, lines: readonly Line[]): boolean {
  return saving(plan) >= Math.max(LEAST_SAVING, lines.length / 8);
}

/** What is left in a short list is walked, while what is left outside may yet get a lookup of its own. */
function merit(plan: Sketch, extraCost = 0): number {
  return saving(plan) / (LOOKUP_COST + plan.walk + extraCost);
}

/** Two fields make a key if one packet can have both. */
function mayPair(one: NumericField | undefined, other: NumericField | undefined): boolean {
  if (!one || !other || one === other) return false;
  const [ours, theirs] = [FIELDS[one].protocol, FIELDS[other].protocol];
  return ours === undefined || theirs === undefined || ours === theirs;
}
