/** What a `.fwb` firewall means, as the interpreter sees it. */
import { describe, expect, it } from 'vitest';
import { messagesOf, openPorts, read, tracerOf } from '../../test/support/fates.js';
import { artifactOf, fwb } from '../../test/support/fwb.js';
import { listFirewalls } from '../compile.js';

const withObjects = (text, xml) => text.replace('<ObjectGroup id="firewalls"', (rest) => `${xml}\n${rest}`);
const SENT = { in: null, src: '10.1.0.1' };

describe('the firewall in a rule', () => {
  const policy = [
    { srv: 'tcp/1' },
    { srv: 'tcp/2', dst: 'firewall' },
    { srv: 'tcp/3', src: 'firewall' },
    { srv: 'tcp/4', dst: '10.1.0.0/24' },
  ];
  it.each([
    [true, [1, 2, 4], [1, 3, 4]],
    [false, [2], [3]],
  ])('when "part of any" is %s', (isPart, delivered, sent) => {
    const text = fwb({ policy, options: { firewall_is_part_of_any_and_networks: isPart } });
    expect(openPorts(text, [1, 2, 3, 4], { dst: '10.1.0.1' })).toEqual(delivered);
    expect(openPorts(text, [1, 2, 3, 4], SENT).filter((port) => port !== 4)).toEqual(sent.filter((port) => port !== 4));
    expect(openPorts(text, [1, 2, 3, 4], { src: '10.1.0.1' })).toEqual([1, 4]);
  });
});

it('gives a dynamic group the objects that have its keyword', () => {
  const hosts = ['web', 'db', 'old,web'].map(
    (keywords, n) => `<IPv4 id="h${n}" name="h${n}" address="10.1.0.${10 + n}" keywords="${keywords}"/>`,
  );
  const group = '<DynamicGroup><SelectionCriteria type="IPv4" keyword="web"/></DynamicGroup>';
  const trace = tracerOf(withObjects(fwb({ policy: [{ dst: group }] }), hosts.join('')));
  expect([10, 11, 12].map((last) => trace({ dst: `10.1.0.${last}`, dport: 80 }).verdict)).toEqual([
    'pass',
    'drop',
    'pass',
  ]);
});

describe('a cluster', () => {
  const member = (name, last, policy = []) => ({
    name,
    policy,
    interfaces: { eth0: `192.0.2.${last}/24`, eth1: `10.1.0.${last}/24` },
  });
  const cluster = `<Cluster id="pair" name="pair" platform="iptables">
    <Policy id="shared" name="Policy" top_rule_set="True"><PolicyRule id="ssh" action="Accept">
      <Src><ObjectRef ref="sysid0"/></Src><Dst><ObjectRef ref="pair"/></Dst><Srv><ServiceRef ref="port"/></Srv></PolicyRule></Policy>
    <Interface id="vrrp" name="eth0"><IPv4 id="virtual" address="192.0.2.1" netmask="255.255.255.0"/>
      <FailoverClusterGroup id="group" type="vrrp"><ObjectRef ref="a.eth0"/><ObjectRef ref="b.eth0"/></FailoverClusterGroup></Interface>
    </Cluster><TCPService id="port" dst_range_start="22" dst_range_end="22"/>`;
  const text = withObjects(fwb(member('a', 2), member('b', 3, [{ srv: 'tcp/80' }])), cluster);

  it("gives each member its rules, unless the member's own replace them", () => {
    expect(listFirewalls(read(text).policy!)).toMatchObject([
      { name: 'a', cluster: 'pair' },
      { name: 'b', cluster: 'pair' },
    ]);
    for (const dst of ['192.0.2.1', '192.0.2.2']) expect(openPorts(text, [22, 80], { dst }, 'a')).toEqual([22]);
    expect(openPorts(text, [22, 80], {}, 'a')).toEqual([]);
    expect(openPorts(text, [22, 80], { dst: '192.0.2.3' }, 'b')).toEqual([80]);
  });

  it('lets VRRP in from the other member alone', () => {
    const trace = tracerOf(text, 'a');
    const advert = (src, more = {}) => trace({ src, dst: '224.0.0.18', proto: 112, out: 'local', ...more }).verdict;
    expect([advert('192.0.2.3'), advert('192.0.2.4'), advert('192.0.2.3', { in: 'eth1' })]).toEqual([
      'pass',
      'drop',
      'drop',
    ]);
  });
});

it('follows summer time, and takes the days from the local calendar', () => {
  const when = '<Interval from_hour="0" from_minute="30" to_hour="8" to_minute="0" days_of_week="1"/>';
  const trace = tracerOf(fwb({ options: { glacis_time_zone: 'Europe/Berlin' }, policy: [{ when }] }));
  const expected = {
    '2027-01-03T23:29Z': 'drop',
    '2027-01-03T23:30Z': 'pass',
    '2027-01-04T06:59Z': 'pass',
    '2027-01-04T23:30Z': 'drop',
    '2027-07-04T22:30Z': 'pass',
    '2027-07-05T06:01Z': 'drop',
  };
  for (const [time, verdict] of Object.entries(expected))
    expect(trace({ dport: 80, time }).verdict, time).toBe(verdict);
});

it('understands common custom code', () => {
  const text = fwb({
    options: { accept_established: false },
    policy: [
      { srv: 'custom:-p tcp -m multiport --dports 1,3:4 ! --syn', options: { stateless: true } },
      { srv: 'custom:-m state --state RELATED', options: { stateless: true } },
    ],
  });
  expect(openPorts(text, [1, 2, 3])).toEqual([]);
  expect(openPorts(text, [1, 2, 3], { flags: 'ack' })).toEqual([1, 3]);
  expect(openPorts(text, [1, 2, 3], { state: 'related' })).toEqual([1, 2, 3]);
});

it('collects routes, kernel settings and the addresses that NAT needs', () => {
  const { host } = artifactOf(
    {
      options: { linux24_ip_forward: 1, linux24_rp_filter: 1, manage_virtual_addr: true },
      nat: [{ toSrc: '192.0.2.50' }, { dst: '192.0.2.1', toDst: '10.1.0.5' }],
      routes: [{ via: '192.0.2.253' }, { via: '192.0.2.254' }, { dst: '10.9.0.0/16', itf: 'eth1', metric: 5 }],
    },
    'nftables',
  );
  expect(host.kernel.map(({ key }) => key)).toEqual(['ipv4/conf/all/rp_filter', 'ipv4/ip_forward']);
  expect(host.addresses).toEqual([{ address: '192.0.2.50/32', device: 'eth0' }]);
  expect(host.routes).toMatchObject([
    { destination: '0.0.0.0/0', hops: [{ gateway: '192.0.2.253' }, { gateway: '192.0.2.254' }] },
    { destination: '10.9.0.0/16', metric: 5, hops: [{ device: 'eth1' }] },
  ]);
});

it.each([
  [
    'a loop of branches',
    { policy: [{ branch: 'x' }], branches: { x: [{ branch: 'y' }], y: [{ branch: 'x' }] } },
    /loop/,
  ],
  ['a MAC address as a destination', { policy: [{ dst: 'mac:02:00:00:00:00:01' }] }, /only as a source/],
  ['shell syntax in custom code', { policy: [{ srv: 'custom:-m foo $(reboot)' }] }, /no shell/],
  ['custom code that nftables lacks', { policy: [{ srv: 'custom:-m string --string x' }] }, /write it for nftables/],
  ['a negated translation', { nat: [{ toSrc: { not: '192.0.2.9' } }] }, /cannot be negated/],
  [
    'destination NAT by outbound interface',
    { nat: [{ out: 'eth0', toDst: '10.1.0.5' }] },
    /before the packet is routed/,
  ],
  ['a negated route', { routes: [{ dst: { not: '10.9.0.0/16' }, via: '192.0.2.9' }] }, /cannot be negated/],
])('refuses %s, by the name of the rule', (_, spec, cause) => {
  expect(messagesOf(fwb(spec))).toEqual([expect.stringMatching(cause)]);
  expect(messagesOf(fwb(spec))[0]).toMatch(/^policy.fwb:\d+.* rule 0/);
});

it('warns of an option that it ignores', () => {
  const text = fwb({ options: { configure_interfaces: true }, policy: [{ options: { novelty: 1 } }] });
  expect(messagesOf(text, { severity: 'warning' }).join()).toMatch(
    /configure_interfaces.*novelty|novelty.*configure_interfaces/,
  );
});

it.each([
  ['iptables', [22]],
  ['pf', []],
  ['ipf', []],
])('an outbound rule in a branch opens the firewall itself only where it did before: %s', (platform, open) => {
  const inner = [{ srv: 'tcp/22', dir: 'Outbound' }];
  const text = fwb({ platform, policy: [{ action: 'Branch', branch: 'inner' }], branches: { inner } });
  expect(openPorts(text, [22], { dst: '10.1.0.1' })).toEqual(open);
  expect(openPorts(text, [22], SENT)).toEqual([22]);
});

it.each([
  ['iptables', [53]],
  ['pf', []],
])('the firewall as a destination takes broadcasts only where it did before: %s', (platform, open) => {
  const text = fwb({ platform, policy: [{ dst: 'firewall', srv: 'tcp/53' }] });
  expect(openPorts(text, [53], { dst: '10.1.0.1' })).toEqual([53]);
  for (const dst of ['10.1.0.255', '255.255.255.255']) expect(openPorts(text, [53], { dst })).toEqual(open);
});
