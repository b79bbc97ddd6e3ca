// What each target can hold of one kind: the most that it takes, and one more.
import type { Case } from './limits-cases.js';
import { ip, list } from './limits-site.js';

const INTERFACES = '{ eth0: 192.0.2.1/24, eth1: { address: 10.0.0.1/16, security-level: 100 } }';

/** `keys` are those of the firewall. */
function both(what: string, most: number, refusal: RegExp, keys: (count: number) => string) {
  return [most, most + 1].map((count): Case => ({
    name: `targets: ${count} ${what}`,
    files: () => ({ input: `glacis: 1\nfirewalls:\n  a: { interfaces: ${INTERFACES}, ${keys(count)} }\n` }),
    refusal: count > most ? refusal : undefined,
  }));
}

const nat = (target: string, rule: (count: number) => string) => (count: number) =>
  `target: ${target}, rules: [accept: any], nat: [{ ${rule(count)} }]`;
const ports = (count: number) => `service: tcp/1-${count}, in: eth0, to: 192.0.2.9, dnat: 10.0.0.9, dnat-port: 80`;
const pool = (count: number) => `service: http, in: eth0, to: 192.0.2.9, dnat: ${ip(1)}-${ip(count)}`;
const scattered = (count: number, first: number) => `[${list(count, (n) => ip(first + 2 * n))}]`;

export const TARGET_CASES: Case[] = [
  ...both('ports on ipfw', 64, /at most 64/, nat('ipfw', ports)),
  ...both('servers on ipfw', 16, /at most 16/, nat('ipfw', pool)),
  ...both(
    'instances on ipfw',
    1024,
    /at most 1024/,
    nat('ipfw', (count) => `in: eth0, to: ${ip(1)}-${ip(count)}, dnat: 10.0.0.9`),
  ),
  ...both('servers on ipfilter', 256, /at most 256/, nat('ipfilter', pool)),
  ...both(
    'mapped addresses on ipfilter',
    4096,
    /at most 4096/,
    nat('ipfilter', (count) => `in: eth0, to: ${ip(0)}-${ip(count - 1)}, dnat: 10.0.0.0/19`),
  ),
  ...both(
    'ports on PIX 6.3',
    256,
    /over 256/,
    nat('pix, version: "6.3"', (count) => `service: tcp/1-${count}, in: eth0, to: 192.0.2.9, dnat: 10.0.0.9`),
  ),
  ...both(
    'rules of 1,000 lines on IOS',
    199,
    /over 200000/,
    (count) =>
      `target: iosacl, rules: [${list(count + 1, (n) => `{ accept: tcp/${2 * n + 1}, in: eth0, from: ${scattered(n ? 1000 : 990, 2000 * n)} }`)}]`,
  ),
  ...both(
    'next hops on Linux',
    15,
    /at most 15/,
    (count) =>
      `rules: [accept: any], marking: { before-routing: [${list(count, (n) => `{ continue: tcp/${n + 1}, route: { via: 10.0.1.${n + 1} } }`)}] }`,
  ),
];
