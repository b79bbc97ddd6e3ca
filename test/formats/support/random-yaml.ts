import { Random } from '../../support/random.js';

const ADDRESSES = [
  '10.1.0.10',
  '10.2.0.0/24',
  '10.0.0.0/8',
  '10.1.0.5-10.1.0.20',
  '203.0.113.0/24',
  'lan.network',
  'wan.address',
  'firewall',
  'ppp.address',
  '2001:db8:1::/64',
  'any-ipv6',
  'listed',
];
const SERVICES = [
  'ssh',
  'http',
  'dns',
  'tcp/1000-2000',
  'udp',
  'ping',
  'gre',
  '{ tcp: 80, source-port: 1024-65535 }',
  '{ tcp: any, syn: true }',
];
const INTERFACES = ['wan', 'lan', 'dmz', 'ppp'];

/**
 * A firewall of the semantics `glacis` on the host of `random-policy.ts`. With `portable`, only what the .fwb format can
 * say exactly.
 */
export function randomYaml(seed: number, portable = false): string {
  const random = new Random(seed);
  const field = (items: string[]) => {
    const listed = `[${random.several(1, 2, () => random.pick(items)).join(', ')}]`;
    return random.chance(0.25) ? `{ not: ${listed} }` : listed;
  };
  const some = (chances: Record<string, [number, () => string]>) =>
    Object.entries(chances).flatMap(([key, [chance, make]]) => (random.chance(chance) ? [`${key}: ${make()}`] : []));
  const service = () => (random.chance(0.7) ? field(SERVICES) : 'any');
  const ends = () => some({ from: [0.4, () => field(ADDRESSES)], to: [0.4, () => field(ADDRESSES)] });
  const conditions = () =>
    some({
      in: [0.3, () => field(INTERFACES)],
      out: [0.2, () => field(INTERFACES)],
      state: [0.15, () => random.pick(['new', '[invalid, untracked]'])],
      family: [0.1, () => random.pick(['ipv4', 'ipv6'])],
      marked: [0.1, () => random.pick(['1', 'not 2'])],
    });
  const rule = (targets: string[], inner: boolean) => {
    const verb = random.pick([
      'accept',
      'accept',
      'deny',
      'reject',
      ...(inner ? ['return'] : []),
      ...targets.map(() => 'jump'),
    ]);
    const action =
      verb === 'jump' ? `${inner && random.chance(0.5) ? 'goto' : 'jump'}: ${random.pick(targets)}, service` : verb;
    const leaves = /^(return|goto)/.test(action);
    const path = some({ path: [0.2, () => random.pick(['input', 'forward', '[input, output]'])] });
    return `{ ${[`${action}: ${service()}`, ...ends(), ...path, ...(portable && leaves ? [] : conditions())].join(', ')} }`;
  };
  const nat = () =>
    random.pick([
      `{ in: wan, service: [http, dns], dnat: [10.2.0.10${portable ? '' : ', 2001:db8:2::10'}], dnat-port: 8080 }`,
      `{ in: lan, to: 203.0.113.0/24, dnat: 10.2.0.0/24 }`,
      `{ from: 10.1.0.0/24, out: ${random.pick(['wan', 'ppp'])}, masquerade: true }`,
      `{ from: 10.2.0.0/24, out: wan, snat: 192.0.2.50 }`,
      ...(portable
        ? []
        : [
            `{ no-nat: ${service()}, ${ends().join(', ')} }`,
            '{ service: ssh, from: dmz.network, to: firewall, dnat: 10.1.0.10, snat: lan.address }',
          ]),
    ]);
  const marks = () => `{ continue: ${service()}, mark: ${random.int(1, 2)}, ${ends().join(', ')} }`;
  const list = (low: number, high: number, make: () => string) => `[${random.several(low, high, make).join(', ')}]`;
  const stages = ['before-tracking', 'before-routing', 'after-routing', 'leaving'];
  return `glacis: 1
addresses: { listed: { table: first.txt } }
rule-sets:
  outer: ${list(2, 4, () => rule(['inner'], true))}
  inner: ${list(1, 3, () => rule([], true))}
firewalls:
  gw:
    options: { ${['accept-loopback', 'drop-invalid', 'drop-new-without-syn'].map((key) => `${key}: ${(portable && key === 'accept-loopback') || random.chance(0.5)}`).join(', ')} }
    interfaces:
      wan: { device: eth0, address: [192.0.2.1/24, 2001:db8::1/64] }
      lan: { device: eth1, address: [10.1.0.1/24, 2001:db8:1::1/64] }
      dmz: { device: eth2, address: [10.2.0.1/24, 2001:db8:2::1/64] }
      ppp: { device: ppp0 }
    rules: ${list(6, 10, () => rule(['outer', 'inner'], false))}
    nat: ${list(0, 3, nat)}
    marking: { ${portable ? '' : stages.map((stage) => `${stage}: ${list(0, 1, marks)}`).join(', ')} }
`;
}
