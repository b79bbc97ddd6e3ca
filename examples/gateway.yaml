# yaml-language-server: $schema=../docs/policy.schema.json
# An office gateway with a DMZ and a network for guests.
glacis: 1

addresses:
  admins: 10.1.0.10-10.1.0.19
  databases: [10.1.0.50, 10.1.0.51]
  web-server: 10.2.0.10
  mail-server: 10.2.0.25
  inside: [lan.network, dmz.network, guests.network]

services:
  web: [http, https]

times:
  opening-hours: { days: mon-fri, hours: 07:00-20:00 }

firewalls:
  gateway:
    options:
      forwarding: true
      time-zone: Europe/Berlin
    interfaces:
      wan: { device: eth0, address: 203.0.113.2/28 }
      lan: { device: eth1, address: 10.1.0.1/24 }
      dmz: { device: eth2, address: 10.2.0.1/24 }
      guests: { device: eth3, address: 10.3.0.1/24 }
    routes:
      - { to: any, via: 203.0.113.1 }

    nat:
      - { name: publish web, service: web, in: [wan, lan, guests], to: wan.address, dnat: web-server }
      - { name: publish mail, service: smtp, in: wan, to: wan.address, dnat: mail-server }
      - { name: share the address, from: inside, out: wan, snat: wan.address }

    # These see a destination as NAT has translated it.
    rules:
      - { name: spoofed, deny: any, in: wan, from: inside, log: { rate: 10/minute } }
      - { name: administration, accept: ssh, in: lan, from: admins, to: [firewall, dmz.network] }
      - { name: local services, accept: [dns, dhcp, ping], in: [lan, guests], to: firewall }
      - { name: web server, accept: web, to: web-server }
      - { name: mail in, accept: smtp, to: mail-server }
      - { name: mail out, accept: smtp, in: dmz, from: mail-server, out: wan }
      - { name: mailboxes, accept: [imaps, submission], in: lan, to: mail-server }
      - { name: orders, accept: postgresql, in: dmz, from: web-server, to: databases }
      - { name: updates, accept: [web, dns, ntp], in: dmz, out: wan }
      - { name: staff, accept: not smtp, in: lan, out: wan }
      - { name: guests, accept: web, in: guests, out: wan, time: opening-hours }
      - { name: outbound, accept: any, from: firewall }
      - { name: quick refusal, reject: any, in: [lan, guests] }

tests:
  - { name: guests never reach the databases, in: guests, to: databases, expect: deny }
  - { name: the internet never reaches the LAN, in: wan, to: lan.network, expect: deny }
  - { name: admins always reach SSH, service: ssh, from: admins, to: firewall, expect: accept }
  - { name: the web site is up, service: https, in: wan, from: not private, to: 203.0.113.2, expect: accept }
