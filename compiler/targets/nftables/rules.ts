import { conjuncts, type Condition, type ValueTest } from '../../conditions/condition.js';
import type { Range } from '../../model/ranges.js';
import { FIELDS } from '../../conditions/fields.js';
import { LOOKUP_ID } from '../../processors/optimize/lookups.js';
import type { Action, Rule } from '../../resolve/resolved.js';
import { provenance } from '../linux/text.js';
import { printLiteral, printRange, SELECTORS, type Context } from './matches.js';
import { printAction, printEffect } from './statements.js';

/** Prints the rules of one family. */
export class RulePrinter {
  /** The optimizer copies rules many times, so what they share is printed once. */
  private readonly tests = new Map<Condition, string>();
  private readonly endings = new Map<Action, Pick<Rule, 'effects' | 'origin'> & { text: string }>();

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
      let text = this.tests.get(part);
      if (text === undefined)
        this.tests.set(part, (text = `${printLiteral(part, { ...this.context, origin: rule.origin })} `));
      line += text;
    }
    return line + this.ending(rule);
  }

  private ending(rule: Rule): string {
    const { effects, action, origin } = rule;
    const known = this.endings.get(action);
    if (known?.effects === effects && known.origin === origin) return known.text;
    const statements = [...effects.map((effect) => printEffect(effect, origin)), this.action(rule)].filter(Boolean);
    const text = `${statements.join(' ') || 'continue'} comment "${provenance(origin)}"`;
    this.endings.set(action, { effects, origin, text });
    return text;
  }

  /** The branches are blocks of one size, so a mask finds a packet's block and the map can be a hash table. */
  private verdictMap(branches: readonly Rule[]): string {
    const block = blockOf(branches[0] as Rule);
    const literal = (value: bigint): string => printRange(block.field, [value, value]);
    const hostBits = last(block) - first(block);
    const key = SELECTORS[block.field] + (hostBits === 0n ? '' : ` & ${literal(FIELDS[block.field].max - hostBits)}`);
    const elements = branches.map((rule) => `${literal(first(blockOf(rule)))} : ${this.action(rule)}`);
    return `${key} vmap {\n\t\t\t${elements.join(',\n\t\t\t')} } comment "${LOOKUP_ID}"`;
  }
}

/** A branch of a lookup tests one block of one field. */
const blockOf = ({ match }: Rule): ValueTest => match as ValueTest;
const first = ({ values }: ValueTest): bigint => (values[0] as Range)[0];
const last = ({ values }: ValueTest): bigint => (values[0] as Range)[1];

function continuesLookup(previous: Rule, next: Rule): boolean {
  if (previous.origin.id !== LOOKUP_ID || next.origin.id !== LOOKUP_ID) return false;
  const [one, other] = [blockOf(previous), blockOf(next)];
  const distance = first(other) - first(one);
  return one.field === other.field && distance > 0n && last(other) - last(one) === distance;
}
