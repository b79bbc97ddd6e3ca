import { expect, test } from 'vitest';
import { diffFirewalls, diffText } from '../../compiler/analysis/index.js';
import { writeOutcome } from '../../compiler/interpreter/packet-form.js';
import type { FirewallSpec } from '../support/fwb.js';
import { HOST, interpreterOf, randomFirewall, randomPackets } from '../support/random-policy.js';
import { Random, seeds } from '../support/random.js';
import { subjectOf } from './support.js';

const diffOf = (old: FirewallSpec, now: FirewallSpec, options = {}) =>
  diffFirewalls(subjectOf(old), subjectOf(now), options);
const textOf = (old: FirewallSpec, now: FirewallSpec) => diffText(diffOf(old, now));
const web = { dst: '10.1.0.10', srv: 'tcp/80' };

test('another way to write the same is proved equal', () => {
  const halves = [
    { src: '10.0.0.0/9', id: 'a' },
    { src: '10.128.0.0/9', id: 'b' },
  ];
  expect(diffOf({ policy: [{ src: '10.0.0.0/8' }] }, { policy: halves })).toMatchObject({
    equal: true,
    identical: false,
    changes: [],
  });
  const limited = (id) => ({ policy: [{ ...web, id, src: 'table:a', options: { limit_value: 5 } }] });
  expect(diffOf(limited('old'), limited('new'))).toMatchObject({ equal: true, identical: true });
});

test('a change is told in a line, with its exceptions', () => {
  const blocked = { src: '20.0.0.1', action: 'Deny' };
  expect(textOf({ policy: [blocked] }, { policy: [blocked, { ...web, src: '20.0.0.0/8' }] })).toEqual([
    'Newly allowed:',
    '  20.0.0.0/8 except 20.0.0.1 -> 10.1.0.10: tcp/80',
    '      was drop by the default, now accept by Policy rule 1',
  ]);
  expect(textOf({ policy: [web] }, { policy: [{ src: 'table:bad', action: 'Deny' }, web] })[1]).toBe(
    '  table:bad -> 10.1.0.10: tcp/80',
  );
});

test.each([
  [
    'a port forward',
    { policy: [web] },
    { policy: [web], nat: [{ dst: 'eth0', srv: 'tcp/80', toDst: '10.1.0.10' }] },
    'allowed',
  ],
  [
    'another source address',
    ...['192.0.2.50', '192.0.2.51'].map((toSrc) => ({ policy: [web], nat: [{ toSrc }] })),
    'translated',
  ],
  ['Reject for Deny', ...['Deny', 'Reject'].map((action) => ({ policy: [{ ...web, action }] })), 'refused'],
  ['a rate', { policy: [web] }, { policy: [{ ...web, options: { limit_value: 5 } }] }, 'blocked'],
  ['a time', { policy: [web] }, { policy: [{ ...web, when: '<Interval from_hour="9" to_hour="17"/>' }] }, 'blocked'],
  ['statelessness', { policy: [web] }, { policy: [{ ...web, options: { stateless: true } }] }, 'allowed'],
  ['established connections', { policy: [web] }, { policy: [web], options: { accept_established: false } }, 'blocked'],
  ['unmanaged IPv6', {}, { options: { glacis_ipv6: 'unmanaged' } }, 'allowed'],
  ['a tag', { policy: [web] }, { policy: [{ ...web, tag: 3 }] }, 'handled'],
  [
    'a custom action',
    { policy: [web] },
    { policy: [{ action: 'Custom', options: { custom_str: '-j TARPIT' } }, web] },
    'handled',
  ],
])('%s is a difference', (_, old, now, kind) => {
  const { equal, changes } = diffOf(old, now);
  expect([equal, [...new Set(changes.map((change) => change.kind))]]).toEqual([false, [kind]]);
});

test('NAT of traffic that is blocked anyway is no difference', () => {
  expect(diffOf({ policy: [web] }, { policy: [web], nat: [{ srv: 'udp', toSrc: '192.0.2.50' }] }).equal).toBe(true);
});

test('logging is reported, but changes no fate', () => {
  expect(diffOf({ policy: [web] }, { policy: [{ ...web, log: true }] })).toMatchObject({
    equal: true,
    identical: false,
    changes: [{ kind: 'recorded', before: { does: 'not logged' }, after: { does: 'logged' } }],
  });
});

test('traffic that no longer uses up a limit is a difference', () => {
  const limited = { id: 'limited', srv: 'tcp', options: { limit_value: 5 } };
  expect(diffOf({ policy: [limited, web] }, { policy: [web, limited] })).toMatchObject({
    equal: false,
    changes: [{ kind: 'handled', before: { does: 'counted against the limit of 5 a second' } }],
  });
});

test('how often a table is read is a setting, and changes no traffic', () => {
  const [old, now] = [60, 90].map((seconds) => ({ policy: [{ src: `table:a refresh=${seconds}` }] }));
  expect(diffOf(old, now)).toMatchObject({
    equal: false,
    changes: [],
    settings: { added: [expect.stringContaining('90 s')] },
  });
});

test('a route is a difference', () => {
  expect(textOf({}, { routes: [{ dst: '20.0.0.0/8', via: '10.1.0.2' }] })).toEqual([
    'Settings:',
    '  + route 20.0.0.0/8 via 10.1.0.2',
  ]);
});

test('a limit on the changes is stated', () => {
  const policy = [1, 2, 3].map((port) => ({ srv: `tcp/${port}` }));
  expect(diffOf({}, { policy }, { limit: 2 })).toMatchObject({ changes: [{}, {}], truncated: ['allowed'] });
});

test('random policies with NAT, marks and unknowns equal themselves, and no edit that a packet notices is missed', () => {
  const verdicts = new Set();
  for (const seed of seeds(12)) {
    const random = new Random(seed);
    const old = randomFirewall(seed, {
      circumstances: true,
      natOrder: random.pick(['split', 'before-policy']),
      rules: 8,
    });
    const list = old.nat.length > 0 && random.chance(0.4) ? 'nat' : 'policy';
    const now = { ...old, [list]: old[list].toSpliced(random.int(0, old[list].length - 1), 1) };
    if (seed % 5 === 0) expect(diffOf(old, old).identical, `seed ${seed}`).toBe(true);
    const { equal } = diffOf(old, now, { limit: 2 });
    verdicts.add(equal);
    if (!equal) continue;
    const [before, after] = [old, now].map((spec) => interpreterOf(subjectOf(spec).firewall, { host: HOST }));
    for (const form of randomPackets(seed, 300, true))
      expect(writeOutcome(after(form)), `seed ${seed}, ${JSON.stringify(form)}`).toEqual(writeOutcome(before(form)));
  }
  expect(verdicts.size).toBe(2);
});
