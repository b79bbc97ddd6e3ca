/** Policies over so few addresses and ports that every packet that they can tell apart can be tried. */
import { parseIp } from '../../compiler/model/ip.js';
import { stateOf } from '../../compiler/interpreter/packet.js';
import type { FirewallSpec, RuleSpec } from '../support/fwb.js';
import { Random } from '../support/random.js';

const addresses = (prefix: string) => [
  `${prefix}.1`,
  `${prefix}.2`,
  `${prefix}.3`,
  `${prefix}.1-${prefix}.2`,
  `${prefix}.2/31`,
  `${prefix}.1-${prefix}.3`,
];
const [SOURCES, DESTINATIONS] = [addresses('20.0.0'), addresses('30.0.0')];
const SERVICES = ['tcp/1', 'tcp/2', 'tcp/1-2', 'tcp', 'udp/1', 'udp'];
const ACTIONS = ['Accept', 'Accept', 'Accept', 'Accept', 'Deny', 'Deny', 'Deny', 'Reject', 'Accounting', 'Continue'];

export function smallRule(random: Random, branches: string[] = [], inBranch = false): RuleSpec {
  const field = (chance: number, objects: string[]) => {
    const chosen = random.several(1, 2, () => random.pick(objects));
    return random.chance(chance) ? (random.chance(0.15) ? { not: chosen } : chosen) : undefined;
  };
  const branch = branches.length > 0 && random.chance(0.15) ? random.pick(branches) : undefined;
  return {
    src: field(0.7, SOURCES),
    dst: field(0.7, DESTINATIONS),
    srv: field(0.7, SERVICES),
    ...(random.chance(0.15) && { itf: 'eth0', dir: 'Inbound' as const }),
    action: branch ? 'Branch' : inBranch && random.chance(0.3) ? 'Return' : random.pick(ACTIONS),
    branch,
    log: random.chance(0.1),
    options: random.chance(0.3) ? { stateless: random.chance(0.5) } : {},
  };
}

/** Only forwarded packets meet its rules. */
export function smallFirewall(seed: number): FirewallSpec {
  const random = new Random(seed);
  return {
    options: { firewall_is_part_of_any_and_networks: false, log_prefix: '%R %N' },
    policy: random.several(3, 9, () => smallRule(random, ['side'])),
    branches: { side: random.several(1, 4, () => smallRule(random, [], true)) },
  };
}

const points = (prefix: string) => [1, 2, 3, 4].map((host) => parseIp(`${prefix}.${host}`).address);
const FLOWS = [
  [6, 1],
  [6, 2],
  [6, 3],
  [17, 1],
  [17, 2],
  [47, undefined],
];

/** One packet of each class. */
export const PACKETS = points('20.0.0').flatMap((source) =>
  points('30.0.0').flatMap((destination) =>
    FLOWS.flatMap(([protocol, destinationPort]) =>
      ['eth0', 'eth1'].flatMap((device) =>
        ['new', 'invalid'].map((state) => ({
          family: 4,
          source,
          destination,
          protocol,
          destinationPort,
          in: device,
          out: 'eth1',
          state,
          time: 0,
        })),
      ),
    ),
  ),
);

export const isOpening = (packet) => stateOf(packet) === 'new';

export const fateOf = ({ verdict, rejectedWith }) => `${verdict} ${rejectedWith}`;

/** All that someone could notice of what became of a packet. */
export function observe(outcome): string {
  const traces = outcome.steps.flatMap(({ rule }) => [
    ...rule.effects.flatMap((effect) => (effect.kind === 'log' ? effect.prefix : [])),
    ...(rule.origin.action === 'accounting' ? [rule.origin.id] : []),
  ]);
  return [fateOf(outcome), ...traces].join();
}
