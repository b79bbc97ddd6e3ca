import { describe, expect, it } from 'vitest';
import { messagesOf } from '../../test/support/fates.js';
import { artifactOf, fwb } from '../../test/support/fwb.js';

const OFFICE = {
  interfaces: { eth0: 'dynamic', eth1: '10.1.0.1/24' },
  policy: [
    { id: 'blocklist', src: 'table:blocked.txt', action: 'Deny', log: true },
    { id: 'ssh', src: '10.1.0.10-10.1.0.19', dst: 'firewall', srv: 'tcp/22' },
    { id: 'web', dst: '10.1.0.5', srv: ['tcp/80', 'tcp/443'] },
    { id: 'out', src: '10.1.0.0/24', dst: { not: '10.0.0.0/8' }, itf: 'eth1', dir: 'Inbound' },
  ],
  nat: [
    { id: 'publish', dst: 'eth0', srv: 'tcp/443', toDst: '10.1.0.5' },
    { id: 'share', src: '10.1.0.0/24', toSrc: 'eth0' },
  ],
};

describe.each(['nftables', 'iptables'])('%s', (target) => {
  it('prints a small firewall as it did before', async () => {
    const text = artifactOf(OFFICE, target).files.map(({ preamble, content }) => preamble + content);
    await expect(text.join('\n')).toMatchFileSnapshot(`../../test/golden/office.${target}`);
  });

  it("keeps a rule's counter when rules move", () => {
    const names = (policy) =>
      Object.fromEntries(artifactOf({ ...OFFICE, policy }, target).counters.map(({ ruleId, name }) => [ruleId, name]));
    expect(names(OFFICE.policy.toReversed())).toEqual(names(OFFICE.policy));
  });
});

const onPort = fwb({
  interfaces: { br0: '10.1.0.1/24', eth0: 'unnumbered' },
  policy: [{ itf: 'eth0', dir: 'Inbound' }],
}).replace('unnum="True"', 'bridgeport="True"');

it.each([
  ['a bridge port', onPort, 'iptables'],
  [
    'a copy of a packet',
    fwb({ policy: [{ options: { routing: true, ipt_gw: '10.1.0.9', ipt_tee: true } }] }),
    'iptables',
  ],
  ['the timestamp option', fwb({ policy: [{ srv: '<IPService protocol_num="0" ts="True"/>' }] }), 'iptables'],
  ['source NAT by inbound interface', fwb({ nat: [{ in: 'eth1', toSrc: 'eth0' }] }), 'nftables'],
  ['ICMP type 255', fwb({ policy: [{ srv: 'icmp/255' }] }), 'nftables'],
  ['a date in 2040', fwb({ policy: [{ when: '<Interval to_year="2040" to_month="1" to_day="1"/>' }] }), 'nftables'],
])('compiles %s for one target, and says why not for the other', (_, text, target) => {
  expect(messagesOf(text, { target })).toEqual([]);
  const other = target === 'nftables' ? 'iptables' : 'nftables';
  expect(messagesOf(text, { target: other })).toEqual([
    expect.stringMatching(new RegExp(`^policy.fwb:\\d+.* rule 0: .*${other}`)),
  ]);
});
