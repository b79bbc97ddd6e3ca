/** Seeded random firewalls in one small world, and packets aimed at the edges of that world's objects. */
import { resolveFirewall } from '../../compiler/compile.js';
import { formatDiagnostic } from '../../compiler/index.js';
import { interpret } from '../../compiler/interpreter/interpreter.js';
import { Network } from '../../compiler/interpreter/network.js';
import { readPacket } from '../../compiler/interpreter/packet-form.js';
import { networkOf, parseCidr } from '../../compiler/model/ip.js';
import { normalize } from '../../compiler/model/ranges.js';
import { policyOf, tcpWithFlags, type FirewallSpec, type NatSpec, type RuleSpec } from './fwb.js';
import { Random } from './random.js';

/** The addresses that the host has. `ppp0` is dynamic in the policy, and the first has the default route. */
export const HOST = {
  eth0: ['192.0.2.1/24', '2001:db8::1/64'],
  eth1: ['10.1.0.1/24', '2001:db8:1::1/64'],
  eth2: ['10.2.0.1/24', '2001:db8:2::1/64'],
  ppp0: ['100.64.0.2/24', '2001:db8:64::2/64'],
};

/** The run-time tables, by file name. */
export const TABLES = {
  'first.txt': ['10.1.0.16/28', '198.51.100.7', '2001:db8:1::10/124'],
  'second.txt': ['10.2.0.10', '203.0.113.0/25', '10.1.0.20', '2001:db8:ffff::/48'],
};

export const MAC = '02:00:00:00:00:77';

// prettier-ignore
const WORLD = {
  4: {
    objects: ['10.1.0.10', '10.1.0.20', '10.2.0.10', '198.51.100.7', '203.0.113.9', '192.0.2.50', '10.1.0.0/24', '10.2.0.0/24', '10.1.0.16/28',
      '10.0.0.0/8', '203.0.113.0/24', '198.51.100.0/25', '10.1.0.5-10.1.0.20', '10.2.0.1-10.2.0.10', '10.1.0.1', 'host:10.2.0.20'],
    points: ['10.1.0.1', '10.1.0.4', '10.1.0.5', '10.1.0.10', '10.1.0.16', '10.1.0.20', '10.1.0.21', '10.1.0.32', '10.2.0.1', '10.2.0.10', '10.2.0.11',
      '10.2.0.20', '10.9.9.9', '192.0.2.1', '192.0.2.50', '198.51.100.7', '198.51.100.128', '203.0.113.9', '203.0.113.200', '100.64.0.2', '100.64.0.9'],
    servers: ['10.1.0.10', '10.2.0.10', '10.2.0.20'], public: ['192.0.2.50', '192.0.2.60'], networks: ['10.1.0.0/24', '10.2.0.0/24', '203.0.113.0/24'],
  },
  6: {
    objects: ['2001:db8:1::10', '2001:db8:2::10', '2001:db8:ffff::7', '2001:db8:1::/64', '2001:db8:2::/64', '2001:db8::/32', '2001:db8:1::5-2001:db8:1::20'],
    points: ['2001:db8::1', '2001:db8:1::1', '2001:db8:1::4', '2001:db8:1::10', '2001:db8:1::21', '2001:db8:2::10', '2001:db8:2::11', '2001:db8:ffff::7',
      '2001:db8:64::2', '2001:db9::1'],
    servers: ['2001:db8:1::10', '2001:db8:2::10'], public: ['2001:db8::50'], networks: ['2001:db8:1::/64', '2001:db8:2::/64'],
  },
};
// prettier-ignore
const SERVICES = ['tcp/22', 'tcp/80', 'tcp/443', 'tcp/1000-2000', 'tcp/1024-65535>80', 'tcp', 'udp/53', 'udp/123>123', 'udp/1500-2500', 'udp', 'icmp/8',
  'icmp/3/4', 'icmp', 'ip/47', 'ip/50', 'ip/6', tcpWithFlags('syn,ack', 'ack'), tcpWithFlags('fin,psh,urg', 'fin,psh,urg')];
const PORTS = [21, 22, 53, 80, 123, 443, 999, 1000, 1024, 1500, 2000, 2001, 2501, 8080];
// prettier-ignore
const RICH_SERVICES = ['tag/1', 'tag/2', '<IPService protocol_num="0" dscp="AF11"/>', '<IPService protocol_num="17" tos="16"/>', tcpWithFlags('', '', { established: true }),
  'custom:-m state --state INVALID', 'custom:-p tcp -m multiport ! --dports 22,80:443', 'custom:-p udp --sport 53', Array.from({ length: 20 }, (_, n) => `tcp/${n * 100 + 22}`)];
const REJECTIONS = [
  '',
  'TCP RST',
  ...['net', 'host', 'port', 'protocol'].map((what) => `ICMP ${what} unreachable`),
  ...['net', 'host', 'admin'].map((what) => `ICMP ${what} prohibited`),
];
const INTERVALS = [
  '<Interval from_hour="9" from_minute="0" to_hour="17" to_minute="0" days_of_week="1,2,3,4,5"/>',
  '<Interval from_hour="22" to_hour="5"/>',
  '<Interval from_year="2027" from_month="3" from_day="1"/>',
];

export interface Features {
  natOrder?: 'split' | 'before-policy';
  /** Time intervals, limits and users, which no packet alone decides. */
  circumstances?: boolean;
  /** Only what Firewall Builder compiles too. */
  classic?: boolean;
  rules?: number;
}

export function randomFirewall(
  seed: number,
  { natOrder = 'split', circumstances = false, classic = false, rules = 12 }: Features = {},
): FirewallSpec {
  const random = new Random(seed);
  const ipv6 = random.chance(0.5);
  const split = natOrder === 'split';
  const devices = Object.keys(HOST);
  const world = () => WORLD[ipv6 && random.chance(0.35) ? 6 : 4];
  const maybe = <T>(probability: number, make: () => T) => (random.chance(probability) ? make() : undefined);

  // Under before-policy, a run-time set cannot be asked about a translated source.
  const address = (runTime: boolean, mac = false) => {
    const roll = random.next();
    if (roll < 0.2)
      return random.pick(
        runTime ? ['firewall', 'firewall', 'eth0', 'eth1', 'ppp0', 'networks:ppp0', 'networks:eth2'] : ['eth0', 'eth1'],
      );
    if (roll < 0.32 && runTime) return `table:${random.pick(Object.keys(TABLES))}`;
    return roll < 0.36 && mac ? random.pick([`host:10.1.0.10,${MAC}`, `mac:${MAC}`]) : random.pick(world().objects);
  };
  const field = (probability: number, make: () => string | string[], negation = 0.25) =>
    maybe(probability, () => {
      const objects = random.several(1, random.chance(0.15) ? 6 : 2, () =>
        random.chance(0.15) ? random.several(1, 3, make) : make(),
      );
      return random.chance(negation) ? { not: objects } : objects;
    });
  const service = () =>
    !classic && random.chance(0.2)
      ? random.pick(RICH_SERVICES)
      : ipv6 && random.chance(0.1)
        ? random.pick(['icmp6/128', 'icmp6'])
        : random.pick(SERVICES);

  const rule = (branches: string[]): RuleSpec => {
    const actions = [
      'Accept',
      'Accept',
      'Accept',
      'Deny',
      'Deny',
      'Reject',
      'Accounting',
      'Continue',
      ...(classic ? [] : ['Return']),
    ];
    const branch = branches.length > 0 ? maybe(0.15, () => random.pick(branches)) : undefined;
    const action = branch ? 'Branch' : random.pick(actions);
    const tag = classic || branches.length < 2 ? undefined : maybe(0.12, () => random.int(1, 2));
    const limited = circumstances && action !== 'Return' && random.chance(0.15);
    return {
      src: field(action === 'Return' ? 1 : 0.65, () => address(split, tag === undefined && !classic)),
      dst: field(0.65, () => address(true)),
      srv: field(0.65, () => (circumstances && random.chance(0.05) ? 'user/1000' : service())),
      itf: field(0.25, () => random.pick([...devices, 'lo'])),
      when: circumstances ? field(0.2, () => random.pick(INTERVALS)) : undefined,
      dir: random.pick(['Both', 'Both', 'Both', 'Inbound', 'Outbound'] as const),
      action,
      branch,
      tag,
      log: random.chance(0.2),
      options: {
        action_on_reject: action === 'Reject' ? random.pick(REJECTIONS) : '',
        ...maybe(0.15, () => ({ stateless: random.chance(0.5) })),
        ...(limited &&
          random.pick([
            { limit_value: 5 },
            { connlimit_value: 2 },
            { hashlimit_value: 3, hashlimit_mode_srcip: true },
          ])),
      },
    };
  };

  const nat = (branches: string[]): NatSpec => {
    const { servers, public: outside, networks } = world();
    const src = field(0.6, () => address(true), 0.2);
    const dst = field(0.6, () => address(true), 0.2);
    const match = { src, dst, srv: field(0.4, () => random.pick(SERVICES), 0.15) };
    const transport = random.pick(['tcp', 'udp']);
    const ports = {
      srv: [`${transport}/80`, `${transport}/1500-2000`],
      toSrv: `${transport}/${random.pick([22, 8080])}`,
    };
    const toSrc = random.pick([...outside, 'eth0', 'eth1', ...(split ? ['ppp0', 'firewall'] : [])]);
    const inbound = maybe(0.3, () => random.pick(devices));
    return random.pick<NatSpec>([
      { ...match, toSrc },
      { ...match, toSrc, out: split ? maybe(0.5, () => random.pick(devices)) : undefined },
      { ...match, toDst: random.pick(servers), in: inbound },
      { src, dst, ...ports, toDst: random.pick([...servers, 'firewall']) },
      { src, dst, ...ports },
      { src, dst, ...(random.chance(0.5) ? ports : {}), toSrc, toDst: random.pick(servers) },
      { src, dst, srv: `${transport}/53`, toSrv: `${transport}/1024>`, toSrc },
      { src: random.pick(networks), dst, toSrc: random.pick(networks) },
      { src, dst: random.pick(networks), toDst: random.pick(networks) },
      { ...match, src: src ?? random.pick(servers) },
      { ...match, dst: dst ?? random.pick(servers), branch: branches[0] },
    ]);
  };

  const branchOf = (branches: string[]) => random.several(1, 4, () => rule(branches));
  return {
    ipv6,
    interfaces: {
      ...Object.fromEntries(devices.map((name) => [name, ipv6 ? HOST[name] : HOST[name][0]])),
      ppp0: 'dynamic',
    },
    options: {
      glacis_nat_order: natOrder,
      firewall_is_part_of_any_and_networks: random.chance(0.75),
      accept_established: random.chance(0.9),
      accept_new_tcp_with_no_syn: random.chance(0.7),
      drop_invalid: random.chance(0.3),
      local_nat: random.chance(0.4),
      action_on_reject: random.pick(REJECTIONS),
      ...(circumstances && {
        glacis_time_zone: random.pick(['UTC', 'Europe/Berlin', 'Asia/Kolkata']),
        limit_value: random.pick([0, 10]),
      }),
    },
    policy: [...random.several(2, rules, () => rule(['outer', 'inner'])), ...(random.chance(0.5) ? [{}] : [])],
    branches: { outer: branchOf(['inner']), inner: branchOf([]) },
    nat: random.several(0, 5, () => nat(['more'])),
    natBranches: { more: random.several(1, 2, () => nat([])) },
  };
}

/** Packets in the form of `glacis trace --packets`. With `circumstances`, they also vary in state, time and user. */
export function randomPackets(
  seed: number,
  count: number,
  circumstances = false,
): Record<string, string | number | null | undefined>[] {
  const random = new Random(seed + 0x5eed);
  const own = Object.values(HOST).flatMap((addresses) => addresses.map((address) => address.split('/')[0]));
  return Array.from({ length: count }, () => {
    const family = random.chance(0.3) ? 6 : 4;
    const [src, dst] = [random.pick(WORLD[family].points), random.pick(WORLD[family].points)];
    const proto = random.pick([6, 6, 6, 6, 17, 17, 17, family === 4 ? 1 : 58, 47, 50]);
    const sent = own.includes(src) && random.chance(0.85);
    return {
      in: sent ? null : random.pick(Object.keys(HOST)),
      src,
      dst,
      proto,
      ...((proto === 6 || proto === 17) && {
        sport: random.pick([53, 123, 1023, 1024, 40000]),
        dport: random.pick(PORTS),
      }),
      ...(proto === 6 && { flags: random.pick([2, 2, 2, 2, 2, 16, 18, 41, 4]) }),
      ...(proto === 1 &&
        random.pick([{ type: 8 }, { type: 8 }, { type: 0 }, { type: 13 }, { type: 3, code: 4 }, { type: 3, code: 1 }])),
      ...(proto === 58 && { type: random.pick([128, 128, 129]) }),
      mac: sent ? undefined : random.pick([MAC, '02:00:00:00:00:02']),
      tos: random.pick([0, 0, 16, 40]),
      ...(circumstances && {
        state: random.pick([undefined, undefined, undefined, 'established', 'related']),
        time: new Date(Date.UTC(2027, 0) + random.int(0, 365 * 86400) * 1000).toISOString(),
        user: random.pick(['0', '1000']),
      }),
    };
  });
}

export function resolvedOf(spec: FirewallSpec, options = {}) {
  const { firewall, diagnostics } = resolveFirewall(policyOf(spec), spec.name ?? 'gw', options);
  if (!firewall) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return firewall;
}

/** The interpreter, on a host with these addresses and tables. `guess` answers for limits and custom code. */
export function interpreterOf(
  firewall,
  { host = HOST, tables = TABLES, guess = (test) => test.kind === 'limit' && !test.limit.over } = {},
) {
  const actual = new Map(
    Object.entries(host).map(([name, addresses]) => [name, [addresses].flat().map((text) => parseCidr(text)!)]),
  );
  const network = new Network(firewall, actual, Object.keys(host)[0]);
  const addresses = (set, family) => {
    if (set.kind === 'interface' || set.kind === 'networks') return network.interfaceSet(set, family);
    const entries = (tables[set.source] ?? []).map((text) => parseCidr(text));
    return normalize(entries.filter((entry) => entry.family === family).map(networkOf));
  };
  return (form, more = {}) =>
    interpret(firewall, { ...readPacket(form, Math.floor(Date.now() / 1000)), ...more }, network, { addresses, guess });
}
