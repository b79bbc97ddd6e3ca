import { describe, expect, it } from 'vitest';
import { compileFirewall } from '../../compiler/index.js';
import { errorsOf, gateway, read, tracer } from './support/yaml.js';

const verdicts = (text: string, ...packets: string[]) =>
  packets.map((packet) => tracer(text)(packet).verdict).join(' ');
const rules = (...list: string[]) => gateway([`rules: [${list.map((rule) => `{ ${rule} }`).join(', ')}]`]);

describe('a rule', () => {
  it('takes only its own ports, in both families', () => {
    const packets = ['443', '444', '1500'].map((port) => `eth1 10.1.0.5 192.0.2.9 tcp ${port}`);
    const more = ['eth1 10.1.0.5 192.0.2.9 udp 443', 'eth1 2001:db8:1::5 2001:db8::9 tcp 443'];
    expect(verdicts(rules('accept: [https, tcp/1000-2000]'), ...packets, ...more)).toBe('pass drop pass drop pass');
  });

  const PATHS = ['eth1 10.1.0.5 10.1.0.1 tcp 22', 'eth1 10.1.0.5 192.0.2.9 tcp 22', '- 192.0.2.1 192.0.2.9 tcp 22'];
  it.each([
    ['', 'pass pass pass'],
    ['to: firewall', 'pass drop drop'],
    ['from: firewall', 'drop drop pass'],
    ['to: not firewall, from: not firewall', 'drop pass drop'],
    ['path: [input, output]', 'pass drop pass'],
    ['in: lan, out: wan', 'drop pass drop'],
    ['in: { not: [wan, dmz] }', 'pass pass pass'],
    ['to: lan.address', 'pass drop drop'],
    ['to: wan.network', 'drop pass pass'],
    ['to: [firewall, 192.0.2.9], from: lan.network', 'pass pass drop'],
    ['family: ipv6', 'drop drop drop'],
    ['state: established', 'drop drop drop'],
  ])('with "%s" takes, of input, forward and output: %s', (fields, expected) => {
    expect(verdicts(rules(`accept: ssh, ${fields}`), ...PATHS)).toBe(expected);
  });

  it('does not take a forged packet for one that the firewall sent', () => {
    expect(verdicts(rules('accept: any, from: firewall'), 'eth0 10.1.0.1 10.1.0.9 tcp 22')).toBe('drop');
  });

  it('that negates an IPv4 network takes all of IPv6, and one that names it takes none', () => {
    const packet = 'eth0 2001:db8::9 2001:db8::1 tcp 22';
    expect(verdicts(rules('deny: any, from: not 10.1.0.0/24', 'accept: any'), packet)).toBe('drop');
    expect(verdicts(rules('accept: any, from: 10.1.0.0/24'), packet)).toBe('drop');
  });

  it('with an empty group takes nothing, and negated everything', () => {
    const text = (field) => gateway([`rules: [{ accept: any, from: ${field} }]`], 'addresses: { nobody: [] }');
    expect(['nobody', 'not nobody'].map((field) => verdicts(text(field), PATHS[0]))).toEqual(['drop', 'pass']);
  });

  it('rejects TCP with a reset and the rest with ICMP, unless it says how', () => {
    const trace = tracer(rules('reject: ssh, with: admin-prohibited', 'reject: not ntp'));
    const answers = ['tcp 22', 'tcp 80', 'udp 53'].map((end) => trace(`eth1 10.1.0.5 10.1.0.1 ${end}`).with);
    expect(answers).toEqual(['icmp 3/13', 'tcp-reset', 'icmp 3/3']);
  });

  it('holds at the times that it names, in the time zone of the firewall', () => {
    const lines = [
      'options: { time-zone: Europe/Berlin }',
      'rules: [{ accept: any, time: { days: fri-mon, hours: 22:22-06:00 } }]',
    ];
    const at = (time) => tracer(gateway(lines))(PATHS[0], { time }).verdict;
    expect(['2027-01-01T21:22Z', '2027-01-01T21:21Z', '2027-01-05T22:00Z'].map(at)).toEqual(['pass', 'drop', 'drop']);
  });
});

it('answers, loopback traffic and neighbour discovery pass with no rule, until an option says otherwise', () => {
  const fates = (options) => {
    const trace = tracer(gateway([`options: { ${options} }`, 'rules: [{ accept: tcp/9 }]']));
    return [
      trace('eth0 192.0.2.9 10.1.0.5 tcp 80', { state: 'established' }),
      trace('lo 127.0.0.1 127.0.0.1 tcp 80'),
      trace('eth0 2001:db8::9 2001:db8::1 tcp 9', { flags: 'fin' }),
    ].map(({ verdict }) => verdict);
  };
  expect(fates('')).toEqual(['pass', 'pass', 'drop']);
  expect(fates('accept-established: no, accept-loopback: off, drop-invalid: false')).toEqual(['drop', 'drop', 'pass']);
  expect(compileFirewall(read(rules()).policy, 'gw').artifact.counters.map(({ ruleId }) => ruleId)).toContain(
    'glacis:neighbour-discovery',
  );
});

it('jump comes back, and goto and return do not', () => {
  const sets = `rule-sets:
  outer: [{ return: tcp/1 }, { goto: inner, service: tcp/2-3 }, { jump: inner }, { name: outer, accept: any }]
  inner: [{ name: inner, accept: [tcp/3, tcp/4] }]`;
  const trace = tracer(gateway(['rules: [{ jump: outer }, { name: top, deny: any }]'], sets));
  expect([1, 2, 3, 4, 5].map((port) => trace(`eth1 10.1.0.5 10.1.0.1 tcp ${port}`).rule)).toEqual([
    'top',
    'top',
    'inner',
    'inner',
    'outer',
  ]);
});

it('a mark that is set before routing can be matched by NAT and by rules', () => {
  const trace = tracer(
    gateway([
      'marking: { before-routing: [{ continue: ssh, in: lan, mark: 0x2/0xf }] }',
      'nat: [{ marked: 2, dnat: 10.2.0.9 }]',
      'rules: [{ accept: any, marked: not 0 }]',
    ]),
  );
  expect(trace('eth1 10.1.0.5 192.0.2.9 tcp 22')).toMatchObject({ verdict: 'pass', dst: '10.2.0.9', mark: 2 });
  expect(trace('eth0 192.0.2.5 10.1.0.9 tcp 22').verdict).toBe('drop');
});

describe('NAT', () => {
  const nat = (list, packet, options = '') =>
    tracer(gateway([`nat: [${list}]`, 'rules: [{ accept: any }]', `options: { ${options} }`]))(packet);
  const OUTWARD = 'eth1 10.1.0.5 192.0.2.9 udp 53';

  it.each([
    ['{ out: wan, masquerade: true }', { src: '192.0.2.1' }],
    ['{ out: dmz, masquerade: true }', { src: '10.1.0.5' }],
    ['{ snat: 192.0.2.50, service: dns, snat-port: 5000 }', { src: '192.0.2.50', sport: 5000 }],
    ['{ from: lan.network, snat: 172.16.5.0/24 }', { src: '172.16.5.5' }],
    ['{ no-nat: dns }, { masquerade: true }, { dnat: 10.2.0.9 }', { src: '10.1.0.5', dst: '192.0.2.9' }],
    ['{ no-nat: dns, out: wan }, { masquerade: true }, { dnat: 192.0.2.8 }', { src: '10.1.0.5', dst: '192.0.2.8' }],
    ['{ service: dns, dnat: firewall, dnat-port: 5353 }', { out: null, dst: '10.1.0.1', dport: 5353 }],
    [
      '{ service: dns, to: 192.0.2.9, dnat: 10.1.0.53, snat: lan.address }',
      { out: 'eth1', src: '10.1.0.1', dst: '10.1.0.53' },
    ],
    ['{ dnat: 2001:db8::5 }', { dst: '192.0.2.9' }],
  ])('%s', (list, expected) => expect(nat(list, OUTWARD)).toMatchObject({ verdict: 'pass', ...expected }));

  it('under before-policy, only the first rule that matches applies', () => {
    const list = '{ dnat: 192.0.2.8 }, { snat: 192.0.2.50 }';
    expect(nat(list, OUTWARD)).toMatchObject({ src: '192.0.2.50', dst: '192.0.2.8' });
    expect(nat(list, OUTWARD, 'nat-order: before-policy')).toMatchObject({ src: '10.1.0.5', dst: '192.0.2.8' });
  });

  it.each([
    ['dnat: 10.2.0.9, out: dmz', /needs "path: output"/],
    ['dnat-port: 80', /TCP or UDP/],
    ['service: [http, ping], dnat-port: 80', /TCP or UDP/],
    ['dnat: [10.2.0.9, 10.2.0.20]', /consecutive/],
    ['dnat: any', /cannot be any/],
    ['snat: 192.0.2.5, masquerade: true', /given twice/],
    ['masquerade: false', /needs one of/],
    ['dnat: 10.2.0.9, path: input', /cannot be told apart/],
  ])('refuses %s', (rule, message) => expect(errorsOf(gateway([`nat: [{ ${rule} }]`])).join()).toMatch(message));
});

it.each([
  ['glacis', 'accept: any, direction: in', '"direction" needs "semantics: fwbuilder"'],
  ['glacis', 'accept: any, interface: lan', '"interface" needs'],
  ['fwbuilder', 'accept: any, in: lan', '"in" has no meaning'],
  ['fwbuilder', 'accept: any, state: new', '"state" has no meaning'],
  ['fwbuilder', 'accept: any, user: root', 'has no meaning'],
])('under the semantics %s, "%s" is an error and not a wider rule', (semantics, rule, message) => {
  expect(errorsOf(gateway([`semantics: ${semantics}`, `rules: [{ ${rule} }]`])).join()).toContain(message);
});
