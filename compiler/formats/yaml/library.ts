/**
 * The built-in names, from IANA's registries of ports, protocols, ICMP types and special-purpose addresses. A policy's
 * own definition of a name wins, so adding one here breaks nothing. Changing one would: never do that.
 */
import type { Category } from '../../model/objects.js';

const both = (port: number): string => `tcp/${port} udp/${port}`;

// prettier-ignore
const SERVICES = {
  ftp: 'tcp/21', ssh: 'tcp/22', telnet: 'tcp/23', smtp: 'tcp/25', whois: 'tcp/43', tacacs: 'tcp/49', dns: both(53),
  dhcp: 'udp/67-68', tftp: 'udp/69', http: 'tcp/80', kerberos: both(88), pop3: 'tcp/110', rpcbind: both(111),
  ident: 'tcp/113', ntp: 'udp/123', netbios: 'udp/137-138 tcp/139', imap: 'tcp/143', snmp: 'udp/161',
  'snmp-trap': 'udp/162', bgp: 'tcp/179', ldap: 'tcp/389', https: 'tcp/443', quic: 'udp/443', smb: 'tcp/445',
  submissions: 'tcp/465', ike: 'udp/500 udp/4500', syslog: 'udp/514', dhcpv6: 'udp/546-547', rtsp: 'tcp/554',
  submission: 'tcp/587', ipp: 'tcp/631', ldaps: 'tcp/636', 'dns-over-tls': 'tcp/853', rsync: 'tcp/873',
  imaps: 'tcp/993', pop3s: 'tcp/995', socks: 'tcp/1080', openvpn: both(1194), mssql: 'tcp/1433', l2tp: 'udp/1701',
  mqtt: 'tcp/1883', radius: 'udp/1812-1813', nfs: both(2049), etcd: 'tcp/2379-2380', iscsi: 'tcp/3260',
  mysql: 'tcp/3306', rdp: both(3389), stun: both(3478), bfd: 'udp/3784-3785', vxlan: 'udp/4789', sip: both(5060),
  sips: 'tcp/5061', xmpp: 'tcp/5222', mdns: 'udp/5353', postgresql: 'tcp/5432', amqp: 'tcp/5672', vnc: 'tcp/5900',
  geneve: 'udp/6081', redis: 'tcp/6379', 'syslog-tls': 'tcp/6514', 'http-alt': 'tcp/8080', mqtts: 'tcp/8883',
  git: 'tcp/9418', memcached: both(11211), mongodb: 'tcp/27017',
  ping: 'icmp/8 icmpv6/128',
  igmp: 'ip/2', gre: 'ip/47', esp: 'ip/50', ah: 'ip/51', ospf: 'ip/89', pim: 'ip/103', vrrp: 'ip/112', sctp: 'ip/132',
};

const RFC_1918 = '10.0.0.0/8 172.16.0.0/12 192.168.0.0/16';
const ADDRESSES = {
  'any-ipv4': '0.0.0.0/0',
  'any-ipv6': '::/0',
  rfc1918: RFC_1918,
  private: `${RFC_1918} fc00::/7`,
  cgnat: '100.64.0.0/10',
  loopback: '127.0.0.0/8 ::1',
  'link-local': '169.254.0.0/16 fe80::/10',
  multicast: '224.0.0.0/4 ff00::/8',
  broadcast: '255.255.255.255',
  documentation: '192.0.2.0/24 198.51.100.0/24 203.0.113.0/24 2001:db8::/32 3fff::/20',
  benchmarking: '198.18.0.0/15 2001:2::/48',
  reserved: '0.0.0.0/8 240.0.0.0/4',
};

const table = (values: Record<string, string>): ReadonlyMap<string, string[]> =>
  new Map(Object.entries(values).map(([name, literals]) => [name, literals.split(' ')]));

export const LIBRARY: Record<Category, ReadonlyMap<string, string[]>> = {
  address: table(ADDRESSES),
  service: table(SERVICES),
  time: new Map(),
};

// prettier-ignore
export const ICMP_TYPES = {
  4: new Map(Object.entries({
    'echo-reply': 0, 'destination-unreachable': 3, 'source-quench': 4, redirect: 5, 'echo-request': 8,
    'router-advertisement': 9, 'router-solicitation': 10, 'time-exceeded': 11, 'parameter-problem': 12,
    'timestamp-request': 13, 'timestamp-reply': 14,
  })),
  6: new Map(Object.entries({
    'destination-unreachable': 1, 'packet-too-big': 2, 'time-exceeded': 3, 'parameter-problem': 4, 'echo-request': 128,
    'echo-reply': 129, 'router-solicitation': 133, 'router-advertisement': 134, 'neighbour-solicitation': 135,
    'neighbour-advertisement': 136, redirect: 137,
  })),
};
