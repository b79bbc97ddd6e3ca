import { findDeadRules } from '../../analysis/dead-rules.js';
import { ALWAYS, conjuncts, nameMatches, type Side } from '../../conditions/condition.js';
import { FIELDS, type NumericField } from '../../conditions/fields.js';
import { endsStage, type Rule } from '../../resolve/resolved.js';
import type { Processor } from '../processor.js';
import type { Stretches } from './axis.js';
import { Crowd } from './crowd.js';
import { Grid, type Line } from './grid.js';

/** Steps of the packet-set algebra for one list. Past them some dead rules stay, which costs a packet next to nothing. */
const MOST_WORK = 500_000;
const MOST_RULES_EXAMINED = 500;

/** Removes the rules that no packet reaches, even where it takes several earlier rules to stop them all. */
export const removeDeadRules: Processor = {
  name: 'remove dead rules',
  optimizes: true,
  run({ family, lists }) {
    const living = new Map(Array.from(lists, ([name, rules]) => [name, upToCatchAll(rules)]));
    const grid = new Grid(
      [...living].filter(([, rules]) => rules.length > 1),
      family,
      () => true,
    );
    for (const [name, lines] of grid.lists) {
      const examined = suspects(grid, lines);
      if (examined.length === 0) continue;
      const rules = examined.map(({ rule }) => rule);
      const dead = new Set(findDeadRules(rules, family, MOST_WORK).map((at) => examined[at]));
      const kept = lines.filter((line) => !dead.has(line)).map(({ rule }) => rule);
      living.set(name, kept);
    }
    return { family, lists: living };
  },
};

function upToCatchAll(rules: readonly Rule[]): readonly Rule[] {
  const end = rules.findIndex(
    ({ match, limits, action }) => match === ALWAYS && limits.length === 0 && endsStage(action),
  );
  return end < 0 ? rules : rules.slice(0, end + 1);
}

const firstCell = ([first = 0]: Stretches): Stretches => [first, first + 1];
const lastCell = (stretches: Stretches): Stretches => [(stretches.at(-1) ?? 0) - 1, stretches.at(-1) ?? 0];

/** Whether a rule may match on the first interfaces that another names or, where it names none, on any others. */
function takesInterfacesOf({ match }: Rule, other: Rule): boolean {
  const first = (side: Side): string =>
    conjuncts(other.match).flatMap((test) => (test.kind === 'interface' && test.side === side ? test.names : []))[0] ??
    '';
  return conjuncts(match).every(
    (test) => test.kind !== 'interface' || test.names.some((name) => nameMatches(name, first(test.side))),
  );
}

/** The rules that may be dead, with the rules that bear on them. One with a corner that no earlier rule reaches is alive. */
function suspects(grid: Grid, lines: readonly Line[]): Line[] {
  const crowd = new Crowd(grid, lines);
  // Where a rule has no bound its corners are at the ends of the axis, which are cells only if some rule gets there.
  const lowest = grid.cuts.map(([first]) => (first === 0n ? [0, 1] : []));
  const highest = grid.cuts.map((cuts, axis) =>
    (cuts.at(-1) ?? 0n) > FIELDS[grid.fields[axis] as NumericField].max ? [cuts.length - 2, cuts.length - 1] : [],
  );
  const isReached = (line: Line, corner: (stretches: Stretches) => Stretches, open: readonly Stretches[]): boolean =>
    crowd.before(
      {
        order: line.order,
        box: line.box.map((stretches, axis) => (stretches?.length ? corner(stretches) : open[axis])),
      },
      1,
      ({ rule }) => !['branch', 'continue'].includes(rule.action.kind) && takesInterfacesOf(rule, line.rule),
    ).length > 0;
  // What changes a mark decides what later rules match, wherever it stands.
  const examined = new Set(lines.filter(({ rule }) => !endsStage(rule.action)));
  let isNeeded = false;
  for (const line of lines) {
    if (examined.size > MOST_RULES_EXAMINED) break;
    if (!isReached(line, firstCell, lowest) || !isReached(line, lastCell, highest)) continue;
    for (const other of [line, ...crowd.before(line, MOST_RULES_EXAMINED)]) examined.add(other);
    isNeeded = true;
  }
  return isNeeded ? [...examined].sort((one, other) => one.order - other.order) : [];
}
