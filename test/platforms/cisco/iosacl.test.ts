import { describe, expect, it } from 'vitest';
import { seeds } from '../../support/random.js';
import { agreeOnRandom, disagreements } from '../support/agreement.js';
import { compile, compiled, differs, gaps, packet, PACKETS, SIDES, yaml } from './policies.js';
import { onRouter } from './random.js';
import { readRouter, Router } from './router.js';

const STATELESS = 'accept-established: false, drop-invalid: false';
const router = (rules: string, { version = '15.2', options = '', sides = SIDES } = {}) =>
  yaml('iosacl', version, `options: { ${STATELESS}, ${options} }\n    rules: [${rules}]`, sides);

const OFFICE = `
  { accept: ssh, in: inside, to: firewall },
  { deny: any, from: 10.1.0.66, log: true },
  { accept: [http, https], to: [10.2.0.10, 10.2.0.20], mirror: true },
  { accept: { not: [smtp, udp/53] }, in: inside, out: outside, mirror: true },
  { accept: udp/1000-2000, from: 10.8.0.5-10.8.0.20, to: not 10.2.0.0/25 }`.replaceAll('\n', '');

describe('iosacl', { timeout: 120_000 }, () => {
  it.each(seeds(6))('agrees with the interpreter on random policy %i', (seed) => {
    agreeOnRandom({ target: 'iosacl', reader: readRouter }, seed, { ...onRouter(seed), packets: 250 });
  });

  const office = compiled(router(OFFICE), { verify: true });
  it('agrees on a policy in YAML', () => {
    expect(
      disagreements(readRouter, office.artifact, office.host, [...PACKETS, ...office.host.packets(1, 500)]),
    ).toEqual([]);
  });

  it.each([
    ['a wider wildcard', (text) => text.replaceAll('10.8.0.8 0.0.0.7', '10.8.0.0 0.0.0.31')],
    ['a lost "established"', (text) => text.replaceAll(' established', '')],
    [
      'a list that is bound the wrong way',
      (text) => text.replaceAll('glacis-Ethernet2-in in', 'glacis-Ethernet2-in out'),
    ],
    ['a lost denial', (text) => text.replaceAll(' deny ip host 10.1.0.66 any log', '')],
  ])('has a reader that catches %s', (_, plant) => {
    expect(differs(readRouter, office, plant)).toBe(true);
  });

  it('has a reader that refuses what a router would', () => {
    const load = (text) => () => new Router(office.host, 12.1).load(text);
    expect(load('ip access-list extended a\n permit ip 10.0.0.0 255.0.0.0 any')).toThrow('mask');
    expect(load('ip access-list extended a\n permit tcp any any match-all +syn')).toThrow('invalid input');
    expect(load('exit')).toThrow('leaves configuration mode');
  });

  describe('on a live router', () => {
    const options = 'platform: { iosacl_use_object_groups: true }';
    const [old, fresh] = [OFFICE, OFFICE.replace('10.2.0.20', '10.2.0.30').replace(', out: outside', '')].map(
      (rules) => compiled(router(rules, { options })).text,
    );
    const device = () => new Router(office.host, 15.2);
    const packets = PACKETS.filter((_, index) => index % 5 === 0);
    const verdicts = (each: Router) => packets.map((one) => each.send(one)?.verdict ?? '');
    const state = (each: Router) =>
      [each.lists, each.groups, each.bound].map((named) =>
        JSON.stringify([...named].sort(), (_, value) => (typeof value === 'bigint' ? String(value) : value)),
      );

    it('gives each packet the old verdict or the new one after every line', () => {
      expect(gaps(device, verdicts, old, fresh)).toEqual([]);
      expect(gaps(device, verdicts, fresh, old)).toEqual([]);
    });

    it('would leave a gap without the interim lists', () => {
      expect(gaps(device, verdicts, old, fresh.replaceAll(/^ .* glacis-new-\w+ in$/gm, ''))).not.toEqual([]);
    });

    it('changes nothing the second time, and can be entered again after being cut off', () => {
      const wanted = state(device().load(fresh));
      expect(state(device().load(fresh).load(fresh))).toEqual(wanted);
      const lines = fresh.split('\n');
      for (let cut = 5; cut < lines.length; cut += 37)
        expect(state(device().load(lines.slice(0, cut).join('\n')).load(fresh))).toEqual(wanted);
    });
  });

  it('drops what leaves by another interface than the policy says', () => {
    const { text, host } = compiled(
      router('{ accept: any, in: inside, out: outside }, { accept: http, in: dmz, out: inside }'),
    );
    const send = (out) =>
      new Router(host, 15.2)
        .load(text)
        .send({ ...packet({ in: 'Ethernet2', src: '10.1.0.5', dst: '172.16.0.9', dport: 80 }), out })?.verdict;
    expect([send('Ethernet0'), send('Ethernet1')]).toEqual(['pass', 'drop']);
  });

  it('filters what comes from an unprotected interface as it leaves', () => {
    const sides = SIDES.replace('security-level: 50', 'unprotected: true');
    const { text, host, warnings } = compiled(
      router('{ accept: http, to: 10.1.0.5 }, { accept: ssh, in: outside }', { sides }),
    );
    const send = (dport) =>
      new Router(host, 15.2).load(text).send(packet({ in: 'Ethernet1', src: '10.2.0.5', dst: '10.1.0.5', dport }))
        ?.verdict;
    expect([send(80), send(22)]).toEqual(['pass', 'drop']);
    expect(text).not.toContain('interface Ethernet1');
    expect(warnings).toMatch(/rule 1: the outbound list of "Ethernet2" cannot tell/);
  });

  it('gives interfaces with like names lists of their own', () => {
    const sides = SIDES.replace('Ethernet0', '"Serial0/0:1"').replace('Ethernet1', 'Serial0/0/1');
    const { text, host } = compiled(router('{ accept: http, in: dmz }', { sides }));
    const device = new Router(host, 15.2).load(text);
    const send = (on) => device.send(packet({ in: on, src: '198.51.100.7', dst: '10.1.0.5', dport: 80 }))?.verdict;
    expect(['Serial0/0:1', 'Serial0/0/1'].map(send)).toEqual(['drop', 'pass']);
  });

  it('matches fragments, IP options and times', () => {
    const rules =
      '{ deny: { ip: any, fragment: true } }, { deny: { ip: any, options: lsrr } }, { accept: http, time: { days: mon-fri, hours: 09:00-17:00 } }';
    const { text, host } = compiled(router(rules, { options: 'time-zone: Europe/Berlin' }));
    const device = new Router(host, 15.2).load(text);
    const at = (time, more = {}) =>
      device.send({
        ...packet({ in: 'Ethernet0', src: '198.51.100.7', dst: '10.1.0.5', dport: 80 }),
        time: Date.parse(time) / 1000,
        ...more,
      })?.verdict;
    expect(
      ['2027-01-04T07:30Z', '2027-01-04T08:30Z', '2027-07-05T07:30Z', '2027-07-04T10:00Z'].map((time) => at(time)),
    ).toEqual(['drop', 'pass', 'pass', 'drop']);
    expect(
      [{ fragment: true }, { ipOptions: ['lsrr'] }, { ipOptions: ['ssrr'] }].map((more) =>
        at('2027-01-04T10:00Z', more),
      ),
    ).toEqual(['drop', 'drop', 'pass']);
  });

  it.each([
    ['{ accept: http, limit: 5/second }', {}, /rule 0: .*cannot limit/],
    ['{ accept: any, state: established }', {}, /rule 0: a router keeps no state/],
    ['{ deny: smtp, from: firewall }', {}, /rule 0: .*the device itself sends/],
    ['{ deny: any, from: { table: bad.txt } }', {}, /rule 0: .*read at run time/],
    ['{ accept: { tcp: 80, syn: true } }', { version: '12.1' }, /rule 0: .*TCP flags/],
    ['{ accept: any, match: { iosacl: "ttl eq 1\\nend" } }', {}, /rule 0: .*one line/s],
    [
      '{ accept: any, in: inside, out: outside }',
      { sides: SIDES.replace('192.0.2.1/24', 'dynamic') },
      /rule 0: .*dynamic interface/,
    ],
    [
      '{ accept: any, path: forward }',
      { sides: SIDES.replace('10.2.0.1/24, zone: 10.2.0.0/24', 'dynamic') },
      /rule 0: .*dynamic interface/,
    ],
    ['{ accept: any }', { sides: '' }, /list its interfaces/],
  ])('refuses %s', (rules, more, message) => {
    expect(compile(router(rules, more)).errors).toMatch(message);
  });

  it('refuses NAT, and says that it keeps no state', () => {
    expect(compile(yaml('iosacl', '15.2', 'nat: [{ out: outside, masquerade: true }]')).errors).toMatch(
      /rule 0: .*cannot translate/,
    );
    expect(compile(yaml('iosacl', '15.2', 'rules: [{ accept: http }]')).warnings).toMatch(/keeps no state, so answers/);
  });
});
