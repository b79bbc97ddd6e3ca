import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFirewall, findPacket, formatDiagnostic, readPolicy } from '../../compiler/index.js';
import { all, pathIs, valueIn } from '../../compiler/conditions/build.js';
import { span } from '../../compiler/model/ranges.js';
import { statusCodec } from '../../proto/index.js';
import { COMPANY_YAML, webFleet, withText } from '../../test/fleet/support/policies.js';
import { pathOf } from '../../test/fleet/support/scripted-fleet.js';
import { effectOf } from '../blocks/reach.js';
import { spansOfEntries } from '../blocks/spans.js';
import { AccessProver } from './access.js';
import { blockingTables } from './blocking-tables.js';

function compiled(text: string, name = 'a') {
  const read = readPolicy(Buffer.from(text), 'p.yaml');
  const { firewall, artifact, diagnostics } = compileFirewall(read.policy!, name, { target: 'nftables' });
  if (!artifact) throw new Error([...read.diagnostics, ...diagnostics].map(formatDiagnostic).join('\n'));
  return { firewall: firewall!, slots: artifact.slots };
}

function prove(text: string, paths: Record<string, object[]> = { a: [pathOf(1)] }, name = 'a', before?: string) {
  const fleet = Object.entries(paths).map(([agent, list]) => [
    agent,
    { hasAgent: true, address: null, status: statusCodec.encode({ paths: list }) },
  ]);
  const { firewall, slots } = compiled(text, name);
  return new AccessProver(new Map(fleet)).prove(firewall, slots, async () => before && compiled(before, name).firewall);
}

const withRules = (...rules: string[]) =>
  webFleet(['a'], 80, rules.join(' }\n      - { ')).replace(
    'addresses: {',
    'times: { Work: { days: [mon, tue, wed, thu, fri] } }\naddresses: { Ours: { table: ours.txt }, Home: { dns: controller.example },',
  );

test.each([
  ['proved', '', 'accept: tcp/7443, from: firewall'],
  ['locked-out', 'Policy|rule', 'accept: tcp/7444, from: firewall'],
  ['locked-out', 'stops it', 'accept: tcp/7443, from: firewall, to: 192.0.2.201'],
  ['locked-out', 'stops it', 'accept: tcp/7443, from: firewall, time: Work'],
  ['conditional', '"Ours" holds', 'accept: tcp/7443, from: firewall, to: Ours'],
  ['conditional', '"Home" holds', 'accept: tcp/7443, from: firewall, to: Home'],
])('%s (%s): %s', async (verdict, note, rule) => {
  const access = await prove(withRules(rule));
  expect(access.verdict).toBe(verdict);
  expect(access.notes.join()).toMatch(new RegExp(note));
});

test('the proof follows the port, name and spare addresses that the agent reports', async () => {
  const policy = withRules('accept: tcp/7443, from: firewall, to: Home');
  expect((await prove(policy, { a: [pathOf(1, { host: 'Controller.example' })] })).verdict).toBe('proved');
  expect((await prove(policy, { a: [pathOf(1, { port: 443 })] })).verdict).toBe('locked-out');
  expect((await prove(policy, { a: [] })).verdict).toBe('unknown');
  expect(await prove(webFleet(['a'], 80), { a: [pathOf(1), pathOf(1, { port: 443, inUse: false })] })).toEqual({
    verdict: 'proved',
    notes: [expect.stringContaining('could not fail over to 192.0.2.200:443')],
  });
});

test('a gateway may not cut off the agents behind it, nor a host the agents of its controller', async () => {
  const paths = {
    edge: [pathOf(0, { source: '203.0.113.2', destination: '192.0.2.10' })],
    shop: [pathOf(0, { source: '10.20.0.10', destination: '192.0.2.10' })],
  };
  const cut = withText(/.*Servers reach the controller.*\n/, '');
  expect((await prove(COMPANY_YAML, paths, 'edge', COMPANY_YAML)).verdict).toBe('proved');
  expect(await prove(cut, paths, 'edge', COMPANY_YAML)).toEqual({
    verdict: 'locked-out',
    notes: [expect.stringContaining('shop')],
  });
  expect((await prove(cut, paths, 'edge', cut)).verdict).toBe('proved');

  const toA = { a: [pathOf(1, { destination: '192.0.2.1' })], b: [pathOf(2, { destination: '192.0.2.1' })] };
  const open = webFleet(['a'], 7443);
  expect((await prove(open, toA, 'a', open)).verdict).toBe('proved');
  expect(await prove(webFleet(['a'], 80), toA, 'a', open)).toMatchObject({
    verdict: 'locked-out',
    notes: [expect.stringContaining('of b')],
  });
});

test('the proof agrees with the packet-set algebra on random rules', async () => {
  const rule = fc.tuple(
    fc.constantFrom('accept', 'deny'),
    fc.constantFrom(
      'any',
      'tcp/7000-8000',
      'udp/7443',
      '{ tcp: 7443, source-port: 1024-40000 }',
      '{ tcp: 7443, source-port: 40001-65535 }',
    ),
    fc.constantFrom('any', '192.0.2.0/25', '192.0.2.128/25', 'not 192.0.2.200'),
  );
  const match = all([
    pathIs('output'),
    valueIn('source4', span(0xc0000201)),
    valueIn('destination4', span(0xc00002c8)),
    valueIn('tcpDestinationPort', span(7443)),
    valueIn('tcpSourcePort', span(32768, 60999)),
  ]);
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(rule, { minLength: 1, maxLength: 6 }), async (rules) => {
      const policy = withRules(...rules.map(([action, service, to]) => `${action}: ${service}, to: ${to}`));
      const stopped = findPacket(
        compiled(policy.replace(/.*name: listed.*\n/, '')).firewall,
        { match, families: [4] },
        false,
      );
      const { verdict } = await prove(policy);
      verdicts.add(verdict);
      expect(verdict).toBe(stopped ? 'locked-out' : 'proved');
    }),
    { numRuns: 40 },
  );
  expect(verdicts.size).toBe(2);
});

test('the effect of a block is told by what the rules would do with it', () => {
  const effect = (text: string, address: string, name = 'a', table?: string) => {
    const { firewall, slots } = compiled(text, name);
    return effectOf(blockingTables(firewall, slots), spansOfEntries([address]), table).effect;
  };
  expect(effect(COMPANY_YAML, '198.51.100.7', 'edge')).toBe('full');
  // The table is asked only on the WAN, and servers may send from the inside.
  expect(effect(COMPANY_YAML, '10.20.0.99', 'edge')).toBe('partial');
  expect(effect(COMPANY_YAML, '198.51.100.7', 'office')).toBe('none');
  const web = webFleet(['a'], 80);
  expect(effect(web, '198.51.100.7')).toBe('full');
  expect(effect(web, '198.51.100.7', 'a', 'Other')).toBe('none');
  expect(effect(withText('listed, deny: any', 'listed, deny: tcp/25', web), '198.51.100.7')).toBe('partial');
  expect(effect(withText('from: Blocklist', 'to: Blocklist', web), '198.51.100.7')).toBe('partial');
  expect(effect(withText('listed, deny: any', 'listed, accept: any', web), '198.51.100.7')).toBe('none');
});

test('over SSH, the proof follows the connection in, and through the gateways on its way', async () => {
  const policy = (host: string, gateway: string) => `glacis: 1
firewalls:
  a: { interfaces: { eth0: 10.2.0.5/24, eth1: 10.3.0.5/24 }, rules: [{ ${host} }] }
  gw: { options: { forwarding: true }, interfaces: { wan: 192.0.2.1/24, lan: 10.2.0.1/24 }, rules: [{ ${gateway} }] }`;
  const from = (source: string) => ({
    a: [{ source, destination: '10.2.0.5', port: 22, inUse: true, inbound: true, device: 'eth0' }],
  });
  const own = async (rule: string, source = '198.51.100.9') =>
    (await prove(policy(rule, 'deny: any'), from(source))).verdict;
  expect(await own('accept: ssh, in: eth0, to: firewall')).toBe('proved');
  expect(await own('accept: ssh, in: eth1, to: firewall')).toBe('locked-out');
  expect(await own('accept: ssh, in: eth1, to: firewall', '10.3.0.9')).toBe('proved');
  expect(await own('accept: ssh, from: firewall')).toBe('locked-out');

  const [open, shut] = ['accept: ssh', 'accept: http'].map((rule) => policy('accept: ssh', rule));
  const gateway = async (text: string, source: string) => (await prove(text, from(source), 'gw', open)).verdict;
  for (const source of ['198.51.100.9', '192.0.2.9', '192.0.2.1'])
    expect([await gateway(open, source), await gateway(shut, source)], source).toEqual(['unknown', 'locked-out']);
  expect(await gateway(shut, '10.2.0.9')).toBe('unknown');
});
