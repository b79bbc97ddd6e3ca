import { Diagnostics, PolicyError, type Diagnostic } from './diagnostic.js';
import { emit, type Pass } from './emit.js';
import type { Policy } from './model/objects.js';
import { targetOfPlatform } from './model/platforms.js';
import { Explanation } from './processors/explain.js';
import { warnOfOneSidedAccepts } from './processors/interfaces/each-side.js';
import { NO_EXTERNALS, type Externals } from './resolve/externals.js';
import { resolveUnit } from './resolve/resolve.js';
import type { ResolvedFirewall } from './resolve/resolved.js';
import { findUnits, listUnits, ruleSetsOf, type Unit } from './resolve/units.js';
import type { Artifact } from './targets/artifact.js';
import { ipfilter } from './targets/ipfilter/ipfilter.js';
import { ipfw } from './targets/ipfw/ipfw.js';
import { iosacl } from './targets/iosacl/iosacl.js';
import { iptables } from './targets/iptables/iptables.js';
import { nftables } from './targets/nftables/nftables.js';
import { pf } from './targets/pf/pf.js';
import { pix } from './targets/pix/pix.js';
import type { Job, Target } from './targets/target.js';
import { verifyProcessed } from './verify.js';

const TARGETS: readonly Target[] = [nftables, iptables, pf, ipfilter, ipfw, pix, iosacl];
export const TARGET_NAMES: readonly string[] = TARGETS.map(({ name }) => name);

export function printsAsProcessed(target: string): boolean {
  return TARGETS.some(({ name, printsAsProcessed }) => name === target && printsAsProcessed);
}

export interface FirewallSummary {
  readonly name: string;
  readonly platform: string;
  readonly inactive: boolean;
  readonly labels: Readonly<Record<string, string>>;
  readonly cluster?: string;
}

export interface CompileOptions {
  /** By default, the firewall's own platform. */
  readonly target?: string;
  readonly externals?: Externals;
  /** Remove dead rules, merge rules and build lookups. On by default. */
  readonly optimize?: boolean;
  /** Prove that the generated rules are equal to the policy. It is an error if they are not. */
  readonly verify?: boolean;
  /** Describe what each processor does to this rule: its id, its position in the policy, or `RULESET:POSITION`. */
  readonly explain?: string;
}

export interface ResolveResult {
  /** Absent if there are errors. */
  readonly firewall?: ResolvedFirewall;
  readonly diagnostics: Diagnostic[];
}

export interface CompileResult {
  /** Absent if there are errors. */
  readonly artifact?: Artifact;
  /** What the artifact was made from, for the analyses. */
  readonly firewall?: ResolvedFirewall;
  /** Lines of text, if `explain` was given. There are none if no such rule can match a packet. */
  readonly explanation?: readonly string[];
  readonly diagnostics: Diagnostic[];
}

/** Everything that a host can be given: each firewall, with its cluster's rules if it has one. */
export function listFirewalls(policy: Policy): FirewallSummary[] {
  return listUnits(policy).map(({ name, firewall, cluster }) => ({
    name,
    platform: firewall.platform,
    inactive: firewall.inactive || (cluster?.inactive ?? false),
    labels: { ...cluster?.labels, ...firewall.labels },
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
  const result = diagnostics.attempt(() => {
    const unit = soleUnit(policy, name);
    const target = targetFor(unit, options.target ?? targetOfPlatform(unit.firewall.platform));
    const firewall = resolve(policy, unit, options, diagnostics);
    if (diagnostics.failed) return undefined;
    const warn: Job['warn'] = (at, message, severity = 'warning') => diagnostics.add(severity, at, message);
    const own = TARGETS.find((each) => each.name === targetOfPlatform(unit.firewall.platform));
    warnOfOneSidedAccepts({ firewall, warn }, own?.fwbuilderAsksEachSide, () => [
      ...[...policy.objects.values()].filter((object) => object.kind === 'policy'),
      ...ruleSetsOf(unit),
    ]);
    const { artifact, passes } = emit(
      firewall,
      target,
      options.optimize ?? true,
      options.verify === true || options.explain !== undefined,
      warn,
    );
    for (const each of options.verify ? passes : []) {
      const { after } = each.at(-1) as Pass;
      if (target.verify) target.verify(firewall, after);
      else verifyProcessed((each[0] as Pass).before, after, unit.firewall.at);
    }
    return {
      artifact,
      firewall,
      explanation: options.explain === undefined ? undefined : explain(passes.flat(), options.explain),
    };
  });
  return { ...result, diagnostics: diagnostics.all };
}

function explain(passes: readonly Pass[], wanted: string): readonly string[] {
  const inPolicy = new Set(
    passes.flatMap(({ before }) => before.lists.get('policy') ?? []).map(({ origin }) => origin.id),
  );
  const explanation = new Explanation(
    ({ id, ruleSet, position }) =>
      wanted === id || wanted === `${ruleSet}:${position}` || (wanted === String(position) && inPolicy.has(id)),
  );
  for (const { processor, before, after } of passes) explanation.record(processor, before, after);
  return explanation.lines;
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
