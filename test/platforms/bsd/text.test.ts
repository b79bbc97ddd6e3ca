import { describe, expect, test } from 'vitest';
import { Diagnostics } from '../../../compiler/diagnostic.js';
import { compileFirewall, readPolicy } from '../../../compiler/index.js';
import { writeFwb } from '../../../compiler/formats/fwb-writer/write.js';
import { fwb, policyOf, type FirewallSpec, type NatSpec, type RuleSpec } from '../../support/fwb.js';
import { compile, gateway, OFFICE, TARGETS } from './gateway.js';

const rule = (only: RuleSpec): FirewallSpec => ({ policy: [only] });
const nat = (...rules: NatSpec[]): FirewallSpec => ({ policy: [{}], nat: rules });
const custom = (code: string): RuleSpec => ({ srv: 'tcp/22', action: 'Custom', options: { custom_str: code } });
const PLATFORM = { ipfilter: 'ipf', ipfw: 'ipfw' };

const BOTH: [FirewallSpec, RegExp][] = [
  [rule({ when: '<Interval from_hour="9" to_hour="17"/>' }), /cannot match the time/],
  [rule({ src: 'mac:02:00:00:00:00:77' }), /cannot match/],
  [rule({ srv: 'tag/7' }), /cannot match mark/],
  [rule({ options: { limit_value: 5 } }), /has no limit/],
  [rule({ options: { routing: true, ipt_gw: '192.0.2.9' } }), /Route is not compiled/],
  [rule({ action: 'Pipe' }), /hand a packet/],
];
const REFUSED: Record<string, [FirewallSpec, RegExp][]> = {
  ipfilter: [
    [rule({ src: 'firewall', srv: 'user/1000' }), /cannot match/],
    [{ ...rule({ itf: 'ppp*' }), interfaces: { ...OFFICE, 'ppp*': 'unnumbered' } }, /no wildcards/],
    [nat({ in: 'em1', toSrc: '192.0.2.1' }), /does not know the inbound interface/],
    [nat({ src: '10.0.0.0/8', toSrc: '11.0.0.0/8' }), /one address at a time/],
    [
      nat({ dst: '192.0.2.50', srv: 'tcp', toDst: '10.2.0.10-10.2.0.11' }, { dst: '192.0.2.50', toDst: '10.2.0.20' }),
      /behind NAT rule 1/,
    ],
  ],
  ipfw: [
    [rule({ srv: 'icmp/3/4' }), /codes of ICMP type 3/],
    [rule({ srv: 'icmp/9/0' }), /codes of ICMP type 9/],
    [rule({ srv: 'icmp/40/0' }), /codes of ICMP type 40/],
    [nat({ srv: 'tcp/80', toDst: '10.2.0.10' }), /must name them/],
    [nat({ srv: 'tcp/80', toSrc: '192.0.2.1', toSrv: 'tcp/2000>' }), /source port/],
    [
      { ...nat({ src: '2001:db8:1::/64', toSrc: '2001:db8::1' }), ipv6: true, interfaces: { em0: '2001:db8::1/64' } },
      /only IPv4/,
    ],
  ],
};

describe.each(TARGETS)('%s', (target) => {
  const platform = PLATFORM[target];

  test.each([...BOTH, ...REFUSED[target]].map(([spec, message]) => [message, spec] as const))(
    'refuses: %s',
    (message, spec) => {
      const [error] = compile(target, spec).errors;
      expect(error).toMatch(/^(Policy|NAT) rule 0: /);
      expect(error).toMatch(message);
    },
  );

  test('is the default for its platform', () => {
    expect(compileFirewall(policyOf({ platform, ...rule({}) }), 'gw').artifact?.target).toBe(target);
  });

  test('reports the options of iptables that the editor has left in its files', () => {
    const { warnings } = gateway(target, {
      platform,
      options: { clamp_mss_to_mtu: true },
      ...rule({ options: { limit_value: 5 } }),
    });
    expect(
      warnings
        .join('\n')
        .match(/(?<=ignored options: ).*/g)
        ?.sort(),
    ).toEqual(['clamp_mss_to_mtu', 'the limits of iptables']);
  });

  test('names and comments stay in their comments', () => {
    const injected = 'x\\\npass in all\u2028add 1 allow ip from any to any\r';
    const { text } = gateway(target, {
      name: `gw${injected}`,
      ...rule({ srv: 'tcp/22', comment: injected.replace('\n', '\u0085') }),
    });
    expect(text).not.toMatch(/[\\\r\u0085\u2028]|^[^#\n]*(in all|add 1 )/m);
  });

  test.each(['skip 1 # x', 'count;', 'count\npass', 'count \\'])('custom code %j cannot leave its rule', (code) => {
    expect(compile(target, { platform, ...rule(custom(code)) }).errors.join()).toMatch(/Policy rule 0: custom code/);
  });

  test('lists each run-time set that the text names', () => {
    const { artifact, text } = gateway(target, {
      interfaces: { ...OFFICE, em0: 'dynamic' },
      policy: [{ src: 'table:bad.txt', action: 'Deny' }, { dst: 'em0' }],
    });
    expect(artifact.slots.map(({ source }) => source).sort()).toEqual(['bad.txt', 'em0']);
    for (const { name } of artifact.slots) expect(text).toContain(name);
  });

  test('passes a family that is left unmanaged', () => {
    const packet = { family: 6, src: 1n << 125n, dst: 1n };
    const fate = (glacis_ipv6) =>
      gateway(target, { options: { glacis_ipv6 } }).filter.check('in', 'em0', { ...packet, proto: 47, received: 'em0' })
        .verdict;
    expect(['drop', 'unmanaged'].map(fate)).toEqual(['drop', 'pass']);
  });

  test('rules grow with the sum of their lists', () => {
    const many = (make: (index: number) => string) => Array.from({ length: 40 }, (_, index) => make(index * 2));
    const wide = {
      src: many((n) => `10.1.0.${n + 2}`),
      dst: many((n) => `10.2.0.${n + 2}`),
      srv: many((n) => `udp/${n + 1}`),
    };
    expect(gateway(target, rule(wide)).text.split('\n').length).toBeLessThan(400);
  });
});

test('the options of ipf are honoured or reported', () => {
  const options = {
    ipf_log_facility: 'local0',
    ipf_log_level: 'warning',
    ipf_log_body: true,
    ipf_return_icmp_as_dest: true,
    ipf_nat_ftp_proxy: true,
    ipf_nat_h323_proxy: true,
    pass_all_out: true,
  };
  const policy = [
    { srv: 'tcp/25', action: 'Reject', log: true },
    { srv: 'tcp/22', log: true, options: { ipf_log_facility: 'auth', log_level: 'error' } },
    custom('auth'),
  ];
  const { text, warnings } = gateway('ipfilter', {
    platform: 'ipf',
    options,
    policy,
    nat: [{ src: '10.1.0.0/24', toSrc: 'em0' }],
  });
  expect(text).toMatch(/^block return-icmp-as-dest\(3\) in log body level local0.warn quick/m);
  expect(text).toMatch(/^pass in log body first level auth.err quick/m);
  expect(text).toContain('to any port = 21 -> 192.0.2.1/32 proxy port 21 ftp/tcp');
  expect(warnings).toContainEqual(expect.stringMatching(/no effect on ipfilter: ipf_nat_h323_proxy, pass_all_out$/));
});

test('a switch of ipf is off in each spelling, and no other word is taken for on', () => {
  const switched = (value: string) => {
    const body = `{ target: ipfilter, interfaces: { em0: 192.0.2.1/24 }, nat: [{ out: em0, masquerade: true, family: ipv4 }], options: { platform: { ipf_nat_ftp_proxy: ${value} } } }`;
    const { policy } = readPolicy(Buffer.from(`glacis: 1\nfirewalls:\n  gw: ${body}\n`), 'policy.yaml');
    return compileFirewall(policy!, 'gw').artifact?.files.some(({ content }) => content.includes(' proxy '));
  };
  expect(['true', 'false', 'no', 'off', 'never'].map(switched)).toEqual([true, false, false, false, undefined]);
});

test('ipnat can read a pool of servers for all services', () => {
  const { send } = gateway('ipfilter', nat({ dst: '192.0.2.50', toDst: '10.2.0.10-10.2.0.11' }));
  expect([4000, 4001].map((port) => send(`tcp 203.0.113.9:${port} > 192.0.2.50:80 em0`).split(' ')[3])).toEqual([
    '10.2.0.10:80',
    '10.2.0.11:80',
  ]);
});

test('ipfilter refuses IPv6 by the codes of IPv4', () => {
  const { text } = gateway('ipfilter', {
    ipv6: true,
    ...rule({ action: 'Reject', options: { action_on_reject: 'ICMP admin prohibited' } }),
  });
  expect(text).toMatch(/^block return-icmp\(13\) in quick inet6/m);
});

test('a rule that ipfw would read only in part is refused', () => {
  const { errors } = compile('ipfw', { platform: 'ipfw', ...rule(custom(`divert ${'1'.repeat(4100)}`)) });
  expect(errors).toEqual([expect.stringMatching(/rule 0: ipfw reads only 4094 characters/)]);
});

test('Pipe and Classify of ipfw become divert, pipe and queue', () => {
  const classify = (ipfw_classify_method) => ({ classification: true, ipfw_classify_method, ipfw_pipe_queue_num: 7 });
  const policy = [
    { itf: 'em0', action: 'Pipe', options: { ipfw_pipe_port_num: 8668 } },
    { srv: 'tcp/80', options: classify(1) },
    { srv: 'tcp/25', options: classify(2) },
  ];
  const { send, filter } = gateway('ipfw', { platform: 'ipfw', policy });
  for (const flags of [2, 16]) send('tcp 10.1.0.10:4000 > 203.0.113.9:80 em1', { flags });
  send('tcp 10.1.0.10:4000 > 10.2.0.10:25 em1');
  const actions = filter.counted.map((line) => line.split(' ').slice(4, 6).join(' '));
  expect(actions).toEqual(['divert 8668', 'pipe 7', 'divert 8668', 'pipe 7', 'queue 7']);
});

test('NAT rules that Firewall Builder passes over on ipfw stay off until the firewall has a NAT order', () => {
  const spec = { platform: 'ipfw', interfaces: OFFICE, ...nat({ src: '10.1.0.0/24', toSrc: 'em0' }) };
  const read = (options) => readPolicy(Buffer.from(fwb({ ...spec, options })), 'policy.fwb').policy!;
  const translates = (policy) => compileFirewall(policy, 'gw').artifact!.files[0].content.includes(' config ');
  expect(compile('ipfw', spec).warnings.join()).toContain('glacis_nat_order');
  const policies = [read({}), read({ glacis_nat_order: 'split' })];
  expect(policies.map(translates)).toEqual([false, true]);
  expect(
    policies.map((policy) =>
      translates(readPolicy(Buffer.from(writeFwb(policy, new Diagnostics(), () => false)), 'again.fwb').policy),
    ),
  ).toEqual([false, true]);
});
