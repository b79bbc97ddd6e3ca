# yaml-language-server: $schema=../../docs/policy.schema.json
# What holds for every firewall of the company.
glacis: 1

addresses:
  data-centre: 10.0.0.0/16
  admins: 10.0.9.0/24
  databases: 10.0.5.0/24
  controller: 192.0.2.10
  vpn-hub: 192.0.2.20
  blocklist: { table: blocklist.txt }

services:
  glacis: tcp/7443
  wireguard: udp/51820

templates:
  company:
    applies-to: all
    before:
      - { name: controller, accept: glacis, from: firewall, to: controller }
      - { name: vpn, accept: wireguard, from: firewall, to: vpn-hub }
      - { name: administration, accept: ssh, in: vpn, from: admins, to: firewall }
      - { name: blocklist, deny: any, out: wan, to: blocklist }
    after:
      - { name: updates, accept: [https, dns, ntp], from: firewall }
      - { name: everything else, deny: any, log: { rate: 10/minute } }

tests:
  - { name: admins always reach SSH on every firewall, from: admins, to: firewall, service: ssh, expect: accept }
  - { name: agents always reach the controller, from: firewall, to: controller, service: glacis, expect: accept }
