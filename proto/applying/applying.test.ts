import { expect, test } from 'vitest';
import { addressesOn, parseIfconfig, parseIpAddresses } from './interfaces.js';
import { bsdChanges, isShown, linuxChanges } from './network-changes.js';
import { checkSelfContained } from './pf.js';

const brief = (all) => all.map(({ label, address, network }) => `${label} ${address} ${network}`);

test('ifconfig of FreeBSD, OpenBSD and NetBSD', () => {
  const text = `em0: flags=8843<UP,BROADCAST,RUNNING,SIMPLEX,MULTICAST> metric 0 mtu 1500
\tdescription: inet 9.9.9.9
\tether 02:00:00:00:00:01
\tinet 192.0.2.1 netmask 0xffffff00 broadcast 192.0.2.255
\tinet 192.0.2.7 netmask 0xffffffff broadcast 192.0.2.7 vhid 1
\tinet6 fe80::1%em0 prefixlen 64 scopeid 0x1
\tinet6 2001:db8::2 prefixlen 64 duplicated
gif0: flags=8051<UP,POINTOPOINT,RUNNING,MULTICAST> mtu 1280
\ttunnel inet 192.0.2.1 --> 198.51.100.1
\ttunnel: inet 192.0.2.1 --> 198.51.100.1 ttl 64 nodf
\tinet 10.8.0.2 --> 10.8.0.1 netmask 0xffffffff
\tinet6 fe80::2%gif0 -->  prefixlen 64 scopeid 0x5
em0.10: flags=0x8843<UP,BROADCAST,RUNNING,SIMPLEX,MULTICAST> mtu 1500
\tinet 10.1.0.1/22 broadcast 10.1.3.255 flags 0x0
\tinet alias 10.2.0.1/16 broadcast 10.2.255.255 flags 0x0
\tinet6 fe80::3%em0.10/64 flags 0x0 scopeid 0x2
`;
  expect(brief(parseIfconfig(text))).toEqual([
    'em0 192.0.2.1 192.0.2.1/24',
    'em0 192.0.2.7 192.0.2.7/32',
    'em0 fe80::1 fe80::1/64',
    'gif0 10.8.0.2 10.8.0.1/32',
    'gif0 fe80::2 fe80::2/64',
    'em0.10 10.1.0.1 10.1.0.1/22',
    'em0.10 10.2.0.1 10.2.0.1/16',
    'em0.10 fe80::3 fe80::3/64',
  ]);
  expect([addressesOn(parseIfconfig(text), 'em0').length, addressesOn(parseIfconfig(text), 'em*').length]).toEqual([
    3, 6,
  ]);
});

test('ip -o address', () => {
  const text = String.raw`2: eth0    inet 192.0.2.1/24 brd 192.0.2.255 scope global dynamic eth0\       valid_lft 9sec
2: eth0    inet 192.0.2.2/24 scope global secondary eth0:1\       valid_lft forever
2: eth0    inet6 2001:db8::1/64 scope global \       valid_lft forever
2: eth0    inet6 2001:db8::2/64 scope global dadfailed tentative \       valid_lft forever
3: ppp0    inet 10.0.0.2 peer 10.0.0.1/32 scope global ppp0\       valid_lft forever`;
  expect(brief(parseIpAddresses(text))).toEqual([
    'eth0 192.0.2.1 192.0.2.1/24',
    'eth0:1 192.0.2.2 192.0.2.2/24',
    'eth0 2001:db8::1 2001:db8::1/64',
    'ppp0 10.0.0.2 10.0.0.1/32',
  ]);
});

const host = (more) => ({ addresses: [], routes: [], markRoutes: [], ...more });
const route = (...hops) => host({ routes: [{ destination: '10.0.0.0/8', hops, metric: 0 }] });

test.each([linuxChanges, bsdChanges])('no text of a policy becomes shell in %o', (changes) => {
  expect(() => changes(host({ addresses: [{ address: '10.0.0.1/32', device: 'a|b' }] }))).toThrow('interface name');
  expect(() => changes(host({ addresses: [{ address: '10.0.0.1/32 *', device: 'a' }] }))).toThrow('length');
  expect(() => changes(route({ gateway: '$(id)', device: '' }))).toThrow('address');
});

test('a BSD route has one gateway, and is known by its destination too', () => {
  const hop = { gateway: '192.0.2.9', device: '' };
  expect(() => bsdChanges(route(hop, hop))).toThrow('exactly one gateway');
  const [change] = bsdChanges(route(hop));
  const shown = (destination, gateway) => isShown(change, `destination: ${destination}\n    gateway: ${gateway}\n`);
  expect([shown('10.0.0.0', '192.0.2.9'), shown('default', '192.0.2.9'), shown('10.0.0.0', '192.0.2.99')]).toEqual([
    true,
    false,
    false,
  ]);
});

const pfFile = (content) => ({ target: 'pf', files: [{ name: 'pf.conf', content }] });

test.each([
  'include "/etc/master.passwd"',
  'table <t> file "/etc/master.passwd"',
  'load anchor a from "/etc/a"',
  'inc\\\nlude "/etc/a"',
  'a = "include"\n$a "/etc/a"',
])('a pf ruleset may not read files: %j', (text) => {
  expect(() => checkSelfContained(pfFile(`pass\n${text}\n`))).toThrow('reads other files');
  expect(() => checkSelfContained(pfFile('# include it\'s file\npass to <file> label "include"\n'))).not.toThrow();
});
