import { cable, Namespace } from './namespace.js';

export const FIREWALLS = ['office', 'edge', 'shop'] as const;
export const HOSTS = [...FIREWALLS, 'laptop', 'visitor', 'internet', 'controller'] as const;
export type HostName = (typeof HOSTS)[number];
export type Hosts = Record<HostName, Namespace>;

/** These match examples/company.yaml, but for the office's WAN addresses, which the policy does not know. */
export const ADDRESS = {
  controller: '192.0.2.10',
  gitServer: '192.0.2.1',
  officeWan: '198.51.100.23',
  officeNewWan: '198.51.100.99',
  officeLan: '192.168.10.1',
  laptop: '192.168.10.20',
  visitor: '198.51.100.200',
  edgeWan: '203.0.113.2',
  shop: '10.20.0.10',
} as const;

const OFFICE_PROVIDER = '198.51.100.1';

export const MAP = `
                             controller
                             192.0.2.10
                                 │
   laptop ─────── [office] ── internet ── [edge] ─────── [shop]
   192.168.10.20  dynamic WAN    │        203.0.113.2    10.20.0.10
                              visitor
                           198.51.100.200         [ ] is a firewall
`;

export async function createHosts(): Promise<Hosts> {
  return Object.fromEntries(await Promise.all(HOSTS.map(async (name) => [name, await Namespace.create()]))) as Hosts;
}

export async function wire({ office, edge, shop, laptop, visitor, internet, controller }: Hosts): Promise<void> {
  await Promise.all([
    cable([internet, 'controller', `${ADDRESS.gitServer}/24`], [controller, 'eth0', `${ADDRESS.controller}/24`]),
    cable([internet, 'office', `${OFFICE_PROVIDER}/25`], [office, 'eth0', `${ADDRESS.officeWan}/25`]),
    cable([internet, 'visitor', '198.51.100.129/25'], [visitor, 'eth0', `${ADDRESS.visitor}/25`]),
    cable([internet, 'edge', '203.0.113.1/28'], [edge, 'eth0', `${ADDRESS.edgeWan}/28`]),
    cable([office, 'eth1', `${ADDRESS.officeLan}/24`], [laptop, 'eth0', `${ADDRESS.laptop}/24`]),
    cable([edge, 'eth1', '10.20.0.1/24'], [shop, 'eth0', `${ADDRESS.shop}/24`]),
  ]);
  const gateways: [Namespace, string][] = [
    [controller, ADDRESS.gitServer],
    [office, OFFICE_PROVIDER],
    [visitor, '198.51.100.129'],
    [edge, '203.0.113.1'],
    [laptop, ADDRESS.officeLan],
    [shop, '10.20.0.1'],
  ];
  await Promise.all(gateways.map(([host, gateway]) => host.ip(`route add default via ${gateway}`)));
  // The firewalls forward once their policy says so.
  await internet.sysctl('ipv4/ip_forward', '1');
}

/** What a DHCP client does when its provider hands it another address. */
export function renewOfficeLease(office: Namespace): Promise<void> {
  return office.ip(
    `address del ${ADDRESS.officeWan}/25 dev eth0`,
    `address add ${ADDRESS.officeNewWan}/25 dev eth0`,
    `route replace default via ${OFFICE_PROVIDER}`,
  );
}
