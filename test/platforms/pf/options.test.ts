/** pf's own options, of rules and of firewalls. */
import { describe, expect, test } from 'vitest';
import { fromEditor, fromYaml, SYSTEMS } from './support.js';

describe.each(SYSTEMS)('on %s', (os) => {
  const decider = (journey, index = 0) => journey.passages[index].rule;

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
