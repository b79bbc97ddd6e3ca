/** The readers are held against text that Glacis has not written. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fwb, type FirewallSpec } from '../../support/fwb.js';
import { scratch } from '../../support/scratch.js';
import { datagramOf, machineOf } from './subjects.js';
import { gateway, OFFICE, TARGETS } from './gateway.js';
import { hasReference, PLATFORMS, runReference } from './reference.js';

const POLICY: FirewallSpec['policy'] = [
  { src: ['10.1.0.0/24', '10.2.0.0/24'], itf: 'em0', dir: 'Inbound', action: 'Deny', log: true },
  { src: '10.1.0.16/28', srv: ['tcp/25', 'udp/1500-2500'], action: 'Reject' },
  { src: { not: ['10.1.0.10', '10.1.0.20'] }, dst: '10.2.0.20', action: 'Deny' },
  { dst: ['10.2.0.10', '10.2.0.20'], srv: ['tcp/8080', 'tcp/1024-65535>443', 'icmp/8', 'ip/47'] },
  { src: '10.1.0.0/24', srv: ['tcp', 'udp/53'] },
];
const NAT: FirewallSpec['nat'] = [
  { src: '10.1.0.0/24', out: 'em0', toSrc: '192.0.2.1' },
  { dst: '192.0.2.1', srv: 'tcp/80', in: 'em0', toDst: '10.2.0.10', toSrv: 'tcp/8080' },
];

for (const target of TARGETS) {
  test.runIf(hasReference(target))(`the reader of ${target} finds the policy in Firewall Builder's output`, () => {
    const platform = PLATFORMS[target];
    const options = { add_check_state_rule: true };
    const spec = {
      platform,
      os: 'freebsd',
      interfaces: OFFICE,
      options,
      policy: POLICY,
      nat: target === 'ipfw' ? [] : NAT,
    };
    const folder = scratch();
    writeFileSync(join(folder, 'gw.fwb'), fwb(spec));
    // It repeats NAT rules, which the kernel would refuse.
    const files = runReference(target, join(folder, 'gw.fwb'), folder, 'gw').map((file) =>
      file.name === 'ipnat.conf' ? { ...file, content: [...new Set(file.content.split('\n'))].join('\n') } : file,
    );
    const { host } = gateway(target, spec);
    const { filter, send } = machineOf({ target, files, slots: [] }, host);

    const verdicts = new Set<string>();
    for (const packet of host.packets(1, 3000)) {
      const expected = host.interpret(packet);
      // Its rules open a connection only for a SYN or an echo request, and do not treat the firewall as a host.
      const opens = (packet.tcpFlags ?? 2) === 2 && (packet.icmpType ?? 8) === 8;
      if (packet.family === 6 || packet.in === undefined || expected.path === undefined || !opens) continue;
      filter.flush();
      const { verdict, packet: left } = send(datagramOf(packet));
      const passed = expected.verdict === 'pass' && [expected.packet.source, expected.packet.destination];
      expect(
        verdict === 'pass' && [left.src, left.dst],
        JSON.stringify(packet, (_, value) => (typeof value === 'bigint' ? value.toString(16) : value)),
      ).toEqual(passed);
      verdicts.add(verdict);
    }
    expect(verdicts).toEqual(new Set(['pass', 'drop', 'reject']));
  });
}
