/** Seeded policies for benchmarks. Each is the text of a `.fwb` file with one firewall, `gw`. */
import { fwb, type Objects, type RuleSpec } from '../support/fwb.js';

/** Clients are behind eth0, and servers behind eth1. */
export const BENCH_INTERFACES = { eth0: '10.255.255.1/8', eth1: '100.255.255.1/8' };
const WELL_KNOWN = [21, 22, 23, 25, 53, 80, 110, 123, 161, 389, 443, 445, 514, 993, 1521, 3306, 3389, 5432, 8080];

class Dice {
  constructor(private state: number) {}

  /** From 0 up to 1. */
  roll(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + Math.floor(this.roll() * (high - low + 1));
  }

  pick<T>(list: readonly T[]): T {
    return list[this.between(0, list.length - 1)];
  }

  several<T>(list: readonly T[], fewest: number, most: number): T[] {
    return [...new Set(Array.from({ length: this.between(fewest, most) }, () => this.pick(list)))];
  }
}

export function gatewayPolicy(rules: RuleSpec[]): string {
  return fwb({ interfaces: BENCH_INTERFACES, policy: rules });
}

/** Hosts, networks, ranges and groups on both sides, up to three services a rule, some "any" and a few negations. */
export function campusRules(count: number, seed = 1): RuleSpec[] {
  const dice = new Dice(seed);
  const place = (site: number): string => {
    const [building, floor, kind] = [dice.between(0, 63), dice.between(0, 255), dice.roll()];
    const network = `${site}.${building}.${floor}`;
    if (kind < 0.55) return `${network}.${dice.between(1, 254)}`;
    if (kind < 0.92) return `${network}.0/24`;
    if (kind < 0.97) return `${network}.${dice.between(1, 98)}-${network}.${dice.between(100, 254)}`;
    return `${site}.${building}.0.0/16`;
  };
  const side = (site: number): Objects[] => {
    const places = Array.from({ length: (count >> 1) + 10 }, () => place(site));
    return [...places, ...Array.from({ length: places.length >> 2 }, () => dice.several(places, 2, 8))];
  };
  const [clients, servers] = [side(10), side(100)];
  const high = (): number => dice.between(1024, 59999);
  const services = [
    ...WELL_KNOWN,
    ...Array.from({ length: 150 }, high),
    ...Array.from({ length: 30 }, high).map((first) => `${first}-${first + dice.between(5, 500)}`),
  ].map((ports) => `${dice.roll() < 0.8 ? 'tcp' : 'udp'}/${ports}`);

  return Array.from({ length: count }, () => {
    const shape = dice.roll();
    const src = [dice.pick(clients)];
    return {
      src: shape < 0.08 ? 'any' : shape > 0.99 ? { not: src } : src,
      dst: shape >= 0.08 && shape < 0.12 ? 'any' : [dice.pick(servers)],
      srv: shape >= 0.12 && shape < 0.17 ? 'any' : dice.several(services, 1, 3),
      action: dice.roll() < 0.15 ? 'Deny' : 'Accept',
      options: { stateless: false },
    };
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
  const dice = new Dice(seed);
  const shares = STYLES[style];
  const sites = Array.from({ length: 40 }, () => dice.between(11 << 8, 223 << 8) * 65536);
  const prefix = (open: boolean): [string, number] => {
    if (open) return ['any', 0];
    const length =
      dice.roll() < 0.4 ? 32 : dice.roll() < 0.01 ? dice.between(8, 16) : dice.between(shares.shortest, 31);
    const size = 2 ** (32 - length);
    const first = Math.floor((dice.pick(sites) + dice.between(0, 65535)) / size) * size;
    return [`${[24, 16, 8, 0].map((shift) => (first >>> shift) & 255).join('.')}/${length}`, length];
  };
  const ports = (open: number): string =>
    dice.roll() < open ? '0-65535' : dice.roll() < 0.15 ? '1024-65535' : String(dice.pick(WELL_KNOWN));

  const ranked = Array.from({ length: count }, () => {
    const which = dice.roll();
    const [src, sourceLength] = prefix(which < shares.source);
    const [dst, destinationLength] = prefix(which > 1 - shares.destination);
    const transport = `${dice.roll() < 0.65 ? 'tcp' : 'udp'}/${ports(shares.sourcePort)}>${ports(shares.port)}`;
    const srv = dice.roll() < shares.protocol ? 'any' : dice.roll() < 0.05 ? dice.pick(['ip/1', 'ip/47']) : transport;
    const rule = { src, dst, srv, action: dice.roll() < 1 / 3 ? 'Deny' : 'Accept', options: { stateless: false } };
    return { rule, detail: sourceLength + destinationLength + (srv === 'any' ? 0 : 8) + dice.between(0, 16) };
  });
  return ranked.sort((one, other) => other.detail - one.detail).map(({ rule }) => rule);
}

export function overlappingPolicy(style: Style, count: number, seed = 1): string {
  return gatewayPolicy(overlappingRules(style, count, seed));
}
