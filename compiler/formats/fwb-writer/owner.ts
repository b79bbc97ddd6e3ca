import { Diagnostics } from '../../diagnostic.js';
import type { Cluster, Firewall } from '../../model/firewall.js';
import { lookup } from '../../model/lookup.js';
import type { RuleBase, RuleSet } from '../../model/rules.js';
import { writeInterfaces, writePeers } from './interfaces.js';
import { standard } from './leaves.js';
import { firewallOptions } from './options.js';
import { writeNatRule, writePolicyRule, writeRoutingRule, type RuleWriting } from './rules.js';
import { element, optionList, type Element } from './xml.js';

export type Owner = Firewall | Cluster;

interface Writing extends Pick<RuleWriting, 'library' | 'policy'> {
  /** The one firewall or cluster that has a rule set. A firewall gets its own copy of any other that it uses. */
  readonly holders: ReadonlyMap<string, Owner | undefined>;
  readonly ruleIds: Set<string>;
  readonly diagnostics: Diagnostics;
}

export function writeOwner(owner: Owner, writing: Writing): Element {
  const { library, policy, diagnostics } = writing;
  const own = owner.kind === 'firewall' ? owner.platform : 'iptables';
  const platform = own === 'nftables' ? 'iptables' : own;
  const labels = Object.entries(owner.labels).map(([key, value]) =>
    (value ? `${key}=${value}` : key).replaceAll(',', ' '),
  );
  const attributes = {
    ...standard(library.id(owner.id), owner),
    keywords: labels.join() || undefined,
    platform,
    inactive: owner.inactive,
  };
  const parts = [...writeRuleSets(owner, platform, writing), ...writeInterfaces(library, policy, owner)];
  if (owner.kind === 'cluster') {
    const groups = owner.stateSync.map((group, index) =>
      writePeers(library, policy, 'StateSyncClusterGroup', `${owner.id}#sync${index}`, group),
    );
    return element('Cluster', { ...attributes, host_OS: 'linux24' }, [
      ...parts,
      optionList('FirewallOptions', {}),
      ...groups,
    ]);
  }
  const lost = (what: string): void =>
    diagnostics.add('warning', owner.at, `firewall "${owner.name}": the .fwb format has no place for ${what}`);
  const more = {
    version: owner.version,
    host_OS: owner.hostOs || (platform === 'iptables' ? 'linux24' : 'unknown_os'),
  };
  return element('Firewall', { ...attributes, ...more }, [
    ...parts,
    optionList('FirewallOptions', firewallOptions(owner, lost)),
  ]);
}

function writeRuleSets(
  owner: Owner,
  platform: string,
  { library, policy, holders, ruleIds, diagnostics }: Writing,
): Element[] {
  const ruleSets = new Map(owner.ruleSets.map((ruleSet) => [ruleSet.id, ruleSet]));
  const idOf = (holder: Owner, id: string): string => library.id(`${holder.id} ${id}`);
  const writing: RuleWriting = {
    library,
    policy,
    platform,
    // A rule keeps its id, and so its counters, where XML and a chain's name allow that id, and nothing else has it.
    ruleId({ id }) {
      const usable = /^[a-z_][\w.-]{0,21}$/i.test(id) && !/^(id\d{1,7}|sys\w+|root)$/.test(id) && !ruleIds.has(id);
      const chosen = usable ? id : library.id(`rule ${ruleIds.size}`);
      ruleIds.add(chosen);
      return chosen;
    },
    branchId(reference, kind) {
      const target = lookup(policy, reference, kind);
      const holder = ruleSets.has(target.id) ? undefined : holders.get(target.id);
      if (!holder && !ruleSets.has(target.id)) ruleSets.set(target.id, { ...target, top: false });
      return idOf(holder ?? owner, target.id);
    },
  };
  const each = <Rule extends RuleBase>(
    ruleSet: RuleSet & { rules: readonly Rule[] },
    write: (writing: RuleWriting, rule: Rule) => Element,
  ): Element[] => {
    for (const found of ruleSet.diagnostics)
      if (found.severity === 'error') diagnostics.add('error', found, found.message);
    return ruleSet.rules.flatMap((rule: Rule) => {
      const sink = rule.disabled ? new Diagnostics() : diagnostics;
      return sink.attempt(() => write(writing, rule)) ?? [];
    });
  };
  const written = { nat: [] as Element[], policy: [] as Element[], routing: [] as Element[] };
  for (const ruleSet of ruleSets.values()) {
    if (ruleSet.kind === 'routing') {
      written.routing.push(...each(ruleSet, writeRoutingRule));
      continue;
    }
    const { id, top, families } = ruleSet;
    const attributes = {
      ...standard(idOf(owner, id), ruleSet),
      ipv4_rule_set: families.includes(4),
      ipv6_rule_set: families.includes(6),
      top_rule_set: top,
    };
    const rules = ruleSet.kind === 'nat' ? each(ruleSet, writeNatRule) : each(ruleSet, writePolicyRule);
    const options = optionList('RuleSetOptions', {
      mangle_only_rule_set: (ruleSet.kind === 'policy' && ruleSet.markingOnly) || undefined,
    });
    written[ruleSet.kind].push(element(ruleSet.kind === 'nat' ? 'NAT' : 'Policy', attributes, [...rules, options]));
  }
  // Firewall Builder expects one of each, however empty.
  const bare = (tag: string, rules: Element[] = []): Element =>
    element(tag, { id: idOf(owner, tag), name: tag, top_rule_set: true }, [...rules, optionList('RuleSetOptions', {})]);
  const routes = written.routing.map((rule, position) => ({ ...rule, attributes: { ...rule.attributes, position } }));
  return [
    ...(written.nat.length > 0 ? written.nat : [bare('NAT')]),
    ...(written.policy.length > 0 ? written.policy : [bare('Policy')]),
    bare('Routing', routes),
  ];
}
