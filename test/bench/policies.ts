/** Seeded policies for benchmarks. Each is the text of a `.fwb` file with one firewall, `gw`. */
import { formatIp, networkOf, parseCidr } from '../../compiler/model/ip.js';
import { fwb, type Objects, type RuleSpec } from '../support/fwb.js';
import { Random } from '../support/random.js';

/** Clients are behind eth0, and servers behind eth1. */
export const BENCH_INTERFACES = { eth0: '10.255.255.1/8', eth1: '100.255.255.1/8' };
const WELL_KNOWN = [21, 22, 23, 25, 53, 80, 110, 123, 161, 389, 443, 445, 514, 993, 1521, 3306, 3389, 5432, 8080];

export function gatewayPolicy(rules: RuleSpec[]): string {
  return fwb({ interfaces: BENCH_INTERFACES, policy: rules });
}

/** Hosts, networks, ranges and groups on both sides, up to three services a rule, some "any" and a few negations. */
export function campusRules(count: number, seed = 1): RuleSpec[] {
  const random = new Random(seed);
  const place = (site: number): string => {
    const [building, floor, kind] = [random.int(0, 63), random.int(0, 255), random.next()];
    const network = `${site}.${building}.${floor}`;
    if (kind < 0.55) return `${network}.${random.int(1, 254)}`;
    if (kind < 0.92) return `${network}.0/24`;
    if (kind < 0.97) return `${network}.${random.int(1, 98)}-${network}.${random.int(100, 254)}`;
    return `${site}.${building}.0.0/16`;
  };
  const side = (site: number): Objects[] => {
    const places = Array.from({ length: (count >> 1) + 10 }, () => place(site));
    return [
      ...places,
      ...Array.from({ length: places.length >> 2 }, () => [
        ...new Set(random.several(2, 8, () => random.pick(places))),
      ]),
    ];
  };
  const [clients, servers] = [side(10), side(100)];
  const high = (): number => random.int(1024, 59999);
  const services = [
    ...WELL_KNOWN,
    ...Array.from({ length: 150 }, high),
    ...Array.from({ length: 30 }, high).map((first) => `${first}-${first + random.int(5, 500)}`),
  ].map((ports) => `${random.next() < 0.8 ? 'tcp' : 'udp'}/${ports}`);

  return Array.from({ length: count }, () => {
    const shape = random.next();
    const src = [random.pick(clients)];
    return {
      src: shape < 0.08 ? 'any' : shape > 0.99 ? { not: src } : src,
      dst: shape >= 0.08 && shape < 0.12 ? 'any' : [random.pick(servers)],
      srv: shape >= 0.12 && shape < 0.17 ? 'any' : [...new Set(random.several(1, 3, () => random.pick(services)))],
      action: random.next() < 0.15 ? 'Deny' : 'Accept',
      options: { stateless: false },
    };
  });
}

/** Packets from all over the policy: most are aimed at one rule, and some have one field from another rule. */
export function campusPackets(rules: RuleSpec[], count: number) {
  const random = new Random(1);
  const oneOf = (field, otherwise: string): string =>
    field === 'any' || field.not ? otherwise : random.pick([field].flat(Infinity));
  const address = (text: string): string => {
    const ends = text.split('-').map((end) => networkOf(parseCidr(end)!));
    return formatIp(BigInt(random.int(Number(ends[0][0]), Number(ends.at(-1)![1]))), 4);
  };
  return Array.from({ length: count }, () => {
    const aim = random.pick(rules);
    const field = (name) => (random.next() < 0.15 ? random.pick(rules) : aim)[name];
    const [proto, ports] = oneOf(field('srv'), 'tcp/1-65535').split('/');
    const [first, last = first] = ports.split('-').map(Number);
    const [src, dst] = [oneOf(field('src'), '10.0.0.0/10'), oneOf(field('dst'), '100.0.0.0/10')].map(address);
    return { in: 'eth0', src, dst, proto, sport: random.int(1024, 65535), dport: random.int(first, last) };
  });
}

export function campusPolicy(count: number, seed = 1): string {
  return gatewayPolicy(campusRules(count, seed));
}

/** The shares of rules that leave each field open, after ClassBench's access lists, firewalls and IP chains. */
const STYLES = {
  acl: { source: 0.01, destination: 0.02, sourcePort: 1, port: 0.3, protocol: 0.08, shortest: 23 },
  fw: { source: 0.5, destination: 0.3, sourcePort: 0.75, port: 0.3, protocol: 0.02, shortest: 21 },
  ipc: { source: 0.08, destination: 0.06, sourcePort: 0.82, port: 0.55, protocol: 0.33, shortest: 16 },
};
export type Style = keyof typeof STYLES;
export const STYLE_NAMES = Object.keys(STYLES) as Style[];

/** Nested prefixes and open fields, the specific rules first. In the style `fw`, most rules cross thousands of others. */
export function overlappingRules(style: Style, count: number, seed = 1): RuleSpec[] {
  const random = new Random(seed);
  const shares = STYLES[style];
  const sites = Array.from({ length: 40 }, () => random.int(11 << 8, 223 << 8) * 65536);
  const prefix = (open: boolean): [string, number] => {
    if (open) return ['any', 0];
    const length =
      random.next() < 0.4 ? 32 : random.next() < 0.01 ? random.int(8, 16) : random.int(shares.shortest, 31);
    const size = 2 ** (32 - length);
    const first = Math.floor((random.pick(sites) + random.int(0, 65535)) / size) * size;
    return [`${[24, 16, 8, 0].map((shift) => (first >>> shift) & 255).join('.')}/${length}`, length];
  };
  const ports = (open: number): string =>
    random.next() < open ? '0-65535' : random.next() < 0.15 ? '1024-65535' : String(random.pick(WELL_KNOWN));

  const ranked = Array.from({ length: count }, () => {
    const which = random.next();
    const [src, sourceLength] = prefix(which < shares.source);
    const [dst, destinationLength] = prefix(which > 1 - shares.destination);
    const transport = `${random.next() < 0.65 ? 'tcp' : 'udp'}/${ports(shares.sourcePort)}>${ports(shares.port)}`;
    const srv =
      random.next() < shares.protocol ? 'any' : random.next() < 0.05 ? random.pick(['ip/1', 'ip/47']) : transport;
    const rule = { src, dst, srv, action: random.next() < 1 / 3 ? 'Deny' : 'Accept', options: { stateless: false } };
    return { rule, detail: sourceLength + destinationLength + (srv === 'any' ? 0 : 8) + random.int(0, 16) };
  });
  return ranked.sort((one, other) => other.detail - one.detail).map(({ rule }) => rule);
}

export function overlappingPolicy(style: Style, count: number, seed = 1): string {
  return gatewayPolicy(overlappingRules(style, count, seed));
}
