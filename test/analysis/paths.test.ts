import { describe, expect, test } from 'vitest';
import { checkPolicy, firstFirewalls, followPacket, topologyOf } from '../../compiler/analysis/index.js';
import { Network } from '../../compiler/interpreter/network.js';
import { readPacket } from '../../compiler/interpreter/packet-form.js';
import { policyOf, type FirewallSpec } from '../support/fwb.js';
import { subjectsOf } from './support.js';

const hostOf = (firewall) => ({ network: new Network(firewall), addresses: () => [], guess: () => false });
const topology = (specs) =>
  topologyOf(
    subjectsOf(...specs).map(({ firewall }) => firewall),
    [],
  );
const between = (...specs: FirewallSpec[]) => checkPolicy(policyOf(...specs)).findings.filter(({ path }) => path);
const brief = (findings) =>
  findings.map(({ kind, severity, firewall, position, related }) => [kind, severity, firewall, position, related]);

const [SERVER, LAN] = ['10.2.0.10', '10.2.0.0/24'];

describe.each([
  ['routes', [{ dst: LAN, via: '10.1.0.2' }, { via: '192.0.2.254' }], [{ via: '10.1.0.1' }]],
  ['interfaces alone', [], []],
])('with paths from %s', (_, edgeRoutes, innerRoutes) => {
  const edge = (more) => ({
    name: 'edge',
    interfaces: { eth0: '192.0.2.1/24', eth1: '10.1.0.1/24' },
    routes: edgeRoutes,
    ...more,
  });
  const inner = (more) => ({
    name: 'inner',
    interfaces: { eth0: '10.1.0.2/24', eth1: '10.2.0.1/24' },
    routes: innerRoutes,
    ...more,
  });
  const [web, ssh] = [
    { dst: SERVER, srv: 'tcp/80' },
    { dst: SERVER, srv: 'tcp/22' },
  ];

  test('firewalls that agree give no finding', () => {
    expect(between(edge({ policy: [web] }), inner({ policy: [web] }))).toEqual([]);
  });

  test('each anomaly is found, with an example that fares as it says', () => {
    const mail = { dst: SERVER, srv: 'tcp/25', action: 'Deny' };
    const specs = [edge({ policy: [web, mail] }), inner({ policy: [ssh, mail, { src: LAN }] })];
    const found = between(...specs);
    expect(brief(found)).toEqual([
      ['upstream-blocks', 'warning', 'inner', 0, []],
      ['upstream-passes', 'warning', 'edge', 0, []],
      ['upstream-passes', 'warning', 'inner', 2, []],
      ['path-redundancy', 'note', 'inner', 1, [1]],
    ]);
    const network = topology(specs);
    const verdicts = found.map(({ example, path }) =>
      followPacket(
        network,
        network.firewalls.find(({ name }) => name === path[0]),
        readPacket(example, 0),
        hostOf,
      ).map(({ outcome }) => outcome.verdict),
    );
    expect(verdicts).toEqual([['drop'], ['pass', 'drop'], ['pass', 'drop'], ['drop']]);
  });

  test('rules that overlap in part give notes', () => {
    const found = between(
      edge({ policy: [{ ...web, srv: 'tcp/80-90' }] }),
      inner({ policy: [{ ...web, srv: 'tcp/85-95' }] }),
    );
    expect(brief(found)).toEqual([
      ['upstream-blocks', 'note', 'inner', 0, []],
      ['upstream-passes', 'note', 'edge', 0, []],
      ['path-correlation', 'note', 'inner', 0, [0]],
    ]);
  });

  test('NAT is followed', () => {
    const translating = edge({
      nat: [
        { dst: '192.0.2.50', srv: 'tcp/443', toDst: SERVER, toSrv: 'tcp/80' },
        { dst: SERVER, toSrc: '10.1.0.1' },
      ],
      policy: [web],
    });
    expect(between(translating, inner({ policy: [{ ...web, src: '10.1.0.1' }] }))).toEqual([]);
    const specs = [translating, inner({ policy: [{ ...web, src: '20.0.0.0/8' }] })];
    expect(brief(between(...specs))).toEqual([['upstream-passes', 'warning', 'edge', 0, []]]);

    const network = topology(specs);
    const packet = readPacket({ src: '20.0.0.1', dst: '192.0.2.50', dport: 443 }, 0);
    const [first, ...others] = firstFirewalls(network, packet, hostOf);
    expect([first.name, others]).toEqual(['edge', []]);
    const [, { packet: arrived }] = followPacket(network, first, { ...packet, in: 'eth0' }, hostOf);
    expect(arrived).toMatchObject({ in: 'eth0', source: 0x0a010001n, destination: 0x0a02000an, destinationPort: 80 });
  });
});

test('a rule that also serves traffic off the path is only a note', () => {
  const edge = {
    name: 'edge',
    interfaces: { eth0: '192.0.2.1/24', eth1: '10.1.0.1/24', eth2: '10.9.0.1/24' },
    policy: [{ dst: '10.9.0.5' }],
  };
  const inner = { name: 'inner', interfaces: { eth0: '10.1.0.2/24', eth1: '10.2.0.1/24' } };
  expect(brief(between(edge, inner))).toEqual([['upstream-blocks', 'note', 'edge', 0, []]]);
});

test('the ends of a path of three are compared', () => {
  const hop = (n, policy) => ({
    name: `f${n}`,
    interfaces: { eth0: `10.${n}.0.2/24`, eth1: `10.${n + 1}.0.1/24` },
    policy,
  });
  const found = between(hop(0, []), hop(1, [{ dst: '10.3.0.9' }]), hop(2, [{ dst: '10.3.0.9', srv: 'tcp/22' }]));
  expect(found.filter(({ kind }) => kind === 'upstream-blocks').map(({ path }) => path)).toEqual([
    ['f0', 'f1'],
    ['f0', 'f1', 'f2'],
  ]);
});

test('offices that use the same addresses are not neighbours', () => {
  const office = (n) => ({
    name: `o${n}`,
    interfaces: { eth0: `20.0.${n}.1/24`, eth1: '192.168.1.1/24' },
    policy: [{ srv: `tcp/${n}` }],
  });
  expect(between(office(1), office(2))).toEqual([]);
});

test('a hub is compared with each branch, and the branches not with each other', () => {
  const branch = (n) => ({
    name: `b${n}`,
    interfaces: { eth0: `10.0.0.${n + 2}/24`, eth1: `10.1.${n}.1/24` },
    policy: [{ src: `10.1.${n}.0/24` }],
  });
  const hub = { name: 'hub', interfaces: { eth0: '192.0.2.1/24', eth1: '10.0.0.1/24' } };
  const found = between(hub, ...Array.from({ length: 20 }, (_, n) => branch(n)));
  expect(found.map(({ path }) => path.join())).toEqual(Array.from({ length: 20 }, (_, n) => `b${n},hub`));
});
