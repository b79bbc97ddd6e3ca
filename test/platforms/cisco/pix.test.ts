import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { seeds } from '../../support/random.js';
import { disagreements } from '../support/agreement.js';
import { applianceFor, applianceReader, type Appliance } from './appliance.js';
import { compile, compiled, differs, gaps, packet, PACKETS, SIDES, swapLines, yaml } from './policies.js';
import { agreeOnAppliance } from './random.js';

const RULES = `rules:
      - { accept: [ssh, ping], in: inside, from: 10.1.0.0/28, to: firewall }
      - { deny: any, from: 10.1.0.66 }
      - { accept: [http, https, tcp/8080], to: [10.2.0.10, 10.2.0.20] }
      - { accept: not smtp, in: inside, out: [outside, dmz] }`;
const NAT = `nat:
      - { in: outside, to: outside.address, service: http, dnat: 10.2.0.10, dnat-port: 8080 }
      - { in: outside, to: 192.0.2.20, dnat: 10.2.0.20 }
      - { from: 10.2.0.20, out: outside, snat: 192.0.2.20 }
      - { no-nat: any, from: 10.1.0.0/24, to: 203.0.113.0/24 }
      - { from: 10.1.0.0/24, service: https, out: outside, snat: 192.0.2.70 }
      - { out: outside, masquerade: true }`;
const office = (version: string, rules = RULES) =>
  compiled(yaml(Number(version) < 5 ? 'fwsm' : 'pix', version, `${rules}\n    ${NAT}`), { verify: true });
const deviceOf = ({ host, text }) => applianceFor(host, text).load(text);

describe('pix', { timeout: 120_000 }, () => {
  it.each(seeds(8))('agrees with the interpreter on random policy %i', (seed) => agreeOnAppliance(seed, 250));

  const offices = Object.fromEntries(['6.3', '3.2', '8.2', '8.3', '9.8'].map((version) => [version, office(version)]));
  it.each(Object.keys(offices))('agrees on a policy in YAML for %s', (version) => {
    const { artifact, host } = offices[version];
    expect(disagreements(applianceReader(), artifact, host, [...PACKETS, ...host.packets(1, 300)])).toEqual([]);
    const device = deviceOf(offices[version]);
    const send = (form) => device.send(packet(form)).fate;
    expect(send({ in: 'Ethernet0', src: '198.51.100.7', dst: '192.0.2.1', dport: 80 })).toMatchObject({
      out: 'Ethernet1',
      dst: '10.2.0.10',
      dport: 8080,
    });
    const sources = [
      ['198.51.100.7', 443],
      ['198.51.100.7', 80],
      ['203.0.113.9', 443],
      ['10.2.0.5', 443],
    ].map(([dst, dport]) => send({ in: 'Ethernet2', src: '10.1.0.5', dst, dport })?.src);
    expect(sources).toEqual(['192.0.2.70', '192.0.2.1', '10.1.0.5', '10.1.0.5']);
  });

  it.each([
    [
      'a swapped NAT order',
      '9.8',
      (text) =>
        swapLines(
          text,
          /^nat \(inside,outside\) source dynamic .* service/,
          /^nat \(inside,outside\) source dynamic \S+ interface/,
        ),
    ],
    ['a swapped order of the old NAT', '8.2', (text) => swapLines(text, /^nat \(inside\) 2/, /^nat \(inside\) 1/)],
    [
      'real addresses before 8.3',
      '8.2',
      (text) => text.replaceAll(/(permit tcp any host) 192\.0\.2\.20/g, '$1 10.2.0.20'),
    ],
    [
      'mapped addresses from 8.3',
      '8.3',
      (text) => text.replaceAll('network-object host 10.2.0.20', 'network-object host 192.0.2.20'),
    ],
    ['a lost exemption', '6.3', (text) => text.replaceAll(/^nat \(inside\) 0 .*$/gm, '')],
    [
      'security levels left to decide',
      '9.8',
      (text) => text.replace(/^access-group glacis-inside-in in interface inside$/m, ''),
    ],
    ['SSH from anywhere', '9.8', (text) => text.replace('ssh 10.1.0.0 255.255.255.240', 'ssh 0.0.0.0 0.0.0.0')],
  ])('has a reader that catches %s', (_, version, plant) => {
    expect(differs(applianceReader(), offices[version], plant)).toBe(true);
  });

  describe.each(['6.3', '9.8'])('on a live device with %s', (version) => {
    const plain = (rules) => compiled(yaml('pix', version, rules));
    const [old, fresh] = [
      RULES,
      RULES.replace('10.2.0.20', '10.2.0.30').replace(', out: [outside, dmz]', ', to: 10.2.0.0/25'),
    ].map(plain);
    const device = () => applianceFor(old.host, old.text);
    const state = ({ lists, things, bound, twice, statics, dynamics, globals, sessions, icmp }: Appliance) =>
      JSON.stringify(
        [
          ...[lists, things, bound].map((named) => [...named].sort()),
          twice,
          statics,
          dynamics,
          globals,
          sessions,
          icmp,
        ],
        (_, value) => (typeof value === 'bigint' ? String(value) : value),
      );

    // Until 7.0 nothing passes without NAT, and no version replaces that in one step.
    it('lets nothing pass that neither policy does, and from 7.0 drops nothing that both pass', () => {
      const packets = PACKETS.filter((each, index) => index % 5 === 0 && old.host.network.route(each));
      const verdicts = (each: Appliance) =>
        packets
          .map((one) => each.send(one))
          .map(({ fate, why }) => (why === 'no translation' ? 'pass' : (fate?.verdict ?? '')));
      expect(gaps(device, verdicts, old.text, fresh.text)).toEqual([]);
    });

    it('changes nothing the second time, and can be entered again after being cut off', () => {
      const { text } = offices[version];
      const wanted = state(device().load(text));
      expect(state(device().load(text).load(text))).toEqual(wanted);
      const lines = text.split('\n');
      for (let cut = 5; cut < lines.length; cut += 41)
        expect(state(device().load(lines.slice(0, cut).join('\n')).load(text))).toEqual(wanted);
    });
  });

  it.each(['pix', 'iosacl'])('compiles the example of docs/%s.md with no complaint about its rules', (page) => {
    const [, example] = /```yaml\n([^]*?)```/.exec(readFileSync(`docs/${page}.md`, 'utf8'))!;
    expect(compiled(example.replace(/^ {2}\w+:$/m, '  gw:')).warnings).not.toMatch(/firewall "gw"/);
  });

  it('refuses more management commands than a device should get', () => {
    const table = Buffer.from(Array.from({ length: 200 }, (_, index) => `23.0.${index}.7`).join('\n'));
    const text = yaml(
      'pix',
      '9.8',
      'rules: [{ deny: any, from: { table: t.txt, compile-time: true } }, { accept: ssh }]',
    );
    expect(compile(text, { externals: { files: { 't.txt': table }, names: {} } }).errors).toMatch(
      /rule 0: .*over 1000 commands/,
    );
  });

  it('says where it has to guess the way to a translated destination', () => {
    const text = yaml('pix', '9.8', 'nat: [{ to: 192.0.2.9, dnat: 10.5.0.10 }]', SIDES.replace('zone: any, ', ''));
    expect(compile(text).warnings).toMatch(/rule 0: no zone or route has 10.5.0.10/);
  });

  it('opens Telnet only to a rule that names it, and warns of a lock-out', () => {
    const lines = (rules) => compiled(yaml('pix', '9.8', `rules: [${rules}]`)).text.match(/^(ssh|telnet) .*/gm);
    expect(lines('{ accept: any, in: inside }')).toEqual(['ssh 0.0.0.0 0.0.0.0 inside']);
    expect(lines('{ deny: telnet, from: 10.1.0.128/25 }, { accept: telnet, in: inside, from: 10.1.0.0/24 }')).toEqual([
      'telnet 10.1.0.0 255.255.255.128 inside',
    ]);
    expect(compile(yaml('pix', '9.8', 'rules: [{ accept: http }]')).warnings).toMatch(/no rule accepts SSH/);
  });

  it('translates for a dynamic interface by its keyword', () => {
    for (const version of ['8.2', '9.8']) {
      const built = compiled(yaml('pix', version, `${RULES}\n    ${NAT}`, SIDES.replace('192.0.2.1/24', 'dynamic')));
      expect(
        deviceOf(built).send(packet({ in: 'Ethernet0', src: '198.51.100.7', dst: '100.65.0.2', dport: 80 })).fate,
      ).toMatchObject({ dst: '10.2.0.10' });
    }
  });

  it("honours or reports each of the platform's options", () => {
    const platform =
      'pix_ntp1: 10.8.0.9, conn_hh: 2, ftp_fixup: 0 2121 0 strict 1, pix_syslog_host: 10.1.0.9, pix_logging_trap_level: warning, pix_max_conns: 50';
    const { text, warnings } = compiled(
      yaml(
        'pix',
        '8.2',
        `options: { script-after: http server enable, platform: { ${platform} } }
    rules: [{ deny: any, log: { level: notice }, platform: { log_interval: 60 } }]
    routes: [{ to: any, via: 192.0.2.254 }]`,
      ),
    );
    const wanted = [
      'ntp server 10.8.0.9 source inside',
      'timeout conn 2:00:00',
      'fixup protocol ftp strict 2121',
      'logging host inside 10.1.0.9',
      'logging trap 4',
      'route outside 0.0.0.0 0.0.0.0 192.0.2.254 1',
      'http server enable',
    ];
    expect(text.split('\n')).toEqual(expect.arrayContaining(wanted));
    expect(text).toContain('deny ip any any log 5 interval 60');
    expect(warnings).toMatch(/ignored options: pix_max_conns$/m);
  });

  it("keeps users' text as text", () => {
    const comment = JSON.stringify(`ünï? "$(x)"\r clear configure all ${'x'.repeat(300)}\nreload`);
    const built = compiled(
      yaml(
        'pix',
        '9.8',
        `rules: [{ accept: http, comment: ${comment} }]\n    nat: [{ out: outside, masquerade: true, comment: ${comment} }]`,
        SIDES.replace('zone: any', 'zone: any, label: "a b\\nreload"'),
      ),
    );
    expect(() => deviceOf(built)).not.toThrow();
    expect(built.text).not.toMatch(/^\s*(reload|clear configure all)/m);
    expect(compile(yaml('pix', '9.8', 'options: { platform: { pix_ntp1: "10.1.0.9\\nreload" } }')).errors).toMatch(
      /not an IPv4 address/,
    );
  });

  it.each([
    ['8.2', 'rules: [{ accept: icmp/3/4, path: forward }]', /rule 0: .*ICMP code/],
    ['9.8', 'rules: [{ accept: not ssh, from: 10.1.0.5 }, { deny: { ip: any, dscp: EF } }]', /rule 1: .*DSCP/],
    ['6.3', 'rules: [{ accept: http, time: { days: sat } }]', /rule 0: .*times/],
    [
      '9.8',
      'rules: [{ accept: any }]\n    nat: [{ service: http, dnat: firewall, dnat-port: 3128 }]',
      /rule 0: .*address of its own/,
    ],
    ['9.8', 'nat: [{ to: 192.0.2.9, dnat: 10.2.0.10-10.2.0.12 }]', /rule 0: .*pool of destinations/],
    ['9.8', 'nat: [{ service: ping, out: outside, masquerade: true }]', /rule 0: .*TCP or UDP/],
    ['6.2', 'nat: [{ service: http, out: outside, masquerade: true }]', /rule 0: on pix 6.2/],
    [
      '8.2',
      'nat: [{ from: 198.51.100.7, to: 192.0.2.9, dnat: 10.2.0.10 }, { to: 192.0.2.9, dnat: 10.2.0.20 }]',
      /rule 1: .*depending on the other end/,
    ],
    ['5.3', 'rules: []', /supported versions/],
  ])('refuses on %s: %s', (version, body, message) => {
    expect(compile(yaml('pix', version, body)).errors).toMatch(message);
  });

  it.each([
    ['rules: [{ accept: http, to: 192.0.2.20 }]', /rule 0: it names an address that .* has translated/],
    ['rules: [{ accept: http, in: dmz, to: 10.1.0.5 }]', /rule 0: the device drops what it accepts from "Ethernet1"/],
    ['rules: [{ reject: http }]', /rule 0: .*cannot choose the answer/],
    ['rules: []', /rule 0: before 8.3 it holds both ways/],
  ])('warns of %s', (rules, message) => {
    const nat = 'nat: [{ in: outside, to: 192.0.2.20, dnat: 10.2.0.20 }, { in: inside, masquerade: true }]';
    expect(compile(yaml('pix', '8.2', `${rules}\n    ${nat}`)).warnings).toMatch(message);
  });
});
