import type { Condition } from '../conditions/condition.js';
import { FIELDS, PATHS, STATES } from '../conditions/fields.js';
import { formatIpRange, formatMac } from '../model/ip.js';
import { members, type Range } from '../model/ranges.js';
import type { Action, FamilyRules, Origin, Rule } from '../resolve/resolved.js';

const MOST_SHOWN = { ranges: 6, rules: 12 };

/** Follows one rule of a policy through the processors, as text. */
export class Explanation {
  private readonly text: string[] = [];
  private family?: number;

  constructor(private readonly isWanted: (origin: Origin) => boolean) {}

  /** Empty if the rule took no part. */
  get lines(): readonly string[] {
    return this.text;
  }

  record(processor: string, before: FamilyRules, after: FamilyRules): void {
    const [was, is] = [this.formsIn(before), this.formsIn(after)];
    if (was.length === 0) return;
    if (this.family !== before.family) this.section(`IPv${before.family}, as resolved`, was);
    this.family = before.family;
    if (was.join('\n') === is.join('\n')) this.text.push(`${processor}: no change`);
    else if (is.length === 0) this.text.push(`${processor}: removed`);
    else this.section(processor, is);
  }

  private section(title: string, forms: readonly string[]): void {
    const more = forms.length > MOST_SHOWN.rules ? [`and ${forms.length - MOST_SHOWN.rules} more`] : [];
    this.text.push(`${title}:`, ...[...forms.slice(0, MOST_SHOWN.rules), ...more].map((form) => `  ${form}`));
  }

  private formsIn({ lists }: FamilyRules): string[] {
    // The rules that only lead a stage to its hooks borrow the origin of whichever rule comes first.
    const isSignpost = (list: string, { action }: Rule): boolean =>
      action.kind === 'goto' && action.list.startsWith(`${list}@`);
    return [...lists].flatMap(([list, rules]) =>
      rules
        .filter((rule) => this.isWanted(rule.origin) && !isSignpost(list, rule))
        .map((rule) => `${list}: ${describeRule(rule)}`),
    );
  }
}

export function describeRule({ match, limits, effects, action }: Rule): string {
  const doings = [
    ...limits.map(({ kind }) => `${kind} limit`),
    ...effects.map(({ kind }) => kind),
    describeAction(action),
  ];
  return `${describeCondition(match)} -> ${doings.join(', ')}`;
}

function describeAction(action: Action): string {
  if (action.kind === 'branch' || action.kind === 'goto') return `${action.kind} ${action.list}`;
  if (action.kind === 'reject') return `reject with ${action.resetTcp ? 'a reset for TCP, else ' : ''}${action.icmp}`;
  return action.kind;
}

export function describeCondition(condition: Condition): string {
  const inner = (part: Condition): string =>
    part.kind === 'all' || part.kind === 'any' ? `(${describeCondition(part)})` : describeCondition(part);
  switch (condition.kind) {
    case 'all':
      return condition.of.map(inner).join(' and ') || 'always';
    case 'any':
      return condition.of.map(inner).join(' or ') || 'never';
    case 'not':
      return `not ${inner(condition.of)}`;
    case 'value': {
      const { field, values } = condition;
      const names = field === 'path' ? PATHS : field === 'state' ? STATES : undefined;
      if (names)
        return `${field} ${members(values)
          .map((index) => names[Number(index)])
          .join(',')}`;
      const { family } = FIELDS[field];
      const show = (range: Range): string =>
        family
          ? formatIpRange(range, family)
          : [...new Set(range)].map(field === 'sourceMac' ? formatMac : String).join('-');
      const more = values.length > MOST_SHOWN.ranges ? `,… (${values.length} ranges)` : '';
      return `${family ? field.slice(0, -1) : field} ${values.slice(0, MOST_SHOWN.ranges).map(show).join(',')}${more}`;
    }
    case 'bits':
      return `${condition.field} 0x${condition.value.toString(16)}/0x${condition.mask.toString(16)}`;
    case 'set':
      return `${condition.end} in "${condition.set.label}"`;
    case 'interface':
      return `${condition.side} ${condition.names.join(',')}`;
    case 'bridgePort':
      return `${condition.side} port ${condition.name}`;
    case 'ipOption':
      return `option ${condition.option}`;
    case 'user':
      return `user ${condition.user}`;
    case 'custom':
      return `custom "${condition.name}"`;
    case 'limit':
      return `${condition.limit.over ? 'over' : 'within'} the ${condition.limit.kind} limit`;
    case 'reply':
    case 'fragment':
      return condition.kind;
  }
}
