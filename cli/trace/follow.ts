import { firstFirewalls, followPacket, type Hop } from '../../compiler/analysis/paths/follow.js';
import { MAX_HOPS, topologyOf } from '../../compiler/analysis/paths/topology.js';
import { resolveFirewall } from '../../compiler/compile.js';
import { PacketError, readPacket, type PacketForm } from '../../compiler/interpreter/packet-form.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import { activeUnits } from '../../compiler/resolve/units.js';
import { externalsWithNeighbours } from '../analysis.js';
import type { Loaded } from '../load.js';
import { report } from '../report.js';
import { arriving } from '../../compiler/interpreter/arriving.js';
import { surroundingsOf, type SurroundingFlags, type Surroundings } from './surroundings.js';

/** The firewalls that a trace may cross. */
export interface Route {
  follow(form: PacketForm): Hop[];
  assumed(): string[];
}

/** `start` is the first firewall, if it is given. The flags' addresses are then those of its host. */
export async function routeThrough(
  loaded: Loaded,
  start: string | undefined,
  target: string | undefined,
  flags: SurroundingFlags,
): Promise<Route | undefined> {
  if (start !== undefined && loaded.units.length > 1)
    throw new Error(
      `"${start}" is a cluster; choose one of its members: ${loaded.units.map(({ name }) => name).join(', ')}`,
    );
  if (start !== undefined) start = loaded.units[0]!.name;
  if (start === undefined && (flags.address ?? flags.interfaces) !== undefined)
    throw new Error('say with --firewall whose addresses those are');
  const { policy } = loaded;
  const externals = start === undefined ? loaded.externals : await externalsWithNeighbours(loaded);
  const units = [...new Map([...activeUnits(policy), ...loaded.units].map((unit) => [unit.name, unit])).values()];
  const results = units.map(({ name }) => resolveFirewall(policy, name, { target, externals }));
  // A firewall with errors is left out, and the exit status says that the path may be incomplete.
  report(results.flatMap(({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error')));
  const firewalls = results.flatMap(({ firewall }) => firewall ?? []);
  if (start !== undefined && !firewalls.some(({ name }) => name === start)) return undefined;

  const topology = topologyOf(firewalls, units);
  const hosts = new Map<ResolvedFirewall, Surroundings>();
  for (const firewall of topology.firewalls)
    hosts.set(
      firewall,
      surroundingsOf(firewall, firewall.name === start ? flags : { set: flags.set }, topology.firewalls),
    );
  const hostOf = (firewall: ResolvedFirewall): Surroundings => hosts.get(firewall)!;
  const assumed = new Set<string>();

  const firstFor = (form: PacketForm): ResolvedFirewall => {
    const [first, ...others] =
      start === undefined
        ? firstFirewalls(topology, readPacket(form, Math.floor(Date.now() / 1000)), hostOf)
        : topology.firewalls.filter(({ name }) => name === start);
    if (first && others.length === 0) return first;
    const names = (first ? [first, ...others] : topology.firewalls).slice(0, 20).map(({ name }) => name);
    const problem = first
      ? 'several firewalls could be the first to see the packet'
      : 'no firewall is known to be in its way';
    throw new PacketError(`${problem}; choose one with --firewall: ${names.join(', ')}`);
  };
  return {
    follow(form) {
      const first = firstFor(form);
      for (const host of hosts.values()) host.assumed.clear();
      const hops = followPacket(topology, first, arriving(first, form, hostOf(first)), hostOf);
      for (const { firewall } of hops)
        for (const text of hostOf(firewall).assumed) assumed.add(`on ${firewall.name}, ${text}`);
      if (hops.length === MAX_HOPS)
        assumed.add(`it meets no more than ${MAX_HOPS} firewalls; the routes may form a loop`);
      return hops;
    },
    assumed: () => [...assumed],
  };
}
