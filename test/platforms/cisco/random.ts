/** The shared random policies, moved to Cisco devices. */
import type { FirewallSpec, NatSpec } from '../../support/fwb.js';
import { HOST } from '../../support/random-policy.js';
import { Random } from '../../support/random.js';
import { compileRandom, disagreements, type RandomOptions } from '../support/agreement.js';
import { applianceReader } from './appliance.js';

const BEHIND_PPP = ['100.64.0.0/24', '2001:db8:64::/64'];

const swap = (spec: FirewallSpec, replace: (text: string) => unknown): FirewallSpec =>
  JSON.parse(JSON.stringify(spec), (_, value) => (typeof value === 'string' ? replace(value) : value));

/** Run-time tables and networks would only be refused. Mostly `ppp0` gets a fixed address too. */
function fixed(spec: FirewallSpec, random: Random, ipv6 = spec.ipv6): FirewallSpec {
  const stands = {
    'table:first.txt': '10.1.0.16/28',
    'table:second.txt': '203.0.113.0/25',
    'networks:ppp0': '100.64.0.0/24',
  };
  const addresses = (name) => (ipv6 ? HOST[name] : HOST[name][0]);
  const interfaces = Object.fromEntries(Object.keys(HOST).map((name) => [name, addresses(name)]));
  return {
    ...swap(spec, (text) => stands[text] ?? text),
    ipv6,
    interfaces: { ...interfaces, ...(random.chance(0.35) && { ppp0: 'dynamic' }) },
  };
}

/** A third of the firewalls stay Linux ones, as when a policy is moved over. */
export function onRouter(seed: number): RandomOptions {
  const random = new Random(seed + 77);
  return {
    refusals: /cannot|has no|dynamic|no access list|keeps no state/,
    circumstances: seed % 5 === 0,
    adapt(written) {
      const spec = fixed(written, random);
      const mirrored = (rule) => ({
        ...rule,
        options: { ...rule.options, iosacl_add_mirror_rule: !rule.branch && !rule.tag && random.chance(0.2) },
      });
      const native = {
        platform: 'iosacl',
        version: random.pick(['12.3', '12.4', '15.2']),
        policy: spec.policy!.map(mirrored),
      };
      return {
        ...spec,
        ...(seed % 3 > 0 && native),
        nat: [],
        natBranches: {},
        routes: [
          { dst: BEHIND_PPP[0], itf: 'ppp0' },
          { dst: BEHIND_PPP[1], via: '2001:db8:64::9', itf: 'ppp0' },
        ],
      };
    },
  };
}

/** Rules of the kinds that appliances can translate, which overlap often. */
function usualNat(random: Random): NatSpec[] {
  const maybe = <T>(chance: number, choices: T[]) => (random.chance(chance) ? random.pick(choices) : undefined);
  const inside = ['10.1.0.0/24', '10.1.0.0/24', '10.1.0.16/28', '10.1.0.10', '10.2.0.0/24', '10.2.0.10', '10.0.0.0/8'];
  const far = ['198.51.100.0/25', '203.0.113.9', '10.2.0.0/24', '10.1.0.0/24'];
  const services = ['tcp/80', 'tcp/22', 'udp/53', 'tcp/1000-1003'];
  const servers = ['10.1.0.10', '10.1.0.20', '10.2.0.10'];
  const from = () => ({ src: maybe(0.9, inside), dst: maybe(0.3, far), srv: maybe(0.15, services) });
  const to = () => ({
    src: maybe(0.2, far),
    dst: random.pick(['192.0.2.50', '192.0.2.60', 'eth0', 'ppp0']),
    in: maybe(0.5, ['eth0', 'ppp0']),
  });
  return random.several(2, 7, () =>
    random.pick<NatSpec>([
      { ...from(), toSrc: random.pick(['eth0', 'firewall', 'eth2', 'ppp0']) },
      {
        ...from(),
        toSrc: random.pick(['192.0.2.70', '192.0.2.71', '192.0.2.80-192.0.2.90']),
        out: maybe(0.5, ['eth0', 'eth2']),
      },
      { ...from(), src: random.pick(inside) },
      { ...to(), srv: random.pick(services), toDst: random.pick(servers) },
      { ...to(), srv: 'tcp/443', toSrv: 'tcp/80', toDst: random.pick(servers) },
      { ...to(), toDst: random.pick(servers) },
      random.pick([
        { src: '10.2.0.0/24', toSrc: '172.16.2.0/24' },
        { dst: '172.16.2.0/24', toDst: '10.2.0.0/24' },
        to(),
      ]),
    ]),
  );
}

const RELEASES = ['6.2', '6.3', '7.2', '8.2', '8.3', '9.8', '2.3', '4.0'];

function onAppliance(seed: number): RandomOptions {
  const random = new Random(seed + 78);
  const version = RELEASES[seed % RELEASES.length];
  const isNatTest = Math.floor(seed / RELEASES.length) % 3 > 0;
  return {
    refusals:
      /cannot|has no|no access list|before 8.3|on (pix|fwsm)|can match only|may not|maps over|by itself|does not translate|only as it arrives|one port|depends on/,
    natOrder: seed % 11 === 0 ? 'before-policy' : 'split',
    circumstances: seed % 7 === 0,
    adapt(written) {
      const spec = fixed(written, random, written.ipv6 && !/^[26]/.test(version));
      const isZoned = spec.interfaces!.ppp0 === 'dynamic' || random.chance(0.4);
      return {
        ...spec,
        platform: Number(version) < 5 ? 'fwsm' : 'pix',
        version,
        zones: isZoned ? { eth0: 'any', eth1: ['10.1.0.0/24', '10.9.0.0/16'], ppp0: BEHIND_PPP } : undefined,
        ...(isNatTest && { nat: usualNat(random), policy: [...spec.policy!.slice(0, 4), {}] }),
      };
    },
  };
}

export function agreeOnAppliance(seed: number, packets: number, verify = false): void {
  const { artifact, host, diagnostics } = compileRandom('pix', seed, { ...onAppliance(seed), verify });
  const found = disagreements(applianceReader(diagnostics), artifact, host, host.packets(seed, packets));
  if (found.length > 0) throw new Error(`seed ${seed}: ${found.length} packets differ\n${found[0]}`);
}
