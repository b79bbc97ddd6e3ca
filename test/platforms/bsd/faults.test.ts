/** The readers must notice when the text is wrong. */
import { expect, test } from 'vitest';
import type { FirewallSpec } from '../../support/fwb.js';
import { disagreements } from '../support/agreement.js';
import { gateway } from './gateway.js';
import { IPFILTER, IPFW } from './subjects.js';

const SPEC: FirewallSpec = {
  policy: [
    { src: '10.1.0.16/28', srv: 'tcp/25', action: 'Reject', log: true },
    { src: '10.1.0.0/24', itf: 'em2', dir: 'Outbound', action: 'Deny' },
    { src: '10.1.0.0/24', srv: { not: ['udp/53', 'tcp/443'] } },
    { src: '203.0.113.0/24', action: 'Deny' },
    { dst: '10.2.0.10', srv: 'tcp/8080', log: true },
  ],
  nat: [
    { src: '10.1.0.16/28', out: 'em0', toSrc: '192.0.2.50' },
    { src: '10.1.0.0/24', out: 'em0', toSrc: '192.0.2.60' },
    { dst: '192.0.2.1', srv: 'tcp/80', toDst: '10.2.0.10', toSrv: 'tcp/8080' },
    { dst: '192.0.2.1', srv: 'tcp/22', toDst: '10.1.0.1' },
  ],
};

type Fault = [name: string, from: RegExp, to: string | ((...found: string[]) => string), refusal?: RegExp];
const FAULTS: Record<string, Fault[]> = {
  ipfilter: [
    ['a missing quick', /(block return-icmp\S+ in log.*?) quick/g, '$1'],
    ['swapped NAT rules', /((?:^map .*\.50\/32.*\n)+)(#.*\n)((?:^map .*\n)+)/m, '$3$2$1'],
    ['a filter that expects the destination before rdr', /to 10\.2\.0\.10 port = 8080/g, 'to 192.0.2.1 port = 80'],
    ['a filter that expects the source after map', /^(pass out .*from) 10\.1\.0\.0\/24/gm, '$1 192.0.2.60'],
    ['a skip that is one short', /^skip (\d+)/gm, (_, count) => `skip ${Number(count) - 1}`],
    ['state made before the way out is known', /^(pass in .*) keep frags(?<!state keep frags)/gm, '$1 keep state'],
    ['another answer', /return-icmp\(3\)/g, 'return-icmp(1)'],
    ['a rule given twice', /^block in .*\n/m, '$&$&', /exists already/],
    ['a pool that is missing', /^table role.*\n/m, '', /there is no pool/],
    ['a port without TCP or UDP', /proto tcp(?=.* port)/, 'proto icmp', /port use incorrect/],
  ],
  ipfw: [
    [
      'swapped NAT instances',
      /config ip 192\.0\.2\.([56])0/g,
      (_, digit) => `config ip 192.0.2.${11 - Number(digit)}0`,
    ],
    ['a filter that expects the destination before NAT', /to 10\.2\.0\.10 8080/g, 'to 192.0.2.1 80'],
    ['one pass only', /^disable one_pass\n/m, ''],
    ['a set that is never switched on', /^set swap.*\n/m, ''],
    ['recv for xmit', /xmit em2/g, 'recv em2'],
    ['a jump too far', /skipto 40000/g, 'skipto 45000'],
    ['a lost log', / log /g, ' '],
    ['a jump backwards', /skipto \d+/, 'skipto 1', /backwards/],
    ['an unknown option', / xmit /, ' leaves ', /unrecognised option/],
  ],
};

for (const { target, reader } of [IPFILTER, IPFW]) {
  const { artifact, host } = gateway(target, SPEC);
  const packets = host.packets(1, 400);

  test(`${target}: the text as it is agrees with the policy`, () => {
    expect(disagreements(reader, artifact, host, packets)).toEqual([]);
  });

  test.each(FAULTS[target])(`${target}: %s is caught`, (_, from, to, refusal) => {
    const files = artifact.files.map((file) => ({ ...file, content: file.content.replace(from, to as string) }));
    expect(files).not.toEqual(artifact.files);
    const judge = () => disagreements(reader, { ...artifact, files }, host, packets);
    if (refusal) expect(judge).toThrow(refusal);
    else expect(judge()).not.toEqual([]);
  });
}
