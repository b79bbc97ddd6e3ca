import { conjuncts, type ValueTest } from '../../conditions/condition.js';
import type { Range } from '../../model/ranges.js';
import { FIELDS, type NumericField } from '../../conditions/fields.js';
import { LOOKUP_ID } from '../../processors/optimize/lookups.js';
import type { Rule } from '../../resolve/resolved.js';
import { provenance } from '../linux/text.js';
import { printMatch, printRange, SELECTORS, type Context } from './matches.js';
import { printAction, printEffect } from './statements.js';

/** Prints the rules of one family. */
export class RulePrinter {
  private readonly printed = new Map<Rule, string>();

  constructor(
    private readonly context: Omit<Context, 'origin'>,
    private readonly chainOf: (list: string) => string,
  ) {}

  action({ action, origin }: Rule): string {
    return printAction(action, { ...this.context, origin }, this.chainOf);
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
    let text = this.printed.get(rule);
    if (text === undefined) {
      const { match, effects, origin } = rule;
      const words = [
        ...printMatch(match, { ...this.context, origin }),
        ...effects.map((effect) => printEffect(effect, origin)),
        this.action(rule),
      ];
      this.printed.set(
        rule,
        (text = `${words.filter(Boolean).join(' ') || 'continue'} comment "${provenance(origin)}"`),
      );
    }
    return text;
  }

  /** The branches are blocks of one size, so a mask finds a packet's block and the map can be a hash table. */
  private verdictMap(branches: readonly Rule[]): string {
    const literal = (field: NumericField, value: bigint): string => printRange(field, [value, value]);
    const key = blocksOf(branches[0] as Rule).map(
      ({ field, size }) =>
        SELECTORS[field] + (size === 1n ? '' : ` & ${literal(field, FIELDS[field].max - size + 1n)}`),
    );
    const elements = branches.map(
      (rule) =>
        `${blocksOf(rule)
          .map(({ field, first }) => literal(field, first))
          .join(' . ')} : ${this.action(rule)}`,
    );
    return `${key.join(' . ')} vmap {\n\t\t\t${elements.join(',\n\t\t\t')} } comment "${LOOKUP_ID}"`;
  }
}

interface Block {
  readonly field: NumericField;
  readonly first: bigint;
  readonly size: bigint;
}

function blocksOf({ origin, match }: Rule): Block[] {
  if (origin.id !== LOOKUP_ID) return [];
  return (conjuncts(match) as readonly ValueTest[]).map(({ field, values }) => {
    const [first, last] = values[0] as Range;
    return { field, first, size: last - first + 1n };
  });
}

function continuesLookup(previous: Rule, next: Rule): boolean {
  const [one, other] = [blocksOf(previous), blocksOf(next)];
  if (
    one.length !== other.length ||
    one.some(({ field, size }, axis) => field !== other[axis]?.field || size !== other[axis].size)
  )
    return false;
  const differing = one.findIndex(({ first }, axis) => first !== other[axis]?.first);
  return differing >= 0 && (one[differing] as Block).first < (other[differing] as Block).first;
}
