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
  const decider = (journey, index = 0) => journey.passages[index].rule;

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

  test('state options go on the rule that accepts', () => {
    // prettier-ignore
    const options = { pf_synproxy: true, pf_rule_max_state: 100, pf_source_tracking: true, pf_max_src_nodes: 10, pf_max_src_conn: 5, pf_no_sync: true,
      pf_max_src_conn_rate_num: 3, pf_max_src_conn_rate_seconds: 15, pf_max_src_conn_overload_table: 'abusers', pf_max_src_conn_flush: true };
    const { send, text, warnings } = fromEditor(os, {
      options: { pf_modulate_state: true },
      policy: [{ srv: 'tcp/80', itf: 'em1', dir: 'Inbound', options }, { srv: ['tcp/22', 'tcp/80'] }],
    });
    expect(decider(send())).toMatchObject({
      state: 'synproxy',
      stateOptions: [
        'max 100',
        'max-src-nodes 10',
        'max-src-conn 5',
        'max-src-conn-rate 3/15',
        'overload abusers flush',
        'no-sync',
      ],
    });
    expect(decider(send({ dport: 22 })).state).toBe('modulate');
    expect(text).toContain('table <abusers> persist');
    expect(warnings).toEqual([]);
  });

  test('the last Classify names the queue, and the first Route the way', () => {
    const classify = (queue) => ({ action: 'Continue', options: { classification: true, pf_classify_str: queue } });
    const route = (device, gateway, how = 'route_through') => ({
      routing: true,
      pf_route_option: how,
      pf_route_opt_if: device,
      pf_route_opt_addr: gateway,
    });
    const { send, warnings } = fromEditor(os, {
      options: { prolog_place: 'pf_file_after_scrub', prolog_script: '# bulk' },
      policy: [
        classify('bulk'),
        { ...classify('(ssh, acks)'), srv: 'tcp/22' },
        { src: '10.1.0.5', srv: 'tcp/80', options: route('em2', '10.2.0.8,10.2.0.9') },
        { src: '10.1.0.0/24', srv: 'tcp/80', options: route('em0', '192.0.2.9') },
        { srv: 'tcp/25', itf: 'em0', dir: 'Inbound', options: route('em0', '192.0.2.9', 'route_reply_through') },
        {},
      ],
    });
    const queueOf = (dport) => send({ dport }).passages[1].met.findLast(({ queue }) => queue)?.queue;
    expect([443, 22].map(queueOf)).toEqual(['bulk', 'ssh,acks']);
    expect([{}, { src: '10.1.0.6' }, { dst: '10.1.0.1' }].map((packet) => send(packet).out)).toEqual([
      'em2',
      'em0',
      null,
    ]);
    for (const dst of ['10.1.0.7', '192.0.2.1'])
      expect(decider(send({ in: 'em0', src: '198.51.100.7', dst, dport: 25 })).route.keyword).toBe('reply-to');
    expect(warnings).toEqual([expect.stringMatching(/rule 1: the queue "ssh", "acks" must be defined/)]);
  });

  test('pools keep their members and their options', () => {
    const { text, send } = fromEditor(os, {
      policy: [{}],
      nat: [
        { dst: '192.0.2.50', toDst: ['10.2.0.10', '10.2.0.20'] },
        { src: '10.1.0.5', toSrc: '192.0.2.64/28', options: { pf_source_hash: true, pf_static_port: true } },
        { dst: '10.2.0.0/24', srv: 'tcp/80', toSrv: 'tcp/8080' },
      ],
    });
    expect(text).toContain('{ 10.2.0.10, 10.2.0.20 } round-robin');
    expect(text).toContain('192.0.2.64/28 source-hash static-port');
    expect(send({ src: '10.1.0.6', dst: '10.2.0.7' })).toMatchObject({ dst: '10.2.0.7', dport: 8080 });
  });

  test("the firewall's options become settings, and those that do not are reported", () => {
    // prettier-ignore
    const options = { pf_do_scrub: true, pf_scrub_no_df: true, pf_scrub_use_maxmss: true, pf_scrub_maxmss: 1400, pf_scrub_minttl: 9, pf_do_limit_states: true,
      pf_limit_states: 5000, pf_limit_frags: 77, pf_set_tcp_first: true, pf_tcp_first: 30, pf_optimization: 'aggressive', pf_flush_states: true,
      [`${os}_ip_forward`]: 1, prolog_place: 'pf_file_after_tables', prolog_script: 'table <mine> persist' };
    const { text, warnings, artifact } = fromEditor(os, {
      options,
      policy: [{ action: 'Deny', options: { pf_synproxy: true } }],
    });
    for (const part of [
      'set limit states 5000',
      'set timeout tcp.first 30',
      'set optimization aggressive',
      'no-df',
      'max-mss 1400',
      'table <mine>',
    ])
      expect(text).toContain(part);
    expect(text).not.toMatch(/frags|min-ttl/);
    expect(artifact.host).toMatchObject({ kernel: [{ key: 'ipv4/ip_forward', value: '1' }], scripts: [] });
    expect(warnings).toEqual([
      expect.stringMatching(/rule 0: .*pf_synproxy/),
      expect.stringMatching(/pf_flush_states/),
    ]);
  });

  test.each([
    [{ when: '<Interval from_hour="9" to_hour="17"/>' }, /rule 0: pf cannot match the time/],
    [{ src: 'mac:02:00:00:00:00:01' }, /rule 0: pf cannot match a MAC address/],
    [{ srv: '<IPService protocol_num="0" lsrr="True"/>' }, /rule 0: pf cannot match an IP option/],
    [{ srv: '<IPService protocol_num="0" dscp="BE"/>' }, /rule 0: pf cannot match a TOS or DSCP of 0/],
    [{ srv: 'custom:-m recent' }, /no code for pf/],
    [
      {
        srv: '<CustomService><CustomServiceCommand platform="pf">flags S/SA&#10;pass all</CustomServiceCommand></CustomService>',
      },
      /part of one line/,
    ],
    [{ srv: 'icmp/255', action: 'Deny' }, /rule 0: pf cannot match an ICMP type or code of 255/],
    [{ action: 'Pipe' }, /rule 0: pf cannot hand/],
    [{ action: 'Custom', options: { custom_str: 'pass' } }, /rule 0: on pf, a custom action is/],
    [{ options: { classification: true, pf_classify_str: 'a"b' } }, /cannot be the name of a queue/],
    [{ options: { pf_max_src_conn: '5) pass' } }, /pf_max_src_conn .* is not a number/],
  ])('%j is refused', (rule, message) =>
    expect(fromEditor(os, { policy: [rule] }).errors).toEqual([expect.stringMatching(message)]),
  );

  test('names and comments stay text', () => {
    const nasty = `x" $(id) \\\npass all\\`;
    const { send, text } = fromEditor(os, {
      policy: [
        { branch: nasty, comment: `${'y'.repeat(300)}\\` },
        { action: 'Deny', srv: 'tcp/80', comment: 'ends\\' },
        { comment: nasty },
      ],
      branches: { [nasty]: [{ srv: 'tcp/22' }] },
    });
    expect(send().verdict).toBe('drop');
    expect(text.replace(/#.*/g, '')).not.toContain('$');
    expect(fromEditor(os, { interfaces: { match: '10.0.0.1/8' }, policy: [{ itf: 'match' }] }).errors).toEqual([
      expect.stringMatching(/cannot be the name of an interface/),
    ]);
  });
});

test('custom code goes where the grammar has a place for it', () => {
  const custom = (code, protocol = 'any') =>
    `<CustomService protocol="${protocol}"><CustomServiceCommand platform="pf">${code}</CustomServiceCommand></CustomService>`;
  const policy = [{ srv: custom('proto tcp flags S/SA'), dst: '10.2.0.1' }, { srv: custom('user 7', '{tcp udp}') }];
  const { text } = fromEditor('freebsd', { policy });
  expect(text).toContain('inet proto tcp from any to 10.2.0.1 flags S/SA keep state');
  expect(text).toContain('inet proto { tcp, udp } all flags any user 7 keep state');
  expect(fromEditor('freebsd', { policy: [{ srv: custom('user 7', 'xyz') }] }).errors).toEqual([
    expect.stringMatching(/unknown protocol/),
  ]);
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

test("the other family's ICMP is left out, with a warning", () => {
  const { text, warnings } = fromEditor('openbsd', { ipv6: true, policy: [{ srv: ['ip/1', 'ip/47'] }] });
  expect(text).toMatch(/inet proto \{ icmp, 47 \}[^]*inet6 proto 47/);
  expect(warnings).toEqual([expect.stringMatching(/rule 0: .* ICMP in IPv6/)]);
});

test("YAML gives pf's own options under platform, and names a table that pf fills", () => {
  const { text, warnings } = fromYaml(
    `options:
  platform: { pf_limit_states: 200000, pf_scrub_maxmss: 1440 }
rules:
  - { deny: any, from: abusers }
  - accept: ssh
    to: firewall
    platform: { pf_max_src_conn: 10, pf_max_src_conn_overload_table: abusers }`,
    "addresses:\n  abusers: { table: '' }\n",
  );
  for (const part of [
    'set limit states 200000',
    'max-mss 1440',
    'from <abusers> to any',
    '(max-src-conn 10, overload <abusers>)',
  ])
    expect(text).toContain(part);
  expect(warnings).toEqual([]);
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
