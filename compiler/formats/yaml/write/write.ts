/** Writes a policy that was read from Firewall Builder's format as YAML with the same meaning. */
import { PolicyError, type Diagnostic } from '../../../diagnostic.js';
import type { Firewall, FirewallOptions } from '../../../model/firewall.js';
import { formatCidr } from '../../../model/ip.js';
import { dereference } from '../../../model/lookup.js';
import type { Policy } from '../../../model/objects.js';
import type { NatRule, PolicyRule, RoutingRule, RuleSet } from '../../../model/rules.js';
import { SWITCHES } from '../options.js';
import type { Data, DataMap } from '../tree.js';
import { Definitions } from './definitions.js';
import { writeInterfaces, writePeers } from './interfaces.js';
import { usualFamilies, type Owner } from './naming.js';
import { printPolicy } from './print.js';
import { writeNatRule, writePolicyRule, writeRoute, type RuleWriting } from './rules.js';
import { familyName, oneOrList, unlessEmpty, writeLogSettings } from './values.js';

const REMARKS = [
  'Converted from Firewall Builder. With "semantics: fwbuilder", each rule keeps the meaning that it had there.',
];

/** With `keepIds`, every rule keeps its id, and so its counters. Accounting rules always do. */
export function writeYaml(policy: Policy, { keepIds = false } = {}): string {
  const definitions = new Definitions(policy);
  const branches = branchTargets(policy);
  const section = (owners: readonly Owner[]): Map<string, Data> | undefined =>
    unlessEmpty(
      new Map(
        owners.map((owner) => [
          definitions.naming.of('address', owner),
          writeOwner({ policy, definitions, keepIds }, owner, branches),
        ]),
      ),
    );
  const machines = { firewalls: section(policy.firewalls), clusters: section(policy.clusters) };
  return printPolicy({ ...definitions.finish(), ...machines }, REMARKS);
}

interface Branches {
  readonly used: ReadonlySet<string>;
  /** The owners of rule sets that another firewall branches to. Their rules must say whose interfaces they mean. */
  readonly lenders: ReadonlySet<Owner>;
}

function branchTargets(policy: Policy): Branches {
  const owners = [...policy.firewalls, ...policy.clusters];
  const ownerOf = new Map(owners.flatMap((owner) => owner.ruleSets.map(({ id }) => [id, owner] as const)));
  const [used, lenders] = [new Set<string>(), new Set<Owner>()];
  for (const owner of owners) {
    for (const rule of owner.ruleSets.flatMap(({ rules }): readonly (PolicyRule | NatRule | RoutingRule)[] => rules)) {
      const target =
        'action' in rule
          ? rule.action.kind === 'branch'
            ? rule.action.ruleSet
            : undefined
          : 'metric' in rule
            ? undefined
            : rule.branch;
      const lender = target && ownerOf.get(target.id);
      if (target) used.add(target.id);
      if (lender && lender !== owner) lenders.add(lender);
    }
  }
  return { used, lenders };
}

function writeOwner(common: RuleWriting, owner: Owner, { used, lenders }: Branches): DataMap {
  const { policy, definitions } = common;
  const writing = { ...common, home: owner.kind === 'firewall' && !lenders.has(owner) ? owner : undefined };
  const faults = errorsOf(owner.diagnostics ?? []);
  const lists: Record<string, Data[]> = {};
  const named = { policy: new Map<string, Data>(), nat: new Map<string, Data>() };
  for (const ruleSet of owner.ruleSets) {
    const place = definitions.naming.ruleSets.get(ruleSet.id);
    const written = writeRules(writing, ruleSet);
    const isIdle =
      written.rules.length + written.faults.length === 0 && ruleSet.kind !== 'policy' && !used.has(ruleSet.id);
    if (isIdle && ruleSet.top && ruleSet.comment === '') continue;
    if (ruleSet.kind === 'routing' || !place || place.key) {
      const key = place?.key ?? 'routes';
      lists[key] = [...(lists[key] ?? []), ...written.rules];
      faults.push(...written.faults);
      continue;
    }
    named[ruleSet.kind].set(place.name, {
      comment: unlessEmpty(ruleSet.comment.trim()),
      fault: unlessEmpty(written.faults.join('; ')),
      top: unlessEmpty(ruleSet.top),
      family: soleFamily(ruleSet.families),
      'marking-only': unlessEmpty(ruleSet.kind === 'policy' && ruleSet.markingOnly),
      rules: written.rules,
    });
  }
  return {
    comment: unlessEmpty(owner.comment.trim()),
    fault: unlessEmpty(faults.join('; ')),
    inactive: unlessEmpty(owner.inactive),
    labels: unlessEmpty(owner.labels),
    ...(owner.kind === 'firewall' && writePlatform(owner)),
    family: soleFamily(usualFamilies(owner)),
    'match-mac': unlessEmpty(owner.matchMac),
    options: owner.kind === 'firewall' ? writeOptions(owner.options) : undefined,
    interfaces: unlessEmpty(writeInterfaces(policy, definitions, owner.interfaces)),
    'state-sync':
      owner.kind === 'cluster'
        ? unlessEmpty(oneOrList(owner.stateSync.map((group) => writePeers(definitions, group))))
        : undefined,
    rules: lists.rules,
    nat: lists.nat,
    routes: lists.routes,
    'rule-sets': unlessEmpty(named.policy),
    'nat-sets': unlessEmpty(named.nat),
  };
}

function errorsOf(diagnostics: readonly Diagnostic[]): string[] {
  return diagnostics.flatMap(({ severity, message }) => (severity === 'error' ? [message] : []));
}

function soleFamily([family, other]: RuleSet['families']): string | undefined {
  return other ? undefined : familyName(family);
}

/** A rule that cannot be written leaves a fault in its place, so that the rest is never taken for the whole. */
function writeRules(writing: RuleWriting, ruleSet: RuleSet): { rules: Data[]; faults: string[] } {
  const faults = errorsOf(ruleSet.diagnostics);
  const rules = ruleSet.rules.map((rule): Data => {
    try {
      if (writing.policy.objects.has(rule.id)) dereference(writing.policy, rule);
      if ('action' in rule) return writePolicyRule(writing, rule);
      return 'metric' in rule ? writeRoute(writing, rule) : writeNatRule(writing, rule);
    } catch (error) {
      if (!(error instanceof PolicyError)) throw error;
      if (!rule.disabled) faults.push(`rule ${rule.position}: ${error.message}`);
      const idle = 'metric' in rule ? { to: 'any' } : { continue: 'any' };
      return { ...idle, disabled: true, comment: `Not converted: ${error.message}\n${rule.comment}`.trim() };
    }
  });
  return { rules, faults };
}

function writePlatform({ platform, version, hostOs }: Firewall): DataMap {
  return {
    semantics: 'fwbuilder',
    target: platform || 'unknown',
    version: unlessEmpty(version),
    os: unlessEmpty(hostOs),
  };
}

function writeOptions(options: FirewallOptions): DataMap {
  const switches = Object.entries(SWITCHES).flatMap(([key, [name, usual]]) => {
    const value = options[name] ?? false;
    return value === usual ? [] : [[key, value] as const];
  });
  const { 4: ipv4, 6: ipv6 } = options.forwarding;
  return {
    ...Object.fromEntries(switches),
    'nat-order': options.natOrder === 'split' ? undefined : options.natOrder,
    'time-zone': options.timeZone === 'UTC' ? undefined : options.timeZone,
    ipv6: options.ipv6Unmanaged ? 'unmanaged' : undefined,
    'ssh-from': options.sshFrom && formatCidr(options.sshFrom),
    'reject-with': options.rejectWith,
    forwarding: ipv4 === ipv6 ? ipv4 : { ipv4, ipv6 },
    log: unlessEmpty(writeLogSettings(options.log)),
    kernel: unlessEmpty(options.kernel),
    'data-directory': unlessEmpty(options.dataDirectory),
    'script-before': unlessEmpty(options.scriptBefore),
    'script-after': unlessEmpty(options.scriptAfter),
    platform: options.platform,
  };
}
