import { ALWAYS, conjunction, type ValueTest } from '../../conditions/condition.js';
import { addressField, type End, type NumericField } from '../../conditions/fields.js';
import type { Range } from '../../model/ranges.js';
import { endsStage, leavesList, type Rule } from '../../resolve/resolved.js';
import { hookOf } from '../hooks.js';
import { derived, signpost, type Processor } from '../processor.js';
import type { Span } from './blocks.js';
import { reach, repeatability } from './branches.js';
import { LONGEST_RUN, LOOKUP_COST, promising, type Keys } from './choice.js';
import { Grid, type Line } from './grid.js';
import { Narrowing } from './narrowing.js';
import { leavesOf, type Leaf, type Sketch } from './split.js';
import { splitByWidth } from './widths.js';

/** A list's lookups, with all their short lists, have at most this many times its rules. */
export const MOST_GROWTH = 8;

/** The origin of the rules that only find the way to others. */
export const LOOKUP_ID = 'glacis:lookup';

export interface LookupShape {
  /** The most branches of one lookup, on a platform that walks them. */
  readonly width: number;
  /** How often the short lists of a lookup may be looked up in turn, itself included. Each level multiplies the lists. */
  readonly levels: number;
  /** Neighbouring blocks share a short list of up to this many rules. Then the branches are ranges of any size. */
  readonly gather: number;
  /**
   * From this many rules, a list's lookups may have keys of two fields. Such a ruleset outgrows the processor's cache, and
   * a second field keeps packets out of the short lists that have nothing for them.
   */
  readonly pairsFrom: number;
}

/** The firewall's end of its own traffic. It has few addresses, so a lookup on it passes over most rules at once. */
function ownEndOf(list: string): End | undefined {
  const hook = hookOf(list);
  return hook === 'input' ? 'destination' : hook === 'output' ? 'source' : undefined;
}

/** Turns long lists of conjunctions into lookups. A lookup is a run of branches on disjoint values of its key. */
export function buildLookups(shape: LookupShape): Processor {
  return {
    name: 'build lookups',
    optimizes: true,
    run(input) {
      const { family } = input;
      const isRepeatable = repeatability(input);
      const long = [...input.lists].filter(([, rules]) => rules.length > LONGEST_RUN);
      if (long.length === 0) return input;
      const inPieces = (name: string, rules: readonly Rule[]): readonly Rule[] => {
        const own = ownEndOf(name);
        const ends: End[] = rules.length < shape.pairsFrom ? [] : own ? [own] : ['source', 'destination'];
        return ends.reduce((pieces, end) => splitByWidth(pieces, addressField(end, family), isRepeatable), rules);
      };
      const pieces = long.map(([name, rules]) => [name, inPieces(name, rules)] as const);
      const grid = new Grid(pieces, family, isRepeatable, reach(input, isRepeatable));
      const lists = new Map(input.lists);
      const narrowing = new Narrowing(grid.fields);
      for (const [name, lines] of grid.lists) {
        const own = ownEndOf(name);
        // What the large lookups leave is little enough to stay in the cache.
        const pairsFrom = own || lines.length < shape.pairsFrom ? Infinity : shape.pairsFrom / 10;
        const keys = { pairsFrom, first: own && addressField(own, family) };
        lists.set(name, new Tree(grid, lines, narrowing, lists, shape, keys).rules());
      }
      return { family, lists };
    },
  };
}

function takesAll({ match, action }: Rule): boolean {
  return match === ALWAYS && endsStage(action);
}

function middlemostBarrier(lines: readonly Line[]): number {
  const distance = (index: number): number => Math.abs(index - lines.length / 2);
  const barriers = lines.flatMap(({ repeatable }, index) => (repeatable ? [] : [index]));
  return barriers.reduce((best, index) => (distance(index) < distance(best) ? index : best));
}

class Tree {
  private readonly signpost: Pick<Rule, 'origin'>;
  private readonly tests = new Map<Span, ValueTest>();

  constructor(
    private readonly grid: Grid,
    private readonly lines: readonly Line[],
    private readonly narrowing: Narrowing,
    private readonly lists: Map<string, readonly Rule[]>,
    private readonly shape: LookupShape,
    private readonly keys: Keys,
  ) {
    this.signpost = signpost(LOOKUP_ID, 'lookup', (lines[0] as Line).rule);
  }

  rules(): Rule[] {
    // A rule that leaves the list cannot move into another, and custom code may depend on the tests beside it.
    const stays = ({ rule }: Line): boolean => leavesList(rule.action) || rule.action.kind === 'custom';
    const runs: Line[][] = [[]];
    for (const line of this.lines) {
      if (stays(line)) runs.push([line], []);
      else runs.at(-1)?.push(line);
    }
    return runs.flatMap((run) => this.build(run, MOST_GROWTH, this.shape.levels));
  }

  private build(given: readonly Line[], growth: number, levels: number): Rule[] {
    const rules: Rule[] = [];
    const pending = [given];
    // Every packet that the lookups let by walks what is left of a long list, so that is worth keeping shorter still.
    const longest = levels === this.shape.levels && given.length > LONGEST_RUN ? LOOKUP_COST : LONGEST_RUN;
    // What one lookup leaves unused of its share, a later one may use.
    let unused = 0;
    for (let lines = pending.pop(); lines; lines = pending.pop()) {
      const { sketches, blocked } =
        lines.length > longest && levels > 0 && growth >= 1
          ? promising(this.grid, lines, this.keys)
          : { sketches: [], blocked: false };
      const found = this.firstThatFits(sketches, growth, unused);
      if (found) {
        const { plan, short } = found;
        const size = short.reduce((sum, leaf) => sum + leaf.lines.length, 0);
        const spare = Math.max(1, (growth * plan.narrow.length) / size);
        const mostUsed = short.reduce(
          (sum, { lines: { length } }) => sum + length * (length > LONGEST_RUN ? spare : 1),
          0,
        );
        unused += growth * plan.narrow.length - mostUsed;
        for (const { rule } of plan.before) rules.push(rule);
        for (const rule of this.lookup(short, spare, levels - 1)) rules.push(rule);
        pending.push([...plan.wide, ...lines.slice(plan.count)]);
      } else if (sketches.length > 0 || blocked) {
        // Rules that overlap too much collide less within each part.
        const cut = blocked ? middlemostBarrier(lines) : lines.length >> 1;
        pending.push(lines.slice(cut + 1), lines.slice(cut, cut + 1), lines.slice(0, cut));
      } else {
        for (const { rule } of lines) rules.push(rule);
      }
    }
    return rules;
  }

  private firstThatFits(
    sketches: readonly Sketch[],
    growth: number,
    unused: number,
  ): { plan: Sketch; short: Leaf[] } | undefined {
    for (const plan of sketches.slice(0, 1 + (sketches[0]?.division.length ?? 0))) {
      const allowance = growth * plan.narrow.length + (plan.division.length > 1 ? unused : 0);
      const short = leavesOf(this.grid, plan, allowance, this.shape.gather);
      if (short?.every((leaf) => leaf.lines.length < plan.count)) return { plan, short };
    }
    return undefined;
  }

  private lookup(short: readonly Leaf[], growth: number, levels: number): Rule[] {
    const shared = new Map<Rule, string>();
    const branches = short.map(({ spans, lines }) => {
      let list: string;
      if (lines.length > LONGEST_RUN) {
        const known = lines.map((line) => this.narrowing.line(line, spans));
        const end = known.findIndex(({ rule }) => takesAll(rule));
        list = this.add(this.build(end < 0 ? known : known.slice(0, end + 1), growth, levels));
      } else {
        const rules = lines.map(({ rule }) => this.narrowing.rule(rule, spans));
        const end = rules.findIndex(takesAll);
        if (end >= 0) rules.length = end + 1;
        // Neighbouring cells often have the same rules, which then are one list.
        const last = rules[rules.length - 1] as Rule;
        const known = shared.get(last);
        const same = known === undefined ? undefined : this.lists.get(known);
        if (known && same?.length === rules.length && same.every((rule, at) => rule === rules[at])) list = known;
        else shared.set(last, (list = this.add(rules)));
      }
      return derived(this.signpost, conjunction(spans.map((span) => this.testOf(span))), { kind: 'branch', list });
    });
    return this.nest(branches);
  }

  /** The same branches, through lists of branches if there are more than the platform should walk. */
  private nest(branches: Rule[]): Rule[] {
    if (branches.length <= this.shape.width) return branches;
    const hulls: Rule[] = [];
    for (let start = 0; start < branches.length; start += this.shape.width) {
      const group = branches.slice(start, start + this.shape.width);
      const tests = group.map(({ match }) => match as ValueTest);
      const hull: Range = [tests[0]?.values[0]?.[0] ?? 0n, tests.at(-1)?.values[0]?.[1] ?? 0n];
      hulls.push(
        derived(
          this.signpost,
          { ...(tests[0] as ValueTest), values: [hull] },
          { kind: 'branch', list: this.add(group) },
        ),
      );
    }
    return this.nest(hulls);
  }

  private testOf(span: Span): ValueTest {
    let test = this.tests.get(span);
    if (!test) {
      test = { kind: 'value', field: this.grid.fields[span.blocks.axis] as NumericField, values: [span.range] };
      this.tests.set(span, test);
    }
    return test;
  }

  private add(rules: readonly Rule[]): string {
    const list = `lookup/${this.lists.size}`;
    this.lists.set(list, rules);
    return list;
  }
}
