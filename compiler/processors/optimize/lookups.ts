import { isValue } from '../../conditions/build.js';
import { ALWAYS, conjunction, conjuncts, type ValueTest } from '../../conditions/condition.js';
import type { NumericField } from '../../conditions/fields.js';
import { covers, overlaps, type Range } from '../../model/ranges.js';
import { endsStage, type Origin, type Rule } from '../../resolve/resolved.js';
import { derived, type Processor } from '../processor.js';
import type { Blocks } from './blocks.js';
import { reach, repeatability } from './branches.js';
import { Grid, type Line } from './grid.js';
import { leavesOf, sketch, type Leaf, type Sketch } from './split.js';

/** A lookup in fewer rules than this saves a packet no measurable time, and its chains make the ruleset slow to load. */
export const LONGEST_RUN = 24;
/** A list's lookups, with all their short lists, have at most this many times its rules. */
export const MOST_GROWTH = 8;
/** What a lookup and its branch cost a packet, in rules. */
const LOOKUP_COST = 3;
const LEAST_SAVING = 2;

/** The origin of the rules that only find the way to others. */
export const LOOKUP_ID = 'glacis:lookup';

export interface LookupShape {
  /** The most branches of one lookup, on a platform that walks them. */
  readonly width: number;
  /** How often the short lists of a lookup may be looked up in turn, itself included. Each level multiplies the lists. */
  readonly levels: number;
  /** Neighbouring blocks share a short list of up to this many rules. Then the branches are ranges of any size. */
  readonly gather: number;
}

/** Turns long lists of conjunctions into lookups. A lookup is a run of branches on disjoint values of one field. */
export function buildLookups(shape: LookupShape): Processor {
  return {
    name: 'build lookups',
    optimizes: true,
    run(input) {
      const lists = new Map(input.lists);
      const isRepeatable = repeatability(input);
      const reachOf = reach(input, isRepeatable);
      for (const [name, rules] of input.lists) {
        if (rules.length <= LONGEST_RUN) continue;
        const tree = new Tree(new Grid(rules, input.family, isRepeatable, reachOf), lists, shape);
        lists.set(name, tree.rules());
      }
      return { family: input.family, lists };
    },
  };
}

function leaves({ action }: Rule): boolean {
  return action.kind === 'return' || action.kind === 'goto';
}

/** The lines that a lookup spares a packet, roughly. */
function saving({ narrow, walk }: Sketch): number {
  return narrow.length - walk;
}

/** What is left in a short list is walked, while what is left outside may yet get a lookup of its own. */
function merit(plan: Sketch): number {
  return saving(plan) / (LOOKUP_COST + plan.walk);
}

function middlemostBarrier(lines: readonly Line[]): number {
  const distance = (index: number): number => Math.abs(index - lines.length / 2);
  const barriers = lines.flatMap(({ repeatable }, index) => (repeatable ? [] : [index]));
  return barriers.reduce((best, index) => (distance(index) < distance(best) ? index : best));
}

class Tree {
  readonly origin: Origin;
  private readonly settled = new Map<NumericField, Map<Rule, Rule>>();
  private readonly numbers = new Map<Rule, number>();

  constructor(
    private readonly grid: Grid,
    private readonly lists: Map<string, readonly Rule[]>,
    private readonly shape: LookupShape,
  ) {
    const { at } = (grid.lines[0] as Line).rule.origin;
    this.origin = { id: LOOKUP_ID, ruleSet: '', position: -1, action: 'branch', comment: 'lookup', at };
  }

  rules(): Rule[] {
    // A rule that leaves the list cannot move into another, and custom code may depend on the tests beside it.
    const stays = ({ rule }: Line): boolean => leaves(rule) || rule.action.kind === 'custom';
    const runs: Line[][] = [[]];
    for (const line of this.grid.lines) {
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
    for (let lines = pending.pop(); lines; lines = pending.pop()) {
      const { sketches, blocked } =
        lines.length > longest && levels > 0 && growth >= 1 ? this.promising(lines) : { sketches: [], blocked: false };
      const found = this.firstThatFits(sketches, growth);
      if (found) {
        const { plan, short } = found;
        const spare = (growth * plan.narrow.length) / short.reduce((sum, leaf) => sum + leaf.lines.length, 0);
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

  /** The lookups that would spare a packet a good part of these lines, the best first. */
  private promising(lines: readonly Line[]): { sketches: Sketch[]; blocked: boolean } {
    const all = this.grid.divisions(lines).map((blocks) => sketch(lines, blocks));
    const sketches = all.filter((plan) => saving(plan) >= Math.max(LEAST_SAVING, lines.length / 8));
    const blocked = sketches.length === 0 && all.some(({ count }) => count < lines.length);
    return { sketches: sketches.sort((one, other) => merit(other) - merit(one)), blocked };
  }

  private firstThatFits(sketches: readonly Sketch[], growth: number): { plan: Sketch; short: Leaf[] } | undefined {
    for (const plan of sketches.slice(0, 2)) {
      const short = leavesOf(this.grid, plan, growth * plan.narrow.length, this.shape.gather);
      if (short?.every((leaf) => leaf.lines.length < plan.count)) return { plan, short };
    }
    return undefined;
  }

  private lookup(short: readonly Leaf[], growth: number, levels: number): Rule[] {
    const shared = new Map<string, string>();
    const branches = short.map((leaf, index) => {
      const known: Line[] = [];
      for (const line of leaf.lines) {
        const inBlock = this.inside(line, leaf);
        known.push(inBlock);
        if (inBlock.rule.match === ALWAYS && endsStage(inBlock.rule.action)) break;
      }
      // Blocks in which the same rules read the same have the same list.
      const key = known.length > LONGEST_RUN ? `block ${index}` : known.map(({ rule }) => this.numberOf(rule)).join();
      if (!shared.has(key)) shared.set(key, this.add(this.build(known, growth, levels)));
      const test: ValueTest = { kind: 'value', field: this.fieldOf(leaf.blocks), values: [leaf.range] };
      return derived(this, test, { kind: 'branch', list: shared.get(key) as string });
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
        derived(this, { ...(tests[0] as ValueTest), values: [hull] }, { kind: 'branch', list: this.add(group) }),
      );
    }
    return this.nest(hulls);
  }

  private fieldOf({ axis }: Blocks): NumericField {
    return this.grid.fields[axis] as NumericField;
  }

  private numberOf(rule: Rule): number {
    if (!this.numbers.has(rule)) this.numbers.set(rule, this.numbers.size);
    return this.numbers.get(rule) as number;
  }

  private add(rules: readonly Rule[]): string {
    const list = `lookup/${this.lists.size}`;
    this.lists.set(list, rules);
    return list;
  }

  /** The line as it is for packets in a block. */
  private inside(line: Line, leaf: Leaf): Line {
    const [{ rule }, { blocks, range }] = [line, leaf];
    const field = this.fieldOf(blocks);
    const parts = conjuncts(rule.match);
    const tests = parts.filter((part) => isValue(part, field));
    if (tests.length === 0) return line;
    if (tests.every(({ values }) => covers(values, [range]))) {
      // Copies that are alike are one object, and print once.
      const known = this.settled.get(field) ?? new Map<Rule, Rule>();
      if (!known.has(rule))
        known.set(rule, { ...rule, match: conjunction(parts.filter((part) => !isValue(part, field))) });
      this.settled.set(field, known);
      return { ...line, rule: known.get(rule) as Rule, box: line.box.with(blocks.axis, undefined) };
    }
    if (tests.every(({ values }) => values.length === 1)) return line;
    const nearby = (test: ValueTest): ValueTest => ({
      ...test,
      values: test.values.filter((each) => overlaps([each], [range])),
    });
    const match = conjunction(parts.map((part) => (isValue(part, field) ? nearby(part) : part)));
    return { ...line, rule: { ...rule, match }, box: line.box.with(blocks.axis, blocks.within(line, leaf)) };
  }
}
