# yaml-language-server: $schema=../docs/policy.schema.json
# The policy of "glacis demo": an office router, a data centre's gateway and a web server.
glacis: 1

addresses:
  Controller: 192.0.2.10
  Git server: 192.0.2.1
  Shop server: 10.20.0.10
  Office: 192.168.10.0/24
  Servers: 10.20.0.0/24
  Blocklist: { table: blocklist.txt } # Read on the firewall, whenever it changes.

services:
  glacis: tcp/7443
  shop: tcp/8080
  everyday: [http, https, dns, ntp, ping]

templates:
  company:
    applies-to: all
    before:
      - { name: The agent reaches its controller, accept: glacis, from: firewall, to: Controller }
    after:
      - { name: Everything else, deny: any, log: { rate: 10/minute } }
  router:
    options: { forwarding: { ipv4: true } }
    interfaces: { wan: { device: eth0 }, lan: { device: eth1 } }
    before:
      - { name: Inside addresses never come from outside, deny: any, in: wan, from: lan.network }
    nat:
      - { name: The inside shares the WAN address, from: lan.network, out: wan, masquerade: true }

firewalls:
  office:
    extends: router
    labels: { site: office }
    interfaces: { wan: dynamic, lan: 192.168.10.1/24 }
    rules:
      - { name: Administration from the office, accept: [ssh, ping], from: Office, to: lan.address }
      - { name: VPN on the WAN address, accept: openvpn, to: wan.address }
      - { name: Nothing else reaches the router, deny: any, to: firewall }
      - { name: Staff use the web, accept: everyday, from: Office }
      - { name: Staff use Git over SSH, accept: ssh, from: Office, to: Git server, disabled: true }
      - { name: Staff get a quick refusal, reject: any, from: Office }

  edge:
    extends: router
    labels: { site: data-centre }
    interfaces: { wan: 203.0.113.2/28, lan: 10.20.0.1/24 }
    nat:
      - { name: The shop is published, service: http, to: wan.address, dnat: Shop server, dnat-port: 8080 }
    rules:
      - { name: Listed addresses get nothing, deny: any, in: wan, from: Blocklist }
      - { name: Servers reach the controller, accept: glacis, from: Servers, to: Controller }
      - { name: Traffic for the bill, count: shop, to: Shop server, counter: shop_traffic, replies: true }
      - { name: Anyone may visit the shop, accept: shop, to: Shop server }
      - { name: Servers fetch updates, accept: everyday, from: Servers, to: not private }

  shop:
    labels: { site: data-centre }
    interfaces: { eth0: 10.20.0.10/24 }
    rules:
      - { name: The shop application, accept: shop, to: firewall }
      - { name: Administration from the servers, accept: [ssh, ping], from: Servers, to: firewall }
      - { name: Updates, accept: everyday, from: firewall }

tests:
  - { name: Agents always reach the controller, from: firewall, to: Controller, service: glacis, expect: accept }
  - { name: The internet never reaches SSH, firewalls: [office, edge], in: wan, service: ssh, expect: deny }
