import { handedOver } from '../../compiler/analysis/paths/follow.js';
import { MAX_HOPS } from '../../compiler/analysis/paths/topology.js';
import { firstFirewalls, followPacket, resolveFirewall, topologyOf } from '../../compiler/index.js';
import type { Hop, Topology } from '../../compiler/index.js';
import { arriving } from '../../compiler/interpreter/arriving.js';
import { decidingStep, describeFate, describeWork } from '../../compiler/interpreter/describe.js';
import { readPacket, type PacketForm } from '../../compiler/interpreter/packet-form.js';
import type { Packet } from '../../compiler/interpreter/packet.js';
import { formatIp } from '../../compiler/model/ip.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import type { Unit } from '../../compiler/resolve/units.js';
import type { Flow, TraceHop, TraceView } from '../api.js';
import { ApiError } from '../http/errors.js';
import { Surroundings, type Answered, type Host } from './hosts.js';
import type { Library } from './library.js';

interface Task {
  readonly fleet: readonly Host[];
  readonly start?: string;
  readonly packet: PacketForm;
  readonly answered: readonly Answered[];
}

interface Traced {
  readonly view: TraceView;
  /** What to ask the agents, so as to assume less. */
  readonly unknown: { readonly firewall: string; readonly address: string }[];
}

type HostOf = (firewall: ResolvedFirewall) => Surroundings;

let last: { readonly key: string; readonly topology: Topology } | undefined;

/** Follows a packet through the fleet, each firewall with the rules that it should run. */
export async function trace({ fleet, start, packet: form, answered }: Task, library: Library): Promise<Traced> {
  const packet = readPacket(form, Math.floor(Date.now() / 1000));
  const topology = await topologyOfFleet(fleet, library);
  const [hosts, made] = [new Map(fleet.map((host) => [host.name, host])), new Map<ResolvedFirewall, Surroundings>()];
  const hostOf: HostOf = (firewall) => {
    const own = answered.filter((it) => it.firewall === firewall.name);
    if (!made.has(firewall)) made.set(firewall, new Surroundings(firewall, hosts.get(firewall.name)!, own));
    return made.get(firewall)!;
  };
  const left = fleet.length - topology.firewalls.length;
  const notes = left > 0 ? [`Firewalls whose policy no longer compiles are left out: ${left}.`] : [];

  const candidates =
    start === undefined
      ? firstFirewalls(topology, packet, hostOf)
      : topology.firewalls.filter(({ name }) => name === start);
  const [first] = candidates;
  if (!first && start !== undefined) throw new ApiError(422, 'bad-policy', `the policy of ${start} no longer compiles`);
  if (!first || candidates.length > 1)
    return { view: { hops: [], candidates: candidates.map(({ name }) => name), notes }, unknown: [] };

  made.clear();
  const [hops, afterGap] = follow(topology, first, arriving(first, form, hostOf(first)), hostOf);
  if (hops.length >= MAX_HOPS)
    notes.push(`The trace stops after ${hops.length} firewalls: the routes may form a loop.`);
  const unknown: Traced['unknown'] = [];
  const views = hops.map((hop) => {
    const host = hostOf(hop.firewall);
    const open = host.consulted.size > 0 ? addressesOf(hop).filter((it) => !isAnswered(host, it)) : [];
    unknown.push(...open.map((address) => ({ firewall: hop.firewall.name, address })));
    return viewOf(hop, host, open, afterGap.has(hop));
  });
  return { view: { hops: views, candidates: [], notes }, unknown };
}

async function topologyOfFleet(fleet: readonly Host[], library: Library): Promise<Topology> {
  const key = JSON.stringify(fleet.map(({ name, revision }) => [name, revision]));
  if (last?.key === key) return last.topology;
  const [firewalls, units] = [[] as ResolvedFirewall[], [] as Unit[]];
  for await (const { policy, options, units: own } of library.across(fleet)) {
    for (const unit of own) {
      const { firewall } = resolveFirewall(policy, unit.name, options);
      if (firewall) firewalls.push(firewall);
      units.push(unit);
    }
  }
  last = { key, topology: topologyOf(firewalls, units) };
  return last.topology;
}

/** A packet that leaves the known networks for another firewall's own address is picked up again there. */
function follow(topology: Topology, first: ResolvedFirewall, packet: Packet, hostOf: HostOf): [Hop[], Set<Hop>] {
  const [hops, afterGap] = [followPacket(topology, first, packet, hostOf), new Set<Hop>()];
  while (hops.length < MAX_HOPS) {
    const { verdict, path, packet: sent } = hops.at(-1)!.outcome;
    if (verdict !== 'pass' || path === 'input') break;
    const owners = topology.firewalls.filter((it) => hostOf(it).network.isOwn(sent.family, sent.destination));
    const [owner] = owners;
    if (!owner || owners.length > 1 || hops.some(({ firewall }) => firewall === owner)) break;
    const device = hostOf(owner).network.towards(sent.family, sent.source);
    if (device === undefined) break;
    const further = followPacket(topology, owner, handedOver(sent, device), hostOf);
    afterGap.add(further[0]!);
    hops.push(...further);
  }
  return [hops, afterGap];
}

function flowOf({ family, source, destination, sourcePort: sport, destinationPort: dport }: Packet): Flow {
  return { src: formatIp(source, family), dst: formatIp(destination, family), sport, dport };
}

function addressesOf({ packet, outcome }: Hop): string[] {
  return [...new Set([flowOf(packet), flowOf(outcome.packet)].flatMap(({ src, dst }) => [src, dst]))];
}

function isAnswered({ answered }: Surroundings, address: string): boolean {
  return answered.some((it) => it.address === address);
}

function viewOf({ firewall, packet, outcome }: Hop, host: Surroundings, open: string[], afterGap: boolean): TraceHop {
  const deciding = decidingStep(outcome);
  const unasked = [...(open.length > 0 ? host.consulted : [])].map(
    (label) => `"${label}" does not list ${open.join(' or ')}: its agent could not be asked`,
  );
  return {
    firewall: firewall.name,
    revision: host.host.revision,
    afterGap,
    in: packet.in ?? null,
    out: outcome.verdict === 'pass' && outcome.path !== 'input' ? (outcome.packet.out ?? null) : null,
    arrives: flowOf(packet),
    leaves: flowOf(outcome.packet),
    verdict: outcome.verdict,
    fate: describeFate(outcome),
    steps: outcome.steps.map((step) => {
      const { id, ruleSet, position, action, comment } = step.rule.origin;
      const does = describeWork(step, packet.family);
      return { stage: step.stage, id, ruleSet, position, action, comment, does, decides: step === deciding };
    }),
    assumed: [
      ...(host.host.isBehind ? [`it runs revision ${host.host.revision}, which it has not reported yet`] : []),
      ...host.assumed,
      ...unasked,
    ],
  };
}
