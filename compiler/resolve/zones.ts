/**
 * A zone is the networks behind an interface. It tells routing where they are. Firewall Builder also goes by zones to
 * choose the interfaces of a rule that names none, and policies rely on that.
 */
import { all, any, interfaceIs, not, valueIn } from '../conditions/build.js';
import { ALWAYS, type Condition } from '../conditions/condition.js';
import { addressField } from '../conditions/fields.js';
import { PolicyError } from '../diagnostic.js';
import { FAMILIES, LAST_ADDRESS, networkOf, toCidrs, type Cidr } from '../model/ip.js';
import { complement, intersect, normalize, overlaps, span, type Ranges } from '../model/ranges.js';
import type { Field, NatRule, PolicyRule } from '../model/rules.js';
import type { Addresses } from './addresses.js';
import { chooseInterfaces } from './interfaces.js';
import { isThisFirewall, placesOf } from './places.js';
import type { OwnInterface, Scope } from './scope.js';

type Zones = ReadonlyMap<OwnInterface, Ranges>;
const known = new WeakMap<Addresses, Zones>();

/** The editor gives the zone "any" also to ports that only carry VLANs or failover traffic. */
export function zoneOf(scope: Scope, { object, shared }: OwnInterface): Cidr[] {
  const idle = object.unprotected || (object.addressing === 'unnumbered' && object.subInterfaces.length > 0);
  if (!object.zone || shared || idle) return [];
  const objects = scope.leaves({ negated: false, objects: object.zone }, 'address');
  return FAMILIES.flatMap((family) =>
    objects
      .flatMap((each) => placesOf(scope, each, { family }))
      .flatMap(({ range, autoconfigured }) => {
        if (!range && !autoconfigured)
          throw new PolicyError(object.at, `the zone of "${object.name}" must have fixed IP addresses`);
        return range ? toCidrs(range, family) : [];
      }),
  );
}

/** Each address belongs to the interface with the longest prefix. It is empty if no interface has a zone. */
function zonesOf(addresses: Addresses): Zones {
  const { scope, family } = addresses;
  const found = known.get(addresses);
  if (found) return found;
  const zones = new Map<OwnInterface, Ranges>();
  known.set(addresses, zones);
  if (scope.plain || !scope.interfaces.some(({ object }) => object.zone)) return zones;
  const own = scope.interfaces.filter(({ loopback, shared }) => !loopback && !shared);
  const networks = [
    ...own.flatMap((on) => on.addresses.map((network) => ({ on, network }))),
    ...own.flatMap((on) => zoneOf(scope, on).map((network) => ({ on, network }))),
  ].filter(({ network }) => network.family === family);
  let left = span(0, LAST_ADDRESS[family]);
  for (const { on, network } of networks.sort((one, other) => other.network.prefix - one.network.prefix)) {
    zones.set(on, normalize([...(zones.get(on) ?? []), ...intersect(left, [networkOf(network)])]));
    left = intersect(left, complement([networkOf(network)], LAST_ADDRESS[family]));
  }
  return zones;
}

/** A rule that accepts certain sources, and names no interface, takes each only on the interface of its zone. */
export function arrivesFromItsZone(addresses: Addresses, rule: PolicyRule): Condition {
  const zones = zonesOf(addresses);
  if (zones.size === 0 || rule.action.kind !== 'accept' || rule.source?.negated !== false) return ALWAYS;
  if (rule.interface && rule.direction !== 'out') return ALWAYS;
  const source = addressField('source', addresses.family);
  const elsewhere = (here: OwnInterface): Ranges =>
    normalize([...zones].flatMap(([on, ranges]) => (on === here ? [] : ranges)));
  return not(any([...zones.keys()].map((on) => all([interfaceIs('in', [on.device]), valueIn(source, elsewhere(on))]))));
}

/** A NAT rule with the interfaces that its zones imply. */
export function withZones(addresses: Addresses, written: NatRule): NatRule {
  const { scope } = addresses;
  const zones = zonesOf(addresses);
  if (zones.size === 0 || written.branch) return written;
  const rule = {
    ...written,
    destination: ofMember(scope, written.destination),
    translatedSource: ofMember(scope, written.translatedSource),
  };
  const isFirewall = (field: Field | undefined): boolean =>
    field?.negated === false && scope.leaves(field, 'address').some((object) => isThisFirewall(scope, object));
  const holding = (field: Field | undefined): OwnInterface[] =>
    (field?.negated === false ? addresses.places(field) : []).flatMap(({ on, range }) =>
      on ? [on] : [...zones].flatMap(([each, ranges]) => (range && overlaps(ranges, [range]) ? [each] : [])),
    );
  const asField = (chosen: readonly OwnInterface[]): Field | undefined =>
    chosen.length > 0
      ? { negated: false, objects: chosen.map(({ object: { id } }) => ({ id, at: rule.at })) }
      : undefined;
  const level = ({ object }: OwnInterface): number => object.securityLevel;
  const protectedOnes = scope.interfaces.filter(
    (on) => zones.has(on) || (!on.shared && on.object.zone && zoneOf(scope, on).length > 0),
  );

  if (rule.translatedDestination) {
    const lowest = Math.min(...protectedOnes.map(level));
    const entry = rule.source
      ? holding(rule.source)
      : isFirewall(rule.destination)
        ? protectedOnes.filter((on) => level(on) === lowest)
        : holding(rule.destination);
    const exits = rule.outInterface && chooseInterfaces(scope, rule.outInterface);
    const saysNothingNew =
      exits?.except === false &&
      holding(rule.translatedDestination).every((on) => exits.interfaces.some(({ device }) => device === on.device));
    const inInterface = rule.inInterface ?? asField(entry);
    return {
      ...rule,
      inInterface,
      // The device has only one address on the interface that a packet comes in on.
      destination:
        isFirewall(rule.destination) && rule.destination?.objects.length === 1 && inInterface?.negated === false
          ? inInterface
          : rule.destination,
      outInterface: saysNothingNew ? undefined : rule.outInterface,
    };
  }
  if (!rule.translatedSource || scope.options.natOrder !== 'split') return rule;
  const masquerade = rule.masquerade || isFirewall(rule.translatedSource);
  if (rule.destination || rule.outInterface) return { ...rule, masquerade };
  const highest = Math.max(...(rule.source?.negated === false ? holding(rule.source) : protectedOnes).map(level));
  const exits = isFirewall(rule.translatedSource)
    ? protectedOnes.filter((on) => level(on) < highest)
    : holding(rule.translatedSource);
  // With several exits, each address of an interface already keeps to its own.
  const isPinned = !masquerade && new Set(exits).size > 1;
  return { ...rule, masquerade, outInterface: isPinned ? undefined : asField(exits) };
}

/** A failover pair shares no further address: the active unit has those of the member that is compiled. */
function ofMember(scope: Scope, field: Field | undefined): Field | undefined {
  const objects = field?.objects.map((reference) => {
    const own = scope.ownInterface(reference.id);
    const member = own?.shared && own.addresses.length === 0 ? scope.memberBehind(own.object) : undefined;
    return member ? { ...reference, id: member.id } : reference;
  });
  return field && objects && { ...field, objects };
}
