import type { Ranges } from '../model/ranges.js';
import type { Limit } from '../model/rules.js';
import type { IpOption, Masked } from '../model/services.js';
import type { SlotKind, TableOptions } from '../targets/artifact.js';
import type { End, NumericField } from './fields.js';

/** A set of addresses that only the host knows. */
export interface RunTimeSet {
  readonly name: string;
  readonly label: string;
  readonly kind: SlotKind;
  readonly source: string;
  readonly table?: TableOptions;
}

export type Side = 'in' | 'out';

/** The packet has this field, with one of these values. */
export interface ValueTest {
  readonly kind: 'value';
  readonly field: NumericField;
  readonly values: Ranges;
}

/** One question about a packet. If the packet lacks what is asked about, the answer is no. */
export type Test =
  | ValueTest
  | ({ readonly kind: 'bits'; readonly field: 'tcpFlags' | 'tos' | 'mark' | 'connectionMark' } & Masked)
  | { readonly kind: 'set'; readonly end: End; readonly set: RunTimeSet }
  /** A last `*` in a name is a wildcard. */
  | { readonly kind: 'interface'; readonly side: Side; readonly names: readonly string[] }
  | { readonly kind: 'bridgePort'; readonly side: Side; readonly name: string }
  /** It travels against the direction in which its connection was opened. */
  | { readonly kind: 'reply' }
  | { readonly kind: 'fragment' }
  | { readonly kind: 'ipOption'; readonly option: IpOption }
  | { readonly kind: 'user'; readonly user: string }
  /** Text in a platform's own syntax, which we pass on without understanding it. */
  | { readonly kind: 'custom'; readonly name: string; readonly platform: string; readonly code: string }
  /** Asking uses up allowance, so this is only ever the last question of a rule. `id` names the allowance. */
  | { readonly kind: 'limit'; readonly id: string; readonly limit: Limit };

/** Which packets a rule matches. Build these with the functions of `build.ts`, which keep them simplified. */
export type Condition =
  | Test
  | { readonly kind: 'all'; readonly of: readonly Condition[] }
  | { readonly kind: 'any'; readonly of: readonly Condition[] }
  | { readonly kind: 'not'; readonly of: Condition };

export const ALWAYS: Condition = { kind: 'all', of: [] };
export const NEVER: Condition = { kind: 'any', of: [] };

/** The parts that must all hold. */
export function conjuncts(condition: Condition): readonly Condition[] {
  return condition.kind === 'all' ? condition.of : [condition];
}

/** These parts, all of which must hold, exactly as given. */
export function conjunction(parts: readonly Condition[]): Condition {
  return parts.length > 1 ? { kind: 'all', of: parts } : (parts[0] ?? ALWAYS);
}

export function holds(condition: Condition, answer: (test: Test) => boolean): boolean {
  switch (condition.kind) {
    case 'all':
      return condition.of.every((part) => holds(part, answer));
    case 'any':
      return condition.of.some((part) => holds(part, answer));
    case 'not':
      return !holds(condition.of, answer);
    default:
      return answer(condition);
  }
}

export function forEachTest(
  condition: Condition,
  visit: (test: Test, negated: boolean) => void,
  negated = false,
): void {
  if (condition.kind === 'not') forEachTest(condition.of, visit, !negated);
  else if (condition.kind !== 'all' && condition.kind !== 'any') visit(condition, negated);
  else for (const part of condition.of) forEachTest(part, visit, negated);
}

export function nameMatches(pattern: string, name: string): boolean {
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}
