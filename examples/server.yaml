# yaml-language-server: $schema=../docs/policy.schema.json
# A web server that filters for itself.
glacis: 1

addresses:
  admins: [198.51.100.0/27, 2001:db8:ad::/48]
  monitoring: 192.0.2.40
  blocklist: { table: blocklist.txt }

services:
  web: [http, https, quic]
  metrics: tcp/9100

firewalls:
  web:
    rules:
      # It comes before the blocklist, so that no feed can lock the admins out.
      - { name: ssh, accept: ssh, from: admins, to: firewall }
      - { name: blocklist, deny: any, from: blocklist }
      - { name: web, accept: web, to: firewall }
      - { name: metrics, accept: metrics, from: monitoring, to: firewall }
      - { name: ping, accept: ping, to: firewall, limit: 20/second }
      - { name: outbound, accept: [web, dns, ntp, submission], from: firewall }
      - { name: other outbound, reject: any, from: firewall, log: { rate: 10/minute } }

tests:
  - { name: admins always reach SSH, service: ssh, from: admins, to: firewall, expect: accept }
  - { name: nobody else does, service: ssh, from: not admins, to: firewall, expect: deny }
