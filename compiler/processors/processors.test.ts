/** The shape that each processor gives to rules. That none changes their meaning is tested on the whole pipeline. */
import { describe, expect, it } from 'vitest';
import { resolvedOf } from '../../test/support/random-policy.js';
import { all, any, interfaceIs, not, pathIs, protocolIs, valueIn } from '../conditions/build.js';
import { ALWAYS } from '../conditions/condition.js';
import { span } from '../model/ranges.js';
import { COUNT } from '../resolve/resolved.js';
import { grammar } from '../targets/iptables/grammar.js';
import { verifyProcessed } from '../verify.js';
import { isolateLimits, nameProtocols, separateEffects } from './actions.js';
import { splitTests, toConjunctions } from './conjunctions.js';
import { describeRule } from './explain.js';
import { splitByHook } from './hooks.js';
import { deferSourceTranslation } from './nat-order.js';
import { removeDeadRules } from './optimize/dead-rules.js';
import { LONGEST_RUN } from './optimize/choice.js';
import { buildLookups } from './optimize/lookups.js';
import { mergeNeighbours } from './optimize/merge.js';
import { dropWhatReturns, inlineTails, orderTests } from './tidy.js';

const at = { file: 'policy', line: 1 };
const origin = { id: 'r', ruleSet: 'Policy', position: 0, action: 'accept', comment: '', at };
const rule = (match, action: string | object = 'accept', more = {}) => ({
  origin,
  match,
  limits: [],
  effects: [],
  action: typeof action === 'string' ? { kind: action } : action,
  ...more,
});
const from = (first, last = first) => valueIn('source4', span(first, last));
const port = (first, last = first) => valueIn('tcpDestinationPort', span(first, last));
const shown = ({ lists }) => Object.fromEntries([...lists].map(([name, rules]) => [name, rules.map(describeRule)]));
const run = (processor, lists) =>
  shown(processor.run({ family: 4, lists: new Map(Object.entries(Array.isArray(lists) ? { policy: lists } : lists)) }));

it('splits by hook', () => {
  const lists = run(splitByHook, [rule(all([pathIs('input'), from(1)])), rule(interfaceIs('out', ['eth0']), 'drop')]);
  expect(lists['policy@input']).toEqual(['source 0.0.0.1 -> accept']);
  expect(lists['policy@forward']).toEqual(['out eth0 -> drop']);
});

it('defers source translation until after the policy', () => {
  const spec = {
    options: { glacis_nat_order: 'before-policy' },
    nat: [{ src: '10.1.0.5', toSrc: '192.0.2.1' }],
    policy: [{ src: '192.0.2.1' }],
  };
  const lists = shown(deferSourceTranslation.run(resolvedOf(spec).families[4]));
  expect(lists.nat).toBeUndefined();
  expect(lists.dnat.join()).toMatch(/source 10.1.0.5.* mark/);
  expect(lists.snat.join()).toMatch(/connectionMark 0x10000\/0xfff0000.* translate/);
});

it('isolates limits', () => {
  expect(run(isolateLimits, [rule(from(1), 'accept', { limits: [{ kind: 'rate' }] })])).toEqual({
    policy: ['source 0.0.0.1 -> branch rule0/0'],
    'rule0/0': ['within the rate limit -> accept'],
  });
});

it('splits the tests that a platform cannot ask at once', () => {
  expect(run(splitTests(grammar), [rule(interfaceIs('in', ['a', 'b']))]).policy).toEqual(['in a or in b -> accept']);
});

it('leaves only conjunctions', () => {
  const match = all([any([from(1), port(2)]), not(all([port(3), interfaceIs('in', ['a'])]))]);
  const rules = Object.values(run(toConjunctions(grammar), [rule(match)])).flat();
  expect(rules.length).toBeGreaterThan(1);
  expect(rules.join()).not.toMatch(/ or |\(/);
});

it('orders tests', () => {
  expect(run(orderTests, [rule(all([port(1), from(1), interfaceIs('in', ['a'])]))]).policy).toEqual([
    'in a and source 0.0.0.1 and tcpDestinationPort 1 -> accept',
  ]);
});

it('separates effects', () => {
  expect(
    run(
      separateEffects(() => false),
      [rule(from(1), 'drop', { effects: [COUNT, { kind: 'log' }] })],
    )['rule0/0'],
  ).toEqual(['always -> log, continue', 'always -> count, drop']);
});

it('names the protocol of a TCP reset', () => {
  const reset = { kind: 'reject', resetTcp: true, icmp: 'port-unreachable' };
  const lists = run(nameProtocols, [rule(protocolIs(17), reset), rule(from(1), reset)]);
  expect(lists.policy[0]).toBe('protocol 17 -> reject with port-unreachable');
  expect(lists['rule0/0']).toEqual([
    expect.stringMatching(/^protocol 6 .* reset/),
    'always -> reject with port-unreachable',
  ]);
});

it('inlines tails', () => {
  const lists = {
    policy: [rule(from(1)), rule(ALWAYS, { kind: 'goto', list: 'tail' })],
    tail: [rule(from(2), 'drop')],
  };
  expect(run(inlineTails(grammar), lists).policy).toEqual(['source 0.0.0.1 -> accept', 'source 0.0.0.2 -> drop']);
});

it('drops what returns', () => {
  const lists = run(dropWhatReturns, { 'policy@input': [rule(from(1), 'return'), rule(ALWAYS, 'drop')] });
  expect(lists['policy@input']).toEqual(['always -> branch rules@input', 'always -> drop']);
});

describe('the optimizer', () => {
  it('removes a rule that two others cover, but not one behind a limit', () => {
    const halves = [rule(from(0, 127), 'drop'), rule(from(128, 255), 'drop')];
    expect(run(removeDeadRules, [...halves, rule(from(0, 255))]).policy).toHaveLength(2);
    expect(run(removeDeadRules, [...halves, rule(from(0, 256))]).policy).toHaveLength(3);
    expect(
      run(removeDeadRules, [rule(from(1), 'drop', { limits: [{ kind: 'rate' }] }), rule(from(1))]).policy,
    ).toHaveLength(2);
  });

  it('removes a rule only on the interfaces of an earlier one', () => {
    const on = (...names) => rule(all([interfaceIs('in', names), from(1)]));
    expect(
      run(removeDeadRules, [on('a'), on('tun*'), on('b'), on('b', 'a', 'tun1'), rule(from(1))]).policy,
    ).toHaveLength(4);
  });

  it('asks once the test that neighbours share', () => {
    const lists = run(mergeNeighbours, [
      ...[1, 2, 3, 4].map((n) => rule(all([from(1), port(n)]))),
      rule(ALWAYS, 'drop'),
    ]);
    expect(lists.policy).toEqual(['source 0.0.0.1 -> branch rule0/0', 'always -> drop']);
    expect(lists['rule0/0']).toHaveLength(4);
  });

  it('looks rules up, in no more branches than the platform should walk', () => {
    const lists = run(
      buildLookups({ width: 16, levels: 1, gather: 8, pairsFrom: Infinity }),
      Array.from({ length: 200 }, (_, n) => rule(all([from(n * 7), port(n)]))),
    );
    expect(Math.max(...Object.values(lists).map((rules) => rules.length))).toBeLessThanOrEqual(LONGEST_RUN);
    expect(
      Object.values(lists)
        .flat()
        .filter((text) => text.endsWith('accept')),
    ).toHaveLength(200);
  });
});

describe('the proof', () => {
  const counted = (id, match, action) => rule(match, action, { effects: [COUNT], origin: { ...origin, id } });
  const [deny, accept, rest] = [counted('a', from(5), 'drop'), counted('b', port(80), 'accept'), rule(ALWAYS, 'drop')];
  const family = (rules) => ({ family: 4, lists: new Map([['policy', rules]]) });
  const prove = (rules) => () => verifyProcessed(family([deny, accept, rest]), splitByHook.run(family(rules)), at);

  it('accepts other rules with the same meaning', () => {
    expect(prove([{ ...accept, match: all([not(from(5)), port(80)]) }, deny, rest])).not.toThrow();
  });

  it.each([
    ['swapped rules', [accept, deny, rest]],
    ['one port more', [deny, { ...accept, match: port(80, 81) }, rest]],
    ['a lost counter', [{ ...deny, effects: [] }, accept, rest]],
  ])('catches %s', (_, rules) => expect(prove(rules)).toThrow(/differ from the policy/));
});
