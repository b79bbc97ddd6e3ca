import { PolicyError } from '../../../diagnostic.js';
import type { Family } from '../../../model/ip.js';
import { flatten, lookup } from '../../../model/lookup.js';
import type { NatRule, NatRuleSet } from '../../../model/rules.js';
import { MAX_BRANCH_DEPTH } from '../../../resolve/lists.js';
import { plainParts } from '../../../resolve/semantics.js';
import { formatPorts } from '../../yaml/literals.js';
import { only } from './automatic.js';
import { cannotSay, type Workshop } from './workshop.js';

export function lowerNat(workshop: Workshop, families: readonly Family[]): void {
  const { firewall, policy } = workshop;
  const done = new Map<NatRuleSet, NatRule['branch']>();

  const lowerSet = (ruleSet: NatRuleSet, depth: number): NatRule[] =>
    workshop.each<NatRule>(ruleSet, (rule) => {
      // The format chooses a rule's stage and paths by itself. Where it chooses otherwise, the comparison tells.
      const rest = { ...rule, sourcePorts: undefined, destinationPorts: undefined, stage: undefined, paths: undefined };
      const [key] = Object.entries(plainParts({ ...rest, masquerade: false })).find(([, part]) => part) ?? [];
      if (key) throw cannotSay(rule, `"${key}" in a NAT rule`);
      const leaving = rule.outInterface?.negated === false ? rule.outInterface : only(firewall);
      const lowered: NatRule = {
        ...rest,
        source: workshop.addresses(rule.source) ?? (rule.paths?.join() === 'output' ? only(firewall) : undefined),
        destination: workshop.addresses(rule.destination),
        ...(masquerades(workshop, rule) && { masquerade: true, translatedSource: leaving }),
        branch: rule.branch && branch(lookup(policy, rule.branch, 'nat'), rule, depth + 1),
      };
      return (rule.sourcePorts ?? rule.destinationPorts) ? withPorts(workshop, rule, lowered) : [lowered];
    });
  const branch = (target: NatRuleSet, { at }: NatRule, depth: number): NatRule['branch'] => {
    if (depth > MAX_BRANCH_DEPTH) throw new PolicyError(at, 'branches form a loop, or nest too deep');
    if (!done.has(target))
      done.set(target, workshop.ruleSet(target.name, { ...shape(target), rules: lowerSet(target, depth) }));
    return done.get(target);
  };

  const tops = firewall.ruleSets.filter((ruleSet): ruleSet is NatRuleSet => ruleSet.kind === 'nat' && ruleSet.top);
  const [first] = tops;
  const odd = tops.find((ruleSet) => ruleSet.families.join() !== first?.families.join());
  if (odd) throw cannotSay(odd, 'top NAT rule sets of different families');
  const shared = families.filter((family) => first?.families.includes(family) ?? true);
  workshop.ruleSet('NAT', {
    kind: 'nat',
    top: true,
    families: shared,
    rules: tops.flatMap((ruleSet) => lowerSet(ruleSet, 0)),
  });
}

function shape({ families }: NatRuleSet): Pick<NatRuleSet, 'kind' | 'top' | 'families'> {
  return { kind: 'nat', top: false, families };
}

function masquerades({ policy, firewall }: Workshop, { masquerade, translatedSource }: NatRule): boolean {
  return masquerade || flatten(policy, translatedSource?.objects ?? [], 'address').some(({ id }) => id === firewall.id);
}

/** A translated service has a protocol, so TCP and UDP each take a rule. */
function withPorts(workshop: Workshop, written: NatRule, lowered: NatRule): NatRule[] {
  const { service, sourcePorts: source, destinationPorts: destination } = written;
  const services = flatten(workshop.policy, service?.objects ?? [], 'service');
  if (service?.negated !== false || services.some(({ kind }) => kind !== 'ports'))
    throw cannotSay(written, 'a change of ports for this service');
  const targets = [written.translatedSource, written.translatedDestination].flatMap((field) =>
    flatten(workshop.policy, field?.objects ?? [], 'address'),
  );
  if (targets.some((target) => 'family' in target && target.family === 6)) {
    const problem =
      'Firewall Builder miscompiles a translation to an IPv6 address and a port; compile the file with Glacis';
    workshop.diagnostics.add('warning', written.at, problem);
  }
  return (['tcp', 'udp'] as const).flatMap((transport) => {
    const objects = services.filter((each) => each.kind === 'ports' && each.transport === transport);
    const name = `${transport}${source ? ` from ${formatPorts(source)}` : ''}${destination ? ` to ${formatPorts(destination)}` : ''}`;
    const made = workshop.object(name, name, (named) => ({ kind: 'ports', ...named, transport, source, destination }));
    return objects.length === 0
      ? []
      : [{ ...lowered, service: { negated: false, objects }, translatedService: only(made) }];
  });
}
