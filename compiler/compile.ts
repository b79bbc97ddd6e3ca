import { Diagnostics, PolicyError, type Diagnostic } from './diagnostic.js';
import type { Policy } from './model/objects.js';
import { NO_EXTERNALS, type Externals } from './resolve/externals.js';
import { resolveUnit } from './resolve/resolve.js';
import type { ResolvedFirewall } from './resolve/resolved.js';
import { findUnits, listUnits, type Unit } from './resolve/units.js';
import type { Artifact } from './targets/artifact.js';
import { listCounters, listSlots } from './targets/inventory.js';
import { iptables } from './targets/iptables/iptables.js';
import { nftables } from './targets/nftables/nftables.js';
import type { Target } from './targets/target.js';

const TARGETS: readonly Target[] = [nftables, iptables];
export const TARGET_NAMES: readonly string[] = TARGETS.map(({ name }) => name);

export interface FirewallSummary {
  readonly name: string;
  readonly platform: string;
  readonly inactive: boolean;
  readonly cluster?: string;
}

export interface CompileOptions {
  /** By default, the firewall's own platform. */
  readonly target?: string;
  readonly externals?: Externals;
}

export interface ResolveResult {
  /** Absent if there are errors. */
  readonly firewall?: ResolvedFirewall;
  readonly diagnostics: Diagnostic[];
}

export interface CompileResult {
  /** Absent if there are errors. */
  readonly artifact?: Artifact;
  readonly diagnostics: Diagnostic[];
}

/** Everything that a host can be given: each firewall, with its cluster's rules if it has one. */
export function listFirewalls(policy: Policy): FirewallSummary[] {
  return listUnits(policy).map(({ name, firewall, cluster }) => ({
    name,
    platform: firewall.platform,
    inactive: firewall.inactive || (cluster?.inactive ?? false),
    cluster: cluster?.name,
  }));
}

/** One firewall with nothing left implicit, for the interpreter and the analyses. Any platform will do as the target. */
export function resolveFirewall(policy: Policy, name: string, options: CompileOptions = {}): ResolveResult {
  const diagnostics = new Diagnostics();
  const firewall = diagnostics.attempt(() => resolve(policy, soleUnit(policy, name), options, diagnostics));
  return { firewall: diagnostics.failed ? undefined : firewall, diagnostics: diagnostics.all };
}

export function compileFirewall(policy: Policy, name: string, options: CompileOptions = {}): CompileResult {
  const diagnostics = new Diagnostics();
  const artifact = diagnostics.attempt(() => {
    const unit = soleUnit(policy, name);
    const target = targetFor(unit, options.target ?? unit.firewall.platform);
    const firewall = resolve(policy, unit, options, diagnostics);
    return diagnostics.failed ? undefined : emit(firewall, target);
  });
  return { artifact, diagnostics: diagnostics.all };
}

function resolve(
  policy: Policy,
  unit: Unit,
  { target, externals }: CompileOptions,
  diagnostics: Diagnostics,
): ResolvedFirewall {
  // Templates have no platform yet, and can be traced and checked all the same.
  const own = ['', 'unknown'].includes(unit.firewall.platform) ? 'iptables' : unit.firewall.platform;
  return resolveUnit(policy, unit, target ?? own, externals ?? NO_EXTERNALS, diagnostics);
}

function emit(firewall: ResolvedFirewall, target: Target): Artifact {
  const families = Object.values(firewall.families).map((rules) =>
    target.processors.reduce((current, processor) => processor.run(current), rules),
  );
  const { files, chains, lookups } = target.print(firewall, families);
  return {
    target: target.name,
    files,
    chains,
    slots: listSlots(firewall, lookups),
    counters: listCounters(firewall),
    host: firewall.host,
  };
}

function soleUnit(policy: Policy, name: string): Unit {
  const units = findUnits(policy, name);
  const [unit] = units as [Unit];
  if (unit.cluster?.name !== name || unit.name === name) return unit;
  throw new PolicyError(
    unit.cluster.at,
    `"${name}" is a cluster; choose one of its members: ${units.map((each) => each.name).join(', ')}`,
  );
}

function targetFor({ name, firewall }: Unit, wanted: string): Target {
  const target = TARGETS.find((each) => each.name === wanted);
  if (target) return target;
  throw new PolicyError(
    firewall.at,
    `firewall "${name}": there is no target "${wanted}"; choose one of ${TARGET_NAMES.join(', ')}`,
  );
}
