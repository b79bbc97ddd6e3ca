import { conjuncts, type Condition, type ValueTest } from '../../conditions/condition.js';
import type { Range } from '../../model/ranges.js';
import { FIELDS, type NumericField } from '../../conditions/fields.js';
import { LOOKUP_ID } from '../../processors/optimize/lookups.js';
import type { Origin, Rule } from '../../resolve/resolved.js';
import { provenance } from '../linux/text.js';
import { printLiteral, printRange, SELECTORS, type Context } from './matches.js';
import { printAction, printEffect } from './statements.js';

/** Prints the rules of one family. */
export class RulePrinter {
  /** The optimizer copies rules many times, so what they share is printed once. */
  private readonly tests = new Map<Condition, string>();
  private readonly ranges: Partial<Record<NumericField, Map<Range, string>>> = {};
  private readonly endings = new Map<Origin, Pick<Rule, 'effects' | 'action'> & { text: string }>();

  constructor(
    private readonly context: Omit<Context, 'origin'>,
    private readonly chainOf: (list: string) => string,
  ) {}

  action({ action, origin }: Rule): string {
    return printAction(action, this.context.family, origin, this.chainOf);
  }

  /** The lines of a chain. Each lookup becomes one verdict map. */
  lines(rules: readonly Rule[]): string[] {
    const lines: string[] = [];
    for (let start = 0, end = 1; start < rules.length; start = end++) {
      while (end < rules.length && continuesLookup(rules[end - 1] as Rule, rules[end] as Rule)) end++;
      lines.push(end - start > 1 ? this.verdictMap(rules.slice(start, end)) : this.rule(rules[start] as Rule));
    }
    return lines;
  }

  private rule(rule: Rule): string {
    let line = '';
    for (const part of conjuncts(rule.match)) {
      line += part.kind === 'value' && part.values.length === 1 ? this.range(part, rule) : this.test(part, rule);
    }
    return line + this.ending(rule);
  }

  private test(part: Condition, { origin }: Rule): string {
    let text = this.tests.get(part);
    if (text === undefined) this.tests.set(part, (text = this.literal(part, origin)));
    return text;
  }

  /** A lookup makes a new test of each member of a group, but the members stay the same objects. */
  private range(part: ValueTest, { origin }: Rule): string {
    const known = (this.ranges[part.field] ??= new Map<Range, string>());
    const range = part.values[0] as Range;
    let text = known.get(range);
    if (text === undefined) known.set(range, (text = this.literal(part, origin)));
    return text;
  }

  private literal(part: Condition, origin: Origin): string {
    const { family, declare, isLarge, nameSet } = this.context;
    return `${printLiteral(part, { family, declare, isLarge, nameSet, origin })} `;
  }

  private ending(rule: Rule): string {
    const { effects, action, origin } = rule;
    const known = this.endings.get(origin);
    if (known?.effects === effects && known.action === action) return known.text;
    const statements = [...effects.map((effect) => printEffect(effect, origin)), this.action(rule)].filter(Boolean);
    const text = `${statements.join(' ') || 'continue'} comment "${provenance(origin)}"`;
    this.endings.set(origin, { effects, action, text });
    return text;
  }

  /** The branches are blocks of one size, so a mask finds a packet's block and the map can be a hash table. */
  private verdictMap(branches: readonly Rule[]): string {
    const key = blocksOf(branches[0] as Rule).map((block) => {
      const { field } = block;
      const mask = FIELDS[field].max - (last(block) - first(block));
      return SELECTORS[field] + (mask === FIELDS[field].max ? '' : ` & ${printRange(field, [mask, mask])}`);
    });
    const starts = new Map<ValueTest, string>();
    const start = (block: ValueTest): string => {
      let text = starts.get(block);
      if (text === undefined) starts.set(block, (text = printRange(block.field, [first(block), first(block)])));
      return text;
    };
    const elements = branches.map((rule) => `${blocksOf(rule).map(start).join(' . ')} : ${this.action(rule)}`);
    return `${key.join(' . ')} vmap {\n\t\t\t${elements.join(',\n\t\t\t')} } comment "${LOOKUP_ID}"`;
  }
}

/** A branch of a lookup tests one block of each field of the key. */
const blocksOf = ({ match }: Rule): readonly ValueTest[] => conjuncts(match) as readonly ValueTest[];
const first = ({ values }: ValueTest): bigint => (values[0] as Range)[0];
const last = ({ values }: ValueTest): bigint => (values[0] as Range)[1];

/** Whether a branch is for a later cell of the same kind. No packet is then in two branches of a run. */
function continuesLookup(previous: Rule, next: Rule): boolean {
  if (previous.origin.id !== LOOKUP_ID || next.origin.id !== LOOKUP_ID) return false;
  const [ours, theirs] = [blocksOf(previous), blocksOf(next)];
  if (ours.length !== theirs.length) return false;
  let order = 0n;
  for (let part = 0; part < ours.length; part++) {
    const [one, other] = [ours[part] as ValueTest, theirs[part] as ValueTest];
    if (one === other) continue;
    const distance = first(other) - first(one);
    if (one.field !== other.field || last(other) - last(one) !== distance) return false;
    order ||= distance;
  }
  return order > 0n;
}
