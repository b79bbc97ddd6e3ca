import { expect, it } from 'vitest';
import { runPolicyTests } from '../../compiler/index.js';
import { gateway, resolved } from './support/yaml.js';

const DEFINITIONS = 'addresses: { db: 10.2.0.50, admins: 10.1.0.8/29, feed: { table: feed.txt } }\n';

function run(lines: string[], test: string) {
  const { policy, firewall } = resolved(gateway(lines, `${DEFINITIONS}tests:\n  - { name: T, ${test} }`));
  return runPolicyTests(policy, firewall);
}
const passes = (rules: string, test: string, nat = '') => run([`rules: [${rules}]`, `nat: [${nat}]`], test)[0].passed;

it('one packet among all is enough to fail a test, and it is shown with the rule that decided it', () => {
  const rules = [
    'rules:',
    '  - { deny: any, to: db, from: not 10.1.0.77 }',
    '  - { name: hole, accept: udp/4711, to: dmz.network }',
  ];
  const [result] = run(rules, 'from: lan.network, to: db, expect: deny');
  expect(result).toMatchObject({
    passed: false,
    file: 'p.yaml',
    line: 13,
    rule: { id: 'hole', position: 1, line: 10 },
  });
  expect(result.message).toMatch(
    /^the test "T" fails: udp 10\.1\.0\.77:\d+ -> 10\.2\.0\.50:4711.*accept by Policy rule 1 \(p\.yaml:10\)$/,
  );
});

const NEVER = 'from: lan.network, to: db, expect: deny';
const ALWAYS = 'from: admins, to: firewall, service: ssh, expect: accept';

it.each([
  ['two rules cover it together', '{ deny: tcp, to: db }, { deny: not tcp, to: db }, { accept: any }', NEVER, true],
  ["the firewall's own address is no guest", '{ accept: any, from: firewall }', NEVER, true],
  ['it is accepted only at night', '{ accept: any, time: { hours: 03:00-03:01 } }', NEVER, false],
  ['it is accepted only if a table lists it', '{ accept: any, from: feed }', NEVER, false],
  ['a forged source gets in by another interface', '{ accept: any, in: wan }', NEVER, false],
  ['forged sources are left aside', '{ accept: any, in: wan }', `${NEVER}, spoofed: false`, true],
  ['IPv6 is open', '{ deny: any, from: any-ipv4 }, { accept: any }', 'in: wan, service: ssh, expect: deny', false],
  ['all admins are let in', '{ accept: ssh, in: lan, to: firewall }', ALWAYS, true],
  ['one admin is left out', '{ deny: any, from: 10.1.0.15 }, { accept: ssh }', ALWAYS, false],
  ['a feed could list an admin', '{ deny: any, from: feed }, { accept: ssh }', ALWAYS, false],
  ['a limit could be used up', '{ accept: ssh, limit: 5/minute }', ALWAYS, false],
  [
    'a network does not mean the firewall in it',
    '{ accept: http, in: lan, out: dmz }',
    'from: admins, to: dmz.network, service: http, expect: accept',
    true,
  ],
  ['no packet fits the claim', '{ accept: any }', 'from: admins, to: 2001:db8::9, expect: accept', false],
])('%s', (_, rules, test, expected) => expect(passes(rules, test)).toBe(expected));

it('NAT is followed, and a server is known by either of its addresses', () => {
  const nat = '{ to: wan.address, service: tcp/15432, dnat: db, dnat-port: 5432 }';
  const rules = '{ accept: postgresql, to: db }';
  expect(passes(rules, 'in: wan, to: wan.address, expect: deny', nat)).toBe(false);
  expect(passes(rules, 'from: 198.51.100.0/24, to: wan.address, service: tcp/15432, expect: accept', nat)).toBe(true);
  expect(passes('{ accept: any, marked: 0 }', 'in: wan, to: db, service: postgresql, expect: deny', nat)).toBe(false);
});

it.each([
  ['form: admins, expect: deny', 'cannot be read: a test has no key "form"'],
  ['from: admnis, expect: deny', 'cannot be decided: no address is named "admnis"'],
  ['firewalls: { role: none }, expect: deny', 'chooses no firewall'],
])('the faulty test { %s } has not passed', (test, message) => {
  expect(run(['rules: []'], test)).toMatchObject([{ passed: false, message: expect.stringContaining(message) }]);
});

it('a test concerns only the firewalls that it chooses, also one that lists no interface', () => {
  const text = `glacis: 1
firewalls: { a: { labels: { role: web }, rules: [{ accept: http, to: firewall }] }, b: { rules: [] }, c: { labels: { role: web }, rules: [] } }
tests: [{ name: T, firewalls: { role: web }, to: firewall, service: http, expect: accept }]`;
  const results = ['a', 'b', 'c']
    .map((name) => resolved(text, name))
    .map(({ policy, firewall }) => runPolicyTests(policy, firewall));
  expect(results.map((each) => each.map(({ passed }) => passed))).toEqual([[true], [], [false]]);
});
