/** Zones, mirrored rules and platform options, in both formats. */
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../compiler/diagnostic.js';
import { writeFwb } from '../../compiler/formats/fwb-writer/write.js';
import { writeYaml } from '../../compiler/formats/yaml/write/write.js';
import { fwb } from '../support/fwb.js';
import { read, tracerOf } from '../support/fates.js';

const yaml = (semantics, body) => `
glacis: 1
firewalls:
  gw:
    target: pix
    semantics: ${semantics}
    options: { platform: { pix_ntp1: 10.1.0.9 }, script-before: no pager, drop-invalid: false }
    interfaces:
      eth1: { address: 10.1.0.1/24, zone: [10.8.0.0/16, 10.7.0.1], security-level: 100 }
      eth2: { address: 10.2.0.1/24, security-level: 50 }
      eth0: { address: 192.0.2.1/24, zone: any, security-level: 10 }
      spare: { address: 10.3.0.1/24 }
    ${body}`;

const converted = (text) => {
  const asFwb = writeFwb(read(text).policy, new Diagnostics(), () => false);
  return [text, asFwb, writeYaml(read(asFwb).policy)];
};

describe('a zone', () => {
  it('routes, and places no rule of its own accord', () => {
    const trace = tracerOf(yaml('glacis', 'rules: [{ accept: any, from: 10.8.0.0/16 }]'));
    const exits = ['10.8.1.1', '10.7.0.1', '10.7.0.2', '10.2.0.5'].map(
      (dst) => trace({ src: '10.8.0.1', dst, dport: 80 }).out,
    );
    expect(exits).toEqual(['eth1', 'eth1', 'eth0', 'eth2']);
  });

  it("chooses the interfaces of Firewall Builder's rules, also after conversion", () => {
    const body = `rules: [{ accept: any, from: 10.8.0.0/16 }, { accept: http, to: 10.2.0.10 }]
    nat: [{ from: 10.8.0.0/16, snat: 192.0.2.50 }, { to: 192.0.2.60, dnat: 10.2.0.10 }]`;
    for (const text of converted(yaml('fwbuilder', body))) {
      const trace = tracerOf(text);
      const inside = { in: 'eth1', src: '10.8.0.1', dport: 80 };
      expect(trace({ ...inside, in: 'eth0', dst: '10.2.0.5' }).verdict).toBe('drop');
      expect(trace({ ...inside, dst: '10.2.0.5' })).toMatchObject({ verdict: 'pass', src: '10.8.0.1' });
      expect(trace({ ...inside, dst: '203.0.113.9' })).toMatchObject({ verdict: 'pass', src: '192.0.2.50' });
      expect(trace({ dst: '192.0.2.60', dport: 80 }).dst).toBe('10.2.0.10');
      expect(trace({ ...inside, dst: '192.0.2.60', dport: 80 }).dst).toBe('192.0.2.60');
      expect(read(text).policy.firewalls[0].options).toMatchObject({
        platform: { pix_ntp1: '10.1.0.9' },
        scriptBefore: 'no pager',
      });
    }
  });
});

describe('a mirrored rule', () => {
  const answer = { in: 'eth0', src: '198.51.100.7', dst: '10.1.0.5', sport: 80, dport: 4000, flags: 16 };
  const verdicts = (trace, changes) => changes.map((change) => trace({ ...answer, ...change }).verdict);

  it('takes answers, and nothing that opens a connection', () => {
    const trace = tracerOf(yaml('glacis', 'rules: [{ accept: any, in: eth1, out: eth0, mirror: true }]'));
    const changes = [{}, { proto: 'icmp', type: 0 }, { flags: 2 }, { proto: 'icmp', type: 8 }, { in: 'eth2' }];
    const packets = changes.map((each) =>
      'type' in each ? { ...each, sport: undefined, dport: undefined, flags: undefined } : each,
    );
    expect(verdicts(trace, packets)).toEqual(['pass', 'pass', 'drop', 'drop', 'drop']);
  });

  it('is read from a router in a .fwb file', () => {
    const rule = { src: '10.1.0.0/24', srv: 'tcp/80', itf: 'eth0', dir: 'Outbound' as const };
    const text = fwb({ platform: 'iosacl', policy: [{ ...rule, options: { iosacl_add_mirror_rule: true } }] });
    for (const each of converted(text))
      expect(verdicts(tracerOf(each), [{}, { flags: 18 }, { flags: 2 }, { sport: 81 }]).join()).toBe(
        'pass,pass,drop,drop',
      );
  });
});
