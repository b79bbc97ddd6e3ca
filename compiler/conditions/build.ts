import { complement, contains, intersect, normalize, span, type Range, type Ranges } from '../model/ranges.js';
import { PROTOCOL, type Masked } from '../model/services.js';
import {
  ALWAYS,
  conjunction,
  conjuncts,
  NEVER,
  type Condition,
  type Side,
  type Test,
  type ValueTest,
} from './condition.js';
import { FIELDS, PATHS, STATES, type NumericField, type Path, type State } from './fields.js';

export function valueIn(field: NumericField, values: Ranges): Condition {
  const [first] = values;
  if (!first) return NEVER;
  const { max, protocol, optional } = FIELDS[field];
  if (first[0] > 0n || first[1] < max || optional) return { kind: 'value', field, values };
  return protocol === undefined ? ALWAYS : protocolIs(protocol);
}

export function protocolIs(protocol: number): Condition {
  return valueIn('protocol', span(protocol));
}

function indexIn<T>(field: NumericField, list: readonly T[], chosen: readonly T[]): Condition {
  return valueIn(field, normalize(chosen.flatMap((item) => span(list.indexOf(item)))));
}

const ON_PATHS = new Map<string, Condition>();

export function pathIs(...paths: Path[]): Condition {
  const key = paths.join();
  if (!ON_PATHS.has(key)) ON_PATHS.set(key, indexIn('path', PATHS, paths));
  return ON_PATHS.get(key) as Condition;
}

export function stateIs(...states: State[]): Condition {
  return indexIn('state', STATES, states);
}

export function bitsAre(field: Extract<Test, { kind: 'bits' }>['field'], { mask, value }: Masked): Condition {
  if ((value & ~mask) !== 0) return NEVER;
  if (mask !== 0) return { kind: 'bits', field, mask, value };
  return field === 'tcpFlags' ? protocolIs(PROTOCOL.tcp) : ALWAYS;
}

export function interfaceIs(side: Side, names: readonly string[]): Condition {
  return names.length === 0 ? NEVER : { kind: 'interface', side, names: [...new Set(names)] };
}

/** The protocol that a packet must have for this to hold, if the condition is a test of that protocol's header. */
export function impliedProtocol(condition: Condition): number | undefined {
  if (condition.kind === 'value') return FIELDS[condition.field].protocol;
  return condition.kind === 'bits' && condition.field === 'tcpFlags' ? PROTOCOL.tcp : undefined;
}

export function all(conditions: readonly Condition[]): Condition {
  const parts: Condition[] = [];
  let protocol: number | undefined;
  for (const condition of conditions) {
    for (const part of conjuncts(condition)) {
      const implied = impliedProtocol(part);
      if (part === NEVER || (implied !== undefined && implied !== (protocol ??= implied))) return NEVER;
      const twin = part.kind === 'value' ? parts.findIndex((other) => isValue(other, part.field)) : -1;
      if (twin >= 0 && part.kind === 'value') {
        const values = intersect((parts[twin] as ValueTest).values, part.values);
        if (values.length === 0) return NEVER;
        parts[twin] = { ...part, values };
      } else if (!parts.includes(part)) {
        parts.push(part);
      }
    }
  }
  const stated = parts.findIndex((part) => isValue(part, 'protocol'));
  if (protocol !== undefined && stated >= 0) {
    if (!contains((parts[stated] as ValueTest).values, BigInt(protocol))) return NEVER;
    parts.splice(stated, 1);
  }
  return conjunction(parts);
}

export function any(conditions: readonly Condition[]): Condition {
  if (conditions.length < 2) return conditions[0] ?? NEVER;
  const values = new Map<NumericField, Range[]>();
  const names = { in: [] as string[], out: [] as string[] };
  const others: Condition[] = [];
  for (const option of new Set(
    conditions.flatMap((condition) => (condition.kind === 'any' ? condition.of : condition)),
  )) {
    if (option.kind === 'value') {
      const collected = values.get(option.field) ?? [];
      for (const range of option.values) collected.push(range);
      values.set(option.field, collected);
    } else if (option.kind === 'interface') names[option.side].push(...option.names);
    else others.push(option);
  }
  const merged = [...values].map(([field, ranges]) => valueIn(field, normalize(ranges)));
  const devices = [interfaceIs('in', names.in), interfaceIs('out', names.out)].filter((option) => option !== NEVER);
  const options = [...merged, ...devices, ...others];
  if (options.includes(ALWAYS)) return ALWAYS;
  return options.length > 1 ? factored(options) : (options[0] ?? NEVER);
}

/** What all the alternatives have in common is said once, outside them. */
function factored(options: readonly Condition[]): Condition {
  const common = conjuncts(options[0] ?? ALWAYS).filter((part) =>
    options.every((option) => conjuncts(option).includes(part)),
  );
  if (common.length === 0) return { kind: 'any', of: options };
  return all([
    ...common,
    any(options.map((option) => all(conjuncts(option).filter((part) => !common.includes(part))))),
  ]);
}

export function not(condition: Condition): Condition {
  if (condition === ALWAYS) return NEVER;
  if (condition === NEVER) return ALWAYS;
  if (condition.kind === 'not') return condition.of;
  // "None of these" is a list of exclusions, which most targets can put into one rule.
  if (condition.kind === 'any') return all(condition.of.map(not));
  if (condition.kind === 'value') {
    const { max, protocol, optional } = FIELDS[condition.field];
    if (protocol === undefined && !optional) return valueIn(condition.field, complement(condition.values, max));
  }
  return { kind: 'not', of: condition };
}

/** Puts `replace(test)` in the place of each test, and simplifies. What does not change keeps its identity. */
export function rewrite(condition: Condition, replace: (test: Test) => Condition): Condition {
  if (condition.kind === 'not') {
    const inner = rewrite(condition.of, replace);
    return inner === condition.of ? condition : not(inner);
  }
  if (condition.kind !== 'all' && condition.kind !== 'any') return replace(condition);
  let parts: Condition[] | undefined;
  for (let index = 0; index < condition.of.length; index++) {
    const part = rewrite(condition.of[index] as Condition, replace);
    if (part !== condition.of[index]) (parts ??= condition.of.slice())[index] = part;
  }
  if (!parts) return condition;
  return condition.kind === 'all' ? all(parts) : any(parts);
}

export function isValue(condition: Condition, field: NumericField): condition is ValueTest {
  return condition.kind === 'value' && condition.field === field;
}
