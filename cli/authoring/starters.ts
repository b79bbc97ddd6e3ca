const HEAD = `# A Glacis policy. The first rule that accepts, denies or rejects a packet decides, and whatever
# no rule decides is dropped. Answers, loopback traffic and IPv6 neighbour discovery always pass.
# Rules apply to IPv4 and IPv6 alike.
glacis: 1
`;

const server = (name: string): string => `${HEAD}
addresses:
  # Who may log in. Narrow it to your own networks, such as [198.51.100.0/24, 2001:db8::/48].
  ssh-clients: [any-ipv4, any-ipv6]
  # A file or URL that the host reads by itself, and again whenever it changes:
  # blocklist: { table: blocklist.txt }

firewalls:
  ${name}:
    rules:
      # "firewall" is this host. A rule's name keeps its counters through edits.
      - { name: ssh, accept: ssh, from: ssh-clients, to: firewall }
      # - { name: blocklist, deny: any, from: blocklist }
      # Services have built-in names, or are written like tcp/8080 and udp/60000-61000.
      - { name: web, accept: [http, https], to: firewall }
      - { name: ping, accept: ping, to: firewall, limit: 20/second }
      - { name: dhcpv6, accept: udp/546, from: fe80::/10, to: firewall }
      - { name: outbound, accept: any, from: firewall }

# "glacis check" proves these over all packets, and a controller refuses a policy that fails one.
tests:
  - { name: SSH stays open, service: ssh, from: ssh-clients, to: firewall, expect: accept }
  - { name: databases stay closed, service: [mysql, postgresql, redis], from: not firewall, to: firewall, expect: deny }
`;

const gateway = (name: string): string => `${HEAD}
firewalls:
  ${name}:
    options:
      forwarding: true # Route between the interfaces.
    # Rules use the names on the left. "ip addr" shows this host's devices and addresses.
    interfaces:
      wan: { device: eth0, address: dynamic }
      lan: { device: eth1, address: 192.168.1.1/24 }
    rules:
      # "firewall" is this host. A rule's name keeps its counters through edits.
      - { name: spoofed, deny: any, in: wan, from: lan.network, log: { rate: 10/minute } }
      # Services have built-in names, or are written like tcp/8080 and udp/60000-61000.
      - { name: local services, accept: [ssh, dns, dhcp, ping], in: lan, to: firewall }
      - { name: dhcpv6, accept: udp/546, in: wan, from: fe80::/10, to: firewall }
      - { name: internet, accept: any, in: lan, out: wan }
      - { name: outbound, accept: any, from: firewall }
      # Rules see a destination as NAT has translated it. This goes with the "dnat" rule below:
      # - { name: web server, accept: https, in: wan, to: 192.168.1.10 }
    nat:
      # - { service: https, in: wan, dnat: 192.168.1.10 }
      - { name: masquerade, from: lan.network, out: wan, masquerade: true }

# "glacis check" proves these over all packets, and a controller refuses a policy that fails one.
tests:
  - { name: the LAN can log in, service: ssh, in: lan, from: lan.network, to: firewall, expect: accept }
  - { name: the internet cannot log in, service: ssh, in: wan, expect: deny }
`;

export const STARTERS = { server, gateway };
