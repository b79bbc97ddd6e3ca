import { expect, test } from 'vitest';
import { randomFirewall, resolvedOf } from '../../test/support/random-policy.js';
import { all, bitsAre, not, valueIn } from '../conditions/build.js';
import { ALWAYS } from '../conditions/condition.js';
import { span } from '../model/ranges.js';
import { COUNT } from '../resolve/resolved.js';
import { findDeadRules } from './dead-rules.js';
import { findCounterexample } from './equivalence.js';

const ports = (first, last = first) => valueIn('tcpDestinationPort', span(first, last));
const LIMIT = { kind: 'connections', over: false, count: 3 };
const MARK = { kind: 'mark', of: 'packet', mask: 1, value: 1 };

function rule(id, match, action, more = {}) {
  const origin = { id, ruleSet: 'Policy', position: 0, action: 'accept', comment: '', at: { file: 'f', line: 1 } };
  return {
    origin,
    match,
    limits: [],
    effects: [COUNT],
    action: typeof action === 'string' ? { kind: action } : action,
    ...more,
  };
}
const jump = (match, kind, list) => rule('jump', match, { kind, list }, { effects: [] });
const lists = (policy, others = {}) => ({ family: 4 as const, lists: new Map(Object.entries({ policy, ...others })) });

const [a, b, count] = [
  rule('a', ports(10, 20), 'accept'),
  rule('b', ports(15, 30), 'accept'),
  rule('c', ports(0, 40), 'continue'),
];

test('rules that are cut up and put behind lookups are equivalent', () => {
  const after = lists([jump(ports(0, 17), 'goto', 'low'), jump(ALWAYS, 'branch', 'high')], {
    low: [count, a],
    high: [count, a, b],
  });
  expect(findCounterexample(lists([count, a, b]), after)).toBeUndefined();
});

test('an effect may be apart from its verdict', () => {
  expect(
    findCounterexample(
      lists([a]),
      lists([
        { ...a, action: { kind: 'continue' } },
        { ...a, effects: [] },
      ]),
    ),
  ).toBeUndefined();
});

test.each([
  ['another rule counts', [a, b], [b, a], 15, 20],
  ['a port is lost', [a], [{ ...a, match: ports(10, 19) }], 20, 20],
  ['a packet is counted twice', [count], [count, { ...count, match: ports(7) }], 7, 7],
  ['a counter moves behind a verdict', [count, a], [a, count], 10, 20],
  ['a limit is lost', [{ ...a, limits: [LIMIT] }], [a], 10, 20],
  [
    'a limit is asked twice',
    [{ ...a, limits: [LIMIT] }],
    [
      { ...a, limits: [LIMIT] },
      { ...a, match: ports(12), limits: [LIMIT] },
    ],
    12,
    12,
  ],
  [
    'marks are set in another order',
    [{ ...count, effects: [MARK] }, rule('z', ports(5), 'continue', { effects: [{ ...MARK, value: 0 }] })],
    [rule('z', ports(5), 'continue', { effects: [{ ...MARK, value: 0 }] }), { ...count, effects: [MARK] }],
    5,
    5,
  ],
])('there is a counterexample if %s', (_, before, after, low, high) => {
  const { example } = findCounterexample(lists(before), lists(after));
  expect(example.dport).toBeGreaterThanOrEqual(low);
  expect(example.dport).toBeLessThanOrEqual(high);
});

test('a rule is dead only if the earlier ones surely take all of it', () => {
  const marked = bitsAre('mark', { mask: 1, value: 1 });
  const rules = [
    a,
    rule('limited', ports(50), 'accept', { limits: [LIMIT] }),
    rule('return', ports(21, 30), 'return'),
    b,
    rule('after the limit', ports(50), 'drop'),
    rule('before marking', marked, 'drop'),
    { ...count, effects: [MARK] },
    rule('after marking', marked, 'drop'),
    rule('again', all([marked, not(ports(1))]), 'drop'),
  ];
  expect(findDeadRules(rules, 4, 1e6)).toEqual([3, 8]);
  expect(findDeadRules(rules, 4, 10)).toEqual([]);
});

test('removing dead rules from random policies is provably harmless, and removing a live one is noticed', () => {
  let removed = 0;
  for (let seed = 1; seed <= 25; seed++) {
    const before = resolvedOf(randomFirewall(seed, { circumstances: true })).families[4];
    const rules = before.lists.get('policy');
    const dead = findDeadRules(rules, 4, 1e8);
    const without = (indices) => ({
      ...before,
      lists: new Map([...before.lists, ['policy', rules.filter((_, index) => !indices.includes(index))]]),
    });
    removed += dead.length;
    expect(findCounterexample(before, without(dead))).toBeUndefined();
    const first = rules.findIndex(({ effects }) => effects.length > 0);
    expect(findCounterexample(before, without([first]))).toBeDefined();
  }
  expect(removed).toBeGreaterThan(0);
});
