import type { Node } from '../../analysis/sets/nodes.js';
import { all, any, bitsAre, not, protocolIs, valueIn } from '../../conditions/build.js';
import { ALWAYS, type Condition, type ValueTest } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import { complement } from '../../model/ranges.js';
import { PROTOCOL, type Masked } from '../../model/services.js';
import type { Origin } from '../../resolve/resolved.js';
import type { Grammar } from '../conjunctions.js';
import type { Reasoner } from './reasoner.js';
import type { Step } from './steps.js';
import { sizeOf } from './values.js';

export interface LineGrammar extends Omit<Grammar, 'needsOwnList'> {
  /** Branches stay, as lists that packets fall out of at the end. Otherwise the result is one flat list. */
  readonly nests: boolean;
  /** Where it nests: this branch is better written out in place. */
  inlines?(branch: Step): boolean;
  /** Gives what may be assumed of every packet, with a warning, once a rule has been found that fits no line. */
  fallback?(rule: Origin): Condition;
}

/** The packets that a part leaves out, if a line cannot say the part itself. */
export function exceptionTo(part: Condition, grammar: LineGrammar): Condition | undefined {
  if (part.kind === 'not') {
    const { of } = part;
    const isTest = of.kind !== 'all' && of.kind !== 'any' && of.kind !== 'not';
    return isTest && grammar.canNegate(of) && !grammar.split(of) && !exceptionTo(of, grammar) ? undefined : of;
  }
  if (part.kind !== 'value') return undefined;
  const isMost = /^(protocol|icmp)/.test(part.field) && 2n * sizeOf(part.values) > FIELDS[part.field].max;
  return isMost ? leftOutBy(part) : undefined;
}

/** A way to say an awkward part with no copy of the later rules, given the rest of its rule. */
export function directly(
  part: Condition,
  among: Node,
  reasoner: Reasoner,
  grammar: LineGrammar,
): Condition | undefined {
  const inner = part.kind === 'not' ? part.of : undefined;
  if (inner?.kind === 'value' && FIELDS[inner.field].protocol !== undefined) {
    const protocol = protocolIs(FIELDS[inner.field].protocol as number);
    const rest = leftOutBy(inner);
    const isShorter = reasoner.simplify(protocol, among) === ALWAYS && !exceptionTo(rest, grammar);
    if (isShorter) return rest;
  }
  if (
    inner?.kind === 'bits' &&
    inner.field === 'tcpFlags' &&
    reasoner.simplify(protocolIs(PROTOCOL.tcp), among) === ALWAYS
  )
    return otherFlags(inner);
  if (part.kind !== 'value' || !/^icmp/.test(part.field)) return undefined;
  // "Most types" includes being ICMP at all, which the exception alone would lose.
  return all([protocolIs(FIELDS[part.field].protocol as number), not(leftOutBy(part))]);
}

function leftOutBy({ field, values }: ValueTest): Condition {
  return valueIn(field, complement(values, FIELDS[field].max));
}

/** The segments that fail a test of flags, by the first flag in which they differ. */
function otherFlags({ mask, value }: Masked): Condition {
  const flags = [1, 2, 4, 8, 16, 32, 64, 128].filter((flag) => mask & flag);
  const upTo = (flag: number): number => mask & (2 * flag - 1);
  return any(flags.map((flag) => bitsAre('tcpFlags', { mask: upTo(flag), value: (value ^ flag) & upTo(flag) })));
}
