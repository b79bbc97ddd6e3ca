import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { Diagnostics } from '../../../compiler/diagnostic.js';
import { writeFwb } from '../../../compiler/formats/fwb-writer/write.js';
import { readPolicy, resolveFirewall } from '../../../compiler/index.js';
import { randomYaml } from '../../formats/support/random-yaml.js';
import { seeds } from '../../support/random.js';
import { scratch } from '../../support/scratch.js';
import { agreeOnRandom, disagreements, type Reader } from '../support/agreement.js';
import { Host } from '../support/host.js';
import { applianceFor, applianceReader, judgeBy } from './appliance.js';
import { compile, PACKETS, yaml } from './policies.js';
import { agreeOnAppliance, onRouter } from './random.js';
import { readRouter, Router } from './router.js';

describe('more random policies', { timeout: 300_000 }, () => {
  it.each(seeds(46).slice(6))('iosacl %i', (seed) => {
    agreeOnRandom({ target: 'iosacl', reader: readRouter }, seed, { ...onRouter(seed), verify: seed % 4 === 0 });
  });
  it.each(seeds(80).slice(8))('pix %i', (seed) => agreeOnAppliance(seed, 400, seed % 5 === 0));
});

/** A random policy of the semantics `glacis`, without the rules that the target refuses. */
function randomInYaml(target: string, version: string, seed: number) {
  const policy = parse(randomYaml(seed, true), { schema: 'failsafe' });
  const { gw } = policy.firewalls;
  policy.addresses.listed = ['10.1.0.16/28', '198.51.100.7'];
  gw.interfaces.ppp.address = ['100.64.0.2/24', '2001:db8:64::2/64'];
  Object.assign(gw, {
    target,
    version,
    marking: undefined,
    nat: target === 'pix' ? gw.nat.map((rule) => ({ ...rule, family: 'ipv4' })) : [],
  });
  for (;;) {
    const { errors, ...result } = compile(JSON.stringify(policy));
    if (!errors) return { ...result, host: new Host(result.firewall!) };
    const [, set, position] = /^(\w+) rule (\d+)/.exec(errors) ?? [];
    const rule = { Policy: gw.rules, NAT: gw.nat, ...policy['rule-sets'] }[set]?.[position];
    if (!rule || rule.disabled) throw new Error(errors);
    rule.disabled = true;
  }
}

describe('random policies in YAML', { timeout: 300_000 }, () => {
  it.each(seeds(24))('%i', (seed) => {
    const [target, version] = [
      ['iosacl', '15.2'],
      ['pix', '8.2'],
      ['pix', '9.8'],
    ][seed % 3];
    const { artifact, host, diagnostics } = randomInYaml(target, version, seed);
    const reader = target === 'pix' ? applianceReader(diagnostics) : readRouter;
    expect(disagreements(reader, artifact, host, host.packets(seed, 400)).slice(0, 1)).toEqual([]);
  });
});

/** What Firewall Builder's compiler makes of a policy, and the policy as Glacis reads the same file. */
function secondOpinion(compiler: string, text: string) {
  const folder = scratch();
  const file = writeFwb(readPolicy(Buffer.from(text), 'policy.yaml').policy!, new Diagnostics(), () => false);
  writeFileSync(join(folder, 'policy.fwb'), file);
  execFileSync('which', [compiler]);
  // Its exit status is 1 on a mere warning.
  const run = spawnSync(compiler, ['-f', 'policy.fwb', '-d', folder, 'gw'], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, QT_QPA_PLATFORM: 'offscreen' },
  });
  expect(run.stdout + run.stderr).not.toMatch(/error/i);
  const host = new Host(resolveFirewall(readPolicy(Buffer.from(file), 'policy.fwb').policy!, 'gw').firewall!);
  return { host, output: readFileSync(join(folder, 'gw.fw'), 'utf8') };
}

function expectAgreement(host: Host, judge: ReturnType<Reader>): void {
  // It puts a rule only on the interfaces by which its addresses are reached.
  const side = (address) => host.network.towards(4, address);
  const packets = [...PACKETS, ...host.packets(1, 1500)].flatMap((packet) => {
    const isForwarded = host.network.route({ ...packet, in: 'any' }) !== null;
    const turnsBack =
      isForwarded && side(packet.source) === side(packet.destination) && side(packet.source) !== 'Ethernet0';
    return packet.family === 4 && packet.in && !turnsBack ? { ...packet, in: side(packet.source) } : [];
  });
  const fates = packets.map(judge);
  expect(disagreements(() => judge, { counters: [] } as never, host, packets).slice(0, 2)).toEqual([]);
  for (const verdict of ['pass', 'drop'])
    expect(fates.filter((fate) => fate?.verdict === verdict).length).toBeGreaterThan(60);
}

describe("the readers, on Firewall Builder's output", { timeout: 300_000 }, () => {
  // Before 8.3 it writes `interface` for any mapped address, so the policy maps only that one.
  it.each(['6.3', '7.0', '8.2', '8.3'])('fwb_pix for %s', (version) => {
    const { host, output } = secondOpinion(
      'fwb_pix',
      yaml(
        'pix',
        version,
        `os: pix_os
    semantics: fwbuilder
    family: ipv4
    options: { firewall-in-any: false, platform: { pix_replace_natted_objects: True, pix_acl_basic: True, pix_ssh_timeout: 5, pix_telnet_timeout: 5 } }
    rules:
      - { accept: ssh, from: 10.1.0.0/28, to: firewall }
      - { deny: any, from: 10.1.0.66 }
      - { accept: [https, tcp/8080, udp/53], to: [10.2.0.10, 10.2.0.20] }
      - { accept: [tcp/1-1023, udp/123, icmp/8], from: [10.1.0.0/24, 10.8.0.5-10.8.0.20] }
      - { deny: any }
    nat:
      - { to: outside.address, service: http, dnat: 10.2.0.10, new-service: tcp/8080 }
      - { to: outside.address, service: https, dnat: 10.2.0.20 }
      - { no-nat: any, from: [10.1.0.0/24, 10.8.0.0/16], to: 10.2.0.0/24 }
      - { from: [10.1.0.0/24, 10.8.0.0/16], snat: outside.address }`,
      ),
    );
    const judge = judgeBy(applianceFor(host, output).load(output), host);
    // It leaves ICMP and other services of the device itself open.
    expectAgreement(host, (packet) => {
      const isSsh = packet.protocol === 6 && packet.destinationPort === 22;
      return host.interpret(packet).path === 'input' && !isSsh ? undefined : judge(packet);
    });
  });

  it.each(['12.1', '12.4'])('fwb_iosacl for %s', (version) => {
    const { host, output } = secondOpinion(
      'fwb_iosacl',
      yaml(
        'iosacl',
        version,
        `os: ios
    semantics: fwbuilder
    family: ipv4
    options: { platform: { iosacl_acl_basic: True } }
    rules:
      - { deny: any, from: 10.0.0.0/8, interface: outside, direction: in }
      - { deny: { ip: any, dscp: CS1 } }
      - { deny: udp/123, interface: dmz, direction: out }
      - { accept: [http, udp/53, icmp/8], to: [10.2.0.10, 10.2.0.20-10.2.0.40], mirror: true }
      - { accept: [tcp/1000-2000, udp, gre, { tcp: any, established: true }], from: [172.16.0.0/12, 198.51.100.7] }
      - { deny: any }`,
      ),
    );
    const router = new Router(host, Number(version)).load(output);
    expectAgreement(host, (packet) => {
      const { logged, ...fate } = router.send(packet) ?? {};
      return logged === undefined ? undefined : fate;
    });
  });
});
