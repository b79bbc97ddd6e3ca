import { forEachTest } from '../conditions/condition.js';
import type { Diagnostics } from '../diagnostic.js';
import type { Family } from '../model/ip.js';
import { dereference } from '../model/lookup.js';
import type { Policy } from '../model/objects.js';
import type { ExtraAddress, MarkRoute } from '../targets/artifact.js';
import { Addresses } from './addresses.js';
import { ipv6Closed } from './automatic-rules.js';
import type { Externals } from './externals.js';
import { hostSettings, natAddresses } from './host-settings.js';
import { Lists } from './lists.js';
import { resolveMarkingStages } from './marking-stages.js';
import { resolveNatStages } from './nat-stages.js';
import { resolvePlainNat } from './plain/nat.js';
import { resolvePlainRules } from './plain/rules.js';
import { fwbuilderPlacement, resolvePolicyStage } from './policy-stage.js';
import type { Device, FamilyRules, ResolvedFirewall } from './resolved.js';
import { Scope } from './scope.js';
import type { Unit } from './units.js';
import { zoneOf } from './zones.js';

/** Resolves one firewall for a target, whose name picks its custom code. The result is unusable if errors were reported. */
export function resolveUnit(
  policy: Policy,
  unit: Unit,
  target: string,
  externals: Externals,
  diagnostics: Diagnostics,
): ResolvedFirewall {
  const { firewall } = unit;
  for (const found of [...firewall.diagnostics, ...(unit.cluster?.diagnostics ?? [])])
    diagnostics.add(found.severity, found, `firewall "${unit.name}": ${found.message}`);
  const scope = new Scope(policy, unit, target, externals, diagnostics);
  for (const object of [firewall, ...scope.ruleSets]) dereference(policy, object);

  const addresses: ExtraAddress[] = [];
  const markRoutes: MarkRoute[] = [];
  const resolveFamily = (family: Family): FamilyRules => {
    const fields = new Addresses(scope, family);
    const lists = new Lists(scope, family);
    const extra = natAddresses(fields);
    addresses.push(...extra);
    if (scope.plain) {
      resolvePlainNat(fields, lists);
      resolvePlainRules(fields, lists, markRoutes);
    } else {
      resolveNatStages(fields, lists);
      resolveMarkingStages(fields, lists, markRoutes);
      resolvePolicyStage(fields, lists, fwbuilderPlacement(fields, lists, extra.length > 0));
    }
    return { family, lists: lists.lists };
  };

  const families: Partial<Record<Family, FamilyRules>> = scope.options.ipv4Unmanaged ? {} : { 4: resolveFamily(4) };
  if (scope.plain) {
    if (!scope.options.ipv6Unmanaged) families[6] = resolveFamily(6);
  } else if (
    scope.ruleSets.some(
      (ruleSet) =>
        ruleSet.kind === 'policy' && ruleSet.families.includes(6) && (ruleSet.top || ruleSet.rules.length > 0),
    )
  ) {
    families[6] = resolveFamily(6);
  } else if (!scope.options.ipv6Unmanaged) {
    families[6] = { family: 6, lists: new Map([['policy', ipv6Closed(scope)]]) };
    const remedy = `add one, or set the option ${firewall.bindings ? '' : 'glacis_'}ipv6 to unmanaged`;
    diagnostics.add('note', firewall.at, `firewall "${unit.name}" has no IPv6 rule set, so IPv6 is dropped; ${remedy}`);
  }
  warnOfLockOut(scope, families[4]);
  return {
    name: unit.name,
    file: policy.file,
    firewall,
    clustered: unit.cluster !== undefined,
    devices: devicesOf(scope),
    families,
    host: hostSettings(scope, addresses, markRoutes),
    tagNames: scope.tagNames,
  };
}

function warnOfLockOut(scope: Scope, rules: FamilyRules | undefined): void {
  const { name, firewall, cluster } = scope.unit;
  const warn = (message: string): void => scope.warn(firewall.at, `firewall "${name}" ${message}`);
  if (!scope.ruleSets.some((ruleSet) => ruleSet.kind === 'policy' && ruleSet.top))
    warn(scope.plain ? 'has no rules, so it drops everything' : 'has no top rule set, so it drops everything');
  const misnamed = scope.interfaces.find(({ loopback, device }) => loopback && device !== 'lo');
  if (misnamed && scope.target.endsWith('tables'))
    warn(`calls its loopback interface "${misnamed.device}", but on Linux only "lo" matches loopback traffic`);
  for (const shared of cluster?.ruleSets ?? []) {
    if (shared.rules.length > 0 && !scope.ruleSets.includes(shared))
      warn(`has its own "${shared.name}", which replaces the cluster's`);
  }
  const accepting = [...(rules?.lists.values() ?? [])]
    .flat()
    .filter(({ action, origin }) => action.kind === 'accept' && origin.action === 'accept');
  const onlyOpens = accepting.every(({ match }) => {
    let opening = false;
    forEachTest(
      match,
      (test) => (opening ||= test.kind === 'value' && test.field === 'state' && test.values.at(-1)?.[1] === 0n),
    );
    return opening;
  });
  if (accepting.length > 0 && onlyOpens)
    warn(
      'accepts only the first packet of each connection; set the option ' +
        (firewall.bindings ? 'accept-established' : 'accept_established'),
    );
}

function devicesOf(scope: Scope): Device[] {
  const { interfaces } = scope;
  return interfaces
    .filter(({ shared, device }) => !shared || !interfaces.some((other) => !other.shared && other.device === device))
    .map(({ object, device, loopback }) => ({
      name: device,
      addresses: interfaces.flatMap((each) => (each.device === device ? each.addresses : [])),
      dynamic: object.addressing === 'dynamic',
      loopback,
      securityLevel: object.securityLevel,
      label: object.label,
      unprotected: object.unprotected,
      trunk: object.addressing === 'unnumbered' && object.subInterfaces.length > 0,
      zone: interfaces.flatMap((each) => (each.device === device ? zoneOf(scope, each) : [])),
    }));
}
