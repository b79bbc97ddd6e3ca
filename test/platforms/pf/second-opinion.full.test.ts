import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readPacket } from '../../../compiler/interpreter/packet-form.js';
import { stateOf } from '../../../compiler/interpreter/packet.js';
import { fwb, type FirewallSpec } from '../../support/fwb.js';
import { Random, seeds } from '../../support/random.js';
import { scratch } from '../../support/scratch.js';
import { disagreements } from '../support/agreement.js';
import { compileWithFwb, readerOf } from './second-opinion.js';
import { fromEditor, THREE_LEGS } from './support.js';

const ADDRESSES = [
  '10.1.0.10',
  '10.1.0.0/24',
  '10.2.0.0/24',
  '10.1.0.5-10.1.0.20',
  '10.2.0.10',
  '198.51.100.0/25',
  'firewall',
];
const SERVICES = ['tcp/22', 'tcp/1000-2000', 'tcp/1024-65535>80', 'udp/53', 'udp', 'icmp/8', 'ip/47'];

/**
 * Only where Firewall Builder's rules mean what the model does: it judges a packet anew at each interface, by its
 * translated source on the way out. So no rule names an interface, and whatever is translated may leave.
 */
function plainFirewall(seed: number): FirewallSpec {
  const random = new Random(seed);
  const field = (from: string[], mayNegate = true) => {
    const objects = random.several(1, 3, () => random.pick(from));
    return random.chance(0.3)
      ? undefined
      : mayNegate && !objects.includes('firewall') && random.chance(0.25)
        ? { not: objects }
        : objects;
  };
  const rule = () => ({
    src: field(ADDRESSES),
    dst: field(ADDRESSES),
    srv: field(SERVICES, false),
    action: random.pick(['Accept', 'Accept', 'Deny']),
  });
  return {
    options: { accept_new_tcp_with_no_syn: false },
    policy: [
      { src: '192.0.2.50' },
      rule(),
      { ...rule(), action: 'Branch', branch: 'inner' },
      ...random.several(4, 8, rule),
    ],
    branches: { inner: random.several(1, 3, rule) },
    nat: [
      { dst: '192.0.2.60', srv: 'tcp/80', toDst: '10.2.0.10', toSrv: 'tcp/22' },
      { src: '10.2.0.0/24', toSrc: '192.0.2.50', out: 'em0' },
    ],
  };
}

test.each([
  ['freebsd', '4.3', 45],
  ['openbsd', '4.7', 47],
])("the reader agrees with the interpreter on Firewall Builder's rules for %s %s", (os, version, release) => {
  for (const seed of seeds(4)) {
    const spec = { ...plainFirewall(seed), platform: 'pf', os, version, interfaces: THREE_LEGS };
    const file = join(scratch(), 'policy.fwb');
    writeFileSync(file, fwb(spec));
    const { artifact, host } = fromEditor(os, spec);
    const packets = host.packets(seed, 1000).filter((packet) => {
      // Its rules for the firewall's own packets see only the translated source.
      // Its "self" includes the loopback address, and it lets nothing out that is addressed to the firewall.
      const isLocal = [packet.source, packet.destination].some((address) => address >> 24n === 127n);
      const isLooped = packet.in === undefined && host.network.isOwn(4, host.interpret(packet).packet.destination);
      const isTranslated = packet.in === undefined && packet.source === 0x0a020001n;
      return (
        packet.family === 4 &&
        stateOf(packet) === 'new' &&
        (packet.tcpFlags ?? 2) === 2 &&
        !isTranslated &&
        !isLocal &&
        !isLooped
      );
    });
    expect(packets.length).toBeGreaterThan(300);
    expect(
      disagreements(readerOf(compileWithFwb(file, 'gw'), release), artifact, host, packets).slice(0, 2),
      `seed ${seed}`,
    ).toEqual([]);
  }
});

test("compiling warns exactly where Firewall Builder's rules stop a connection that passes here", () => {
  const outcomes = new Set<boolean>();
  for (const seed of seeds(Number(process.env.GLACIS_POLICIES ?? 8))) {
    const random = new Random(seed);
    const some = <T>(...from: T[]) => random.pick([undefined, ...from]);
    const rule = () => ({
      itf: some('em0', 'em1', 'em2'),
      dir: some('Inbound' as const, 'Outbound' as const),
      src: some('10.1.0.0/24'),
      srv: some('tcp/22', 'udp/53'),
      action: random.pick(['Accept', 'Deny']),
    });
    const spec = {
      platform: 'pf',
      os: 'freebsd',
      version: '4.3',
      interfaces: THREE_LEGS,
      policy: [...random.several(2, 4, rule), { src: some('firewall', '10.2.0.0/24') }],
      nat: random.chance(0.5) ? [{ src: '10.1.0.0/24', toSrc: 'em0', out: 'em0' }] : [],
    };
    const file = join(scratch(), 'policy.fwb');
    writeFileSync(file, fwb(spec));
    const { artifact, host, warnings } = fromEditor('freebsd', spec);
    const theirs = readerOf(compileWithFwb(file, 'gw'), 45)(artifact, host);
    const hosts = { em0: '198.51.100.', em1: '10.1.0.', em2: '10.2.0.' };
    const ways = Object.keys(hosts).flatMap((from) =>
      Object.keys(hosts).flatMap((to) => (from === to ? [] : { in: from, dst: `${hosts[to]}9` })),
    );
    const packets = ways.flatMap((way) =>
      Object.values(hosts).flatMap((network) =>
        [{ dport: 22 }, { proto: 'udp', dport: 53 }, { dport: 80 }].map((service) =>
          readPacket({ ...way, src: `${network}5`, ...service }, 0),
        ),
      ),
    );
    const widened = packets.some((each) => host.interpret(each).verdict === 'pass' && theirs(each)?.verdict === 'drop');
    expect(warnings.join().includes("Firewall Builder's rules stop"), `seed ${seed}`).toBe(widened);
    outcomes.add(widened);
  }
  expect(outcomes.size).toBe(2);
});
