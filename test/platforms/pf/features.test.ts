import { describe, expect, test } from 'vitest';
import { compileFirewall, readPolicy } from '../../../compiler/index.js';
import { fwb, policyOf } from '../../support/fwb.js';
import { compiled, fromEditor, fromYaml, SYSTEMS, THREE_LEGS } from './support.js';

const GATEWAY = `interfaces:
  wan: { device: em0, address: dynamic }
  lan: { device: em1, address: 10.1.0.1/24 }
rules:
  - { accept: any, in: lan, out: wan }
nat:
  - { out: wan, masquerade: true }`;

describe('the dialect', () => {
  test.each([
    ['', /nat-to \(em0:0\)/],
    ['version: 7.0', /nat-to \(em0:0\)/],
    ['version: 4.6', /^nat on em0 .*-> \(em0:0\)/m],
    ['os: FreeBSD\nversion: 14.2', /^nat on em0 .*-> \(em0:0\)/m],
  ])('of YAML with %j', (keys, expected) => {
    const { text, send } = fromYaml(`${keys}\n${GATEWAY}`);
    expect(text).toMatch(expected);
    expect(send()).toMatchObject({ verdict: 'pass', out: 'em0', src: '100.65.0.2', answered: true });
  });

  test.each([
    ['openbsd', '', false],
    ['openbsd', '4.x', false],
    ['openbsd', 'ge_3.7', false],
    ['openbsd', '4.7', true],
    ['freebsd', '4.7', false],
  ])('of the editor with %s %j', (os, version, modern) =>
    expect(/^match /m.test(fromEditor(os, { version }).text)).toBe(modern),
  );

  test('is not guessed from a version that is none', () => {
    expect(fromEditor('openbsd', { version: 'latest' }).errors).toEqual([
      expect.stringMatching(/"latest" is not a release/),
    ]);
  });
});

describe.each(SYSTEMS)('on %s', (os) => {
  test('any includes the firewall and replies pass, whatever the options of iptables say', () => {
    const options = { accept_established: false, firewall_is_part_of_any_and_networks: false };
    const { send, warnings } = fromEditor(os, { options, policy: [{ srv: 'tcp/80' }] });
    expect(send({ dst: '10.1.0.1' })).toMatchObject({ verdict: 'pass', out: null, answered: true });
    expect(warnings).toEqual([]);
  });

  test('an unprotected interface passes what touches no other', () => {
    const text = fwb({ platform: 'pf', os, version: '7.5', interfaces: THREE_LEGS }).replace(
      /<Interface [^>]*name="em1"/,
      '$& unprotected="True"',
    );
    const { send } = compiled(readPolicy(Buffer.from(text), 'policy.fwb').policy);
    const packets = [
      { dst: '10.1.0.1' },
      { in: null, src: '10.1.0.1', dst: '10.1.0.5' },
      {},
      { in: 'em0', dst: '10.1.0.1' },
    ];
    expect(packets.map((packet) => send(packet).verdict)).toEqual(['pass', 'pass', 'drop', 'drop']);
  });

  test('a branch is an anchor, from which packets come back', () => {
    const { text, send } = fromEditor(os, {
      policy: [{ src: '10.1.0.0/24', branch: 'web' }, { srv: 'tcp/22' }],
      branches: { web: [{ src: '10.1.0.9', action: 'Return' }, { srv: 'tcp/80' }] },
    });
    expect(text).toMatch(/^anchor "g4_\d+_web" in inet from 10\.1\.0\.0\/24 to any \{$/m);
    expect([{}, { dport: 22 }, { src: '10.1.0.9' }].map((packet) => send(packet).verdict)).toEqual([
      'pass',
      'pass',
      'drop',
    ]);
  });

  test("an empty rule set named NAME/* is another program's anchor", () => {
    const spec = {
      policy: [{ branch: 'ftp-proxy/*' }],
      branches: { 'ftp-proxy/*': [] },
      nat: [{ branch: 'relayd/*' }],
      natBranches: { 'relayd/*': [] },
    };
    const { text } = fromEditor(os, spec);
    for (const side of ['in', 'out']) expect(text).toContain(`anchor "ftp-proxy/*" ${side} inet all`);
    expect(text).toMatch(
      os === 'freebsd' ? /^rdr-anchor "relayd\/\*" inet all\n(.*\n)*nat-anchor "relayd/m : /anchor "relayd\/\*" in/,
    );
  });

  test('a run-time table is a slot, and an interface is none', () => {
    const { artifact, text } = fromEditor(os, {
      interfaces: { ...THREE_LEGS, em0: 'dynamic' },
      policy: [{ src: 'table:bad.txt', dst: 'em0', action: 'Deny' }],
    });
    expect(artifact.slots.map(({ source }) => source)).toEqual(['bad.txt']);
    expect(text).toContain(`table <glacis_${artifact.slots[0].name}> persist\n`);
    expect(text).toContain(`from <glacis_${artifact.slots[0].name}> to (em0)`);
    expect(text).toContain('set limit table-entries 2000000');
  });

  test('a tag from another program is asked before any of ours replaces it', () => {
    const tagged = '<TagService tagcode="ipsec"/>';
    const { send } = fromEditor(os, {
      policy: [{ srv: tagged, itf: 'em2', dir: 'Outbound' }],
      nat: [
        { dst: '192.0.2.50', toDst: '10.2.0.10' },
        { srv: tagged, toSrc: '10.2.0.99', out: 'em2' },
      ],
    });
    for (const dst of ['192.0.2.50', '10.2.0.10']) {
      expect(send({ dst, tag: 'ipsec' })).toMatchObject({ verdict: 'pass', src: '10.2.0.99', dst: '10.2.0.10' });
      expect(send({ dst, tag: 'other' }).verdict).toBe('drop');
    }
  });

  test("a forwarded packet with an unknown tag is not taken for the firewall's own", () => {
    const { send } = fromEditor(os, { policy: [{ src: 'firewall' }], nat: [{ toSrc: 'em0' }] });
    expect(send({ in: null, src: '10.1.0.1' }).verdict).toBe('pass');
    expect(send({ in: null, src: '10.1.0.5', tag: 'glacis_0123456789' }).verdict).toBe('drop');
  });

  test("a tunnel's outer packet is judged as the firewall's own", () => {
    const { send } = fromEditor(os, {
      policy: [
        { src: '10.1.0.0/24', srv: 'tcp/80', itf: 'em0', dir: 'Outbound' },
        { src: 'firewall', srv: 'ip/50' },
      ],
    });
    const { tag } = send().passages[1].flow;
    expect(send({ in: null, src: '192.0.2.1', proto: 50, tag }).verdict).toBe('pass');
  });

  test('a translated source does not match a rule that the original one does not', () => {
    const { send } = fromEditor(os, {
      policy: [{ itf: 'em2', dir: 'Outbound', action: 'Deny' }, { src: { not: '10.1.0.0/24' } }],
      nat: [{ src: '10.1.0.0/24', toSrc: '192.0.2.50', out: 'em0' }],
    });
    expect([send(), send({ in: 'em2', src: '10.2.0.5' })].map(({ verdict }) => verdict)).toEqual(['drop', 'pass']);
  });
});

test("a cluster's members may speak CARP and pfsync to each other", () => {
  const member = (name, host) =>
    `  ${name}: { target: pf, interfaces: { em0: 192.0.2.${host}/24, em1: 10.9.0.${host}/24 } }`;
  const text = `glacis: 1
firewalls:
${member('gw', 2)}
${member('peer', 3)}
clusters:
  pair:
    interfaces:
      carp0: { address: 192.0.2.1/24, failover: { protocol: carp, members: [gw.em0, peer.em0] } }
    state-sync: { protocol: pfsync, members: [gw.em1, peer.em1] }
`;
  const { policy, diagnostics } = readPolicy(Buffer.from(text), 'policy.yaml');
  expect(diagnostics).toEqual([]);
  const { send } = compiled(policy);
  const verdict = (device, proto) => send({ in: device, src: '192.0.2.3', dst: '224.0.0.1', proto }).verdict;
  expect([verdict('em0', 112), verdict('em1', 240), verdict('em1', 112), verdict('em0', 240)]).toEqual([
    'pass',
    'pass',
    'drop',
    'drop',
  ]);
});

test('the older dialect does not split its NAT for sources that the firewall does not have', () => {
  const rules = Array.from({ length: 26 }, (_, n) => `  - { accept: tcp/${n + 1}, from: 10.1.0.${n + 1} }`).join('\n');
  const { text, send, warnings } = fromYaml(`os: freebsd\n${GATEWAY.replace('rules:', `rules:\n${rules}`)}`);
  expect(text.match(/^nat .* tag /gm)!.length).toBeLessThan(10);
  expect([1, 2].map((dport) => send({ in: null, src: '10.1.0.1', dport }).verdict)).toEqual(['pass', 'drop']);
  expect(warnings).toEqual([expect.stringMatching(/only those from a static address/)]);
});

test('--explain follows a rule to both interfaces, and --no-optimize keeps a dead one', () => {
  const spec = {
    platform: 'pf',
    interfaces: THREE_LEGS,
    version: '7.5',
    policy: [{ itf: 'em0', dir: 'Outbound' as const }],
  };
  const { explanation } = compileFirewall(policyOf(spec), 'gw', { explain: '0' });
  expect(explanation!.join('\n')).toMatch(/place at interfaces:\n {2}in: .*\n(.*\n)*.*out em0 -> count, accept/);
  const policy = [{ srv: 'tcp/1-100' }, { srv: 'tcp/80', action: 'Deny' }];
  expect(
    [true, false].map((optimize) => /^block .* port 80 /m.test(fromEditor('openbsd', { policy }, { optimize }).text)),
  ).toEqual([false, true]);
});
