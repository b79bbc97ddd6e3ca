# yaml-language-server: $schema=../../docs/policy.schema.json
# A fleet of branch offices: one template, and a list of their differences.
glacis: 1
include: company.yaml

templates:
  branch:
    labels: { role: branch }
    options: { forwarding: true }
    interfaces:
      wan: { device: eth0, address: dynamic }
      lan: { device: eth1 }
      guests: { device: eth2, address: 192.168.100.1/24 }
      vpn: { device: wg0, address: dynamic }
    routes:
      - { to: data-centre, out: vpn }
    nat:
      - { name: masquerade, out: wan, masquerade: true }
    # A branch's own rules come before these.
    rules:
      - { name: local services, accept: [dns, dhcp, ping], in: [lan, guests], to: firewall }
      - { name: business, accept: [https, ldaps, kerberos], in: lan, from: lan.network, to: data-centre }
      - { name: staff, accept: any, in: lan, out: wan }
      - { name: guests, accept: [http, https], in: guests, out: wan }

firewalls:
  amsterdam: { extends: branch, labels: { wave: canary }, interfaces: { lan: 10.20.1.1/24 } }
  lisbon: { extends: branch, interfaces: { lan: 10.20.2.1/24 } }
  oslo: { extends: branch, interfaces: { lan: 10.20.3.1/24, wan: { device: ppp0 } } }
  warsaw:
    extends: branch
    interfaces: { lan: 10.20.4.1/24 }
    rules:
      - { name: label printer, accept: ipp, in: vpn, from: data-centre, to: 10.20.4.30 }
      - { name: tills, accept: postgresql, in: lan, from: 10.20.4.64/28, to: databases }

tests:
  - { name: guests never reach the databases, firewalls: { role: branch }, in: guests, to: databases, expect: deny }
  - { name: staff reach the intranet, from: lan.network, to: data-centre, service: https, expect: accept }
