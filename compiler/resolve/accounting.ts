import { assume } from '../conditions/assume.js';
import { boxOf, mayOverlap, type Box } from '../conditions/bounds.js';
import { all, any, rewrite, valueIn } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Test } from '../conditions/condition.js';
import { STATES, type NumericField } from '../conditions/fields.js';
import { normalize, span, type Range } from '../model/ranges.js';
import { COUNT, type Rule } from './resolved.js';

const OPPOSITES: [NumericField, NumericField][] = [
  ['source4', 'destination4'],
  ['source6', 'destination6'],
  ['tcpSourcePort', 'tcpDestinationPort'],
  ['udpSourcePort', 'udpDestinationPort'],
];
const MIRRORED = new Map([...OPPOSITES, ...OPPOSITES.map(([one, other]) => [other, one] as const)]);

/**
 * Accounting counts every packet that reaches it, but a firewall that accepts established connections does so before
 * its first rule. So those packets get a short walk of their own, in `first`: the Accounting rules, and the earlier Accept
 * rules that would have kept a packet from reaching them.
 */
export function establishedAccounting(
  lists: Map<string, Rule[]>,
  written: readonly Rule[],
  countsReplies: ReadonlySet<string>,
  acceptsEstablished: boolean,
): { first: Rule[]; rules: Rule[] } {
  const bothWays = (match: Condition): Condition => any([match, all([{ kind: 'reply' }, rewrite(match, mirror)])]);
  const rules = written.map((rule) =>
    countsReplies.has(rule.origin.id) ? { ...rule, match: bothWays(rule.match) } : rule,
  );
  const reachable = [rules, ...[...lists].flatMap(([name, list]) => (name.startsWith('policy/') ? [list] : []))];
  const counters = reachable.flat().filter(isAccounting);
  if (!acceptsEstablished || counters.length === 0) return { first: [], rules };

  const boxes = counters.map(({ match }) => boxOf(match));
  const matters = (box: Box): boolean => boxes.some((counted) => mayOverlap(box, counted));
  const leadsToCounter = (rule: Rule): boolean =>
    isAccounting(rule) || (rule.action.kind === 'branch' && (lists.get(rule.action.list) ?? []).some(leadsToCounter));

  const walk = (list: readonly Rule[]): Rule[] =>
    list.flatMap((rule): Rule[] => {
      if (isAccounting(rule)) return [{ ...rule, effects: [COUNT] }];
      const asOpening = assume(rule.match, 'state', span(STATES.indexOf('new')));
      const match = countsReplies.size > 0 ? bothWays(asOpening) : asOpening;
      if (match === NEVER || rule.limits.length > 0 || !matters(boxOf(match))) return [];
      const { action } = rule;
      if (action.kind === 'accept' || action.kind === 'return') return [{ ...rule, match, effects: [] }];
      if (action.kind !== 'branch') return [];
      const name = `established/${action.list}`;
      if (!lists.has(name)) lists.set(name, walk(lists.get(action.list) ?? []));
      return [{ ...rule, match: asOpening, effects: [], action: { kind: 'branch', list: name } }];
    });

  const last = rules.findLastIndex(leadsToCounter);
  const origin = rules[last]?.origin;
  if (!origin) return { first: [], rules };
  lists.set('established', walk(rules.slice(0, last + 1)));
  return {
    first: [{ origin, match: ALWAYS, limits: [], effects: [], action: { kind: 'branch', list: 'established' } }],
    rules,
  };
}

function isAccounting({ origin }: Rule): boolean {
  return origin.action === 'accounting';
}

/** The test that a reply passes if the packet that it answers passed this one. */
function mirror(test: Test): Condition {
  switch (test.kind) {
    case 'value':
      if (test.field === 'path')
        return valueIn('path', normalize(test.values.map(([first, last]): Range => [2n - last, 2n - first])));
      if (test.field === 'sourceMac' || test.field.startsWith('icmp')) return anyValueOf(test.field);
      return { ...test, field: MIRRORED.get(test.field) ?? test.field };
    case 'set':
      return { ...test, end: test.end === 'source' ? 'destination' : 'source' };
    case 'interface':
    case 'bridgePort':
      return { ...test, side: test.side === 'in' ? 'out' : 'in' };
    default:
      return test;
  }
}

/** A reply has another ICMP type than its request, and another sender's MAC address. */
function anyValueOf(field: NumericField): Condition {
  return field === 'sourceMac' ? ALWAYS : valueIn(field, span(0, 255));
}
