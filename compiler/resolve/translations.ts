import { all, interfaceIs, not } from '../conditions/build.js';
import { ALWAYS, type Condition } from '../conditions/condition.js';
import type { End } from '../conditions/fields.js';
import { PolicyError } from '../diagnostic.js';
import { networkOf } from '../model/ip.js';
import type { AddressObject, AnyObject } from '../model/objects.js';
import { isBsd } from '../model/platforms.js';
import { normalize, overlaps, type Range, type Ranges } from '../model/ranges.js';
import type { Field, NatRule } from '../model/rules.js';
import type { Addresses } from './addresses.js';
import { isThisFirewall, type Place } from './places.js';
import type { Translation } from './resolved.js';
import type { OwnInterface } from './scope.js';

type Target = Translation['to'];

/** One way to translate a source, for the packets that `when` describes once they are routed. */
export interface SourceChoice {
  readonly when: Condition;
  readonly to: Target;
}

/** A translated field's objects, by name. Where only one can be used, that order decides. */
function objectsOf({ scope }: Addresses, rule: NatRule, field: Field, end: End): (AddressObject | AnyObject)[] {
  if (field.negated) throw new PolicyError(rule.at, `the translated ${end} cannot be negated`);
  const objects = scope.leaves(field, 'address');
  if (objects.length === 0) throw new PolicyError(rule.at, `the translated ${end} is empty`);
  return objects.sort(byName);
}

function byName(one: { name: string }, other: { name: string }): number {
  return one.name < other.name ? -1 : one.name > other.name ? 1 : 0;
}

/** Dynamic addresses first, then the lowest. */
function placesInOrder(addresses: Addresses, objects: readonly (AddressObject | AnyObject)[]): Place[] {
  const places = objects
    .flatMap((object) => addresses.placesOf(object, { sharedOnly: true }))
    .filter((place) => !place.autoconfigured);
  return places.sort((one, other) => Number((one.range?.[0] ?? -1n) - (other.range?.[0] ?? -1n)));
}

function fixedRange(rule: NatRule, { range, set }: Place, end: End): Range {
  if (range) return range;
  throw new PolicyError(
    rule.at,
    `the translated ${end} must have a fixed IP address${set ? `, and "${set.label}" is known only at run time` : ''}`,
  );
}

/** pf can be told to choose from a network, where otherwise the host part is kept. */
function isPool({ platform = {} }: NatRule): boolean {
  return ['pf_round_robin', 'pf_random', 'pf_source_hash'].some((name) =>
    /^(true|yes|on|1)$/i.test(platform[name] ?? ''),
  );
}

export function poolOf(members: Ranges): Target {
  const range: Range = [members[0]?.[0] ?? 0n, members.at(-1)?.[1] ?? 0n];
  return { kind: 'pool', range, ...(members.length > 1 && { members }) };
}

/** The destination to give a packet, or nothing if the rule has none in this family. */
export function destinationTarget(addresses: Addresses, rule: NatRule): Target | undefined {
  const { scope } = addresses;
  if (!rule.translatedDestination) {
    const toFirewall =
      rule.destination?.negated === false &&
      scope.leaves(rule.destination, 'address').every((object) => isThisFirewall(scope, object));
    return { kind: toFirewall ? 'interface' : 'same' };
  }
  const objects = objectsOf(addresses, rule, rule.translatedDestination, 'destination');
  if (objects.length === 1 && objects.every((object) => isThisFirewall(scope, object))) return { kind: 'interface' };
  const places = placesInOrder(addresses, objects);
  const [first] = places;
  if (!first) return undefined;
  const original = rule.destination?.negated === false ? addresses.places(rule.destination) : [];
  if (first.set && original.length > 0 && original.every(({ set }) => set === first.set)) return { kind: 'same' };
  if (objects.length === 1 && objects[0]?.kind !== 'table' && objects[0]?.kind !== 'dns') {
    return {
      kind: first.shape === 'network' && !isPool(rule) ? 'network' : 'pool',
      range: fixedRange(rule, first, 'destination'),
    };
  }
  const members = normalize(places.map((place) => fixedRange(rule, place, 'destination')));
  const [range, apart] = members;
  if (apart && isBsd(scope.target)) return poolOf(members);
  if (!range || apart)
    throw new PolicyError(
      rule.at,
      'the addresses of a translated destination must be consecutive, because they form one pool',
    );
  return { kind: 'pool', range };
}

/**
 * The sources to give a packet. With `byInterface`, an address of an interface is used only for what leaves by that
 * interface, and any other address for what leaves by a numbered one.
 */
export function sourceChoices(addresses: Addresses, rule: NatRule, byInterface: boolean): SourceChoice[] {
  const { scope } = addresses;
  const usual = byInterface ? interfaceIs('out', numberedFamilies(addresses)) : ALWAYS;
  if (!rule.translatedSource) return [{ when: usual, to: { kind: rule.masquerade ? 'interface' : 'same' } }];
  const objects = objectsOf(addresses, rule, rule.translatedSource, 'source');
  const choose = (place: Place, pinned: boolean): SourceChoice => {
    const when = place.on && pinned ? interfaceIs('out', [place.on.device]) : usual;
    if (rule.masquerade || (place.set && place.on)) return { when, to: { kind: 'interface' } };
    const range = fixedRange(rule, place, 'source');
    return place.shape === 'network'
      ? { when: ALWAYS, to: { kind: isPool(rule) ? 'pool' : 'network', range } }
      : { when, to: { kind: 'pool', range } };
  };
  if (objects.some((object) => isThisFirewall(scope, object))) {
    const places = placesInOrder(addresses, [scope.unit.firewall]);
    if (places.length === 0 && addresses.family === 4)
      throw new PolicyError(rule.at, 'the firewall has no address to translate to');
    return places.map((place) => {
      const { when, to } = choose(place, !rule.outInterface || !byInterface);
      return { when: all([rule.outInterface && byInterface ? ALWAYS : when, suits(addresses, rule, place)]), to };
    });
  }
  const places = placesInOrder(addresses, objects);
  // In a policy written for pf, several addresses are one pool, where iptables takes the first.
  const isShared = places.length > 1 && places.every(({ range, on }) => range && !on);
  if (isShared && scope.target === 'pf' && scope.unit.firewall.platform === 'pf' && !rule.masquerade)
    return [
      {
        when: rule.outInterface ? ALWAYS : usual,
        to: poolOf(normalize(places.map((place) => fixedRange(rule, place, 'source')))),
      },
    ];
  const choices = places.map((place) => choose(place, byInterface || place.set !== undefined));
  return rule.outInterface && byInterface ? choices.map(({ to }) => ({ when: ALWAYS, to })) : choices;
}

/**
 * Where the firewall itself is the translated source: the destinations for which an interface's address is used. One on
 * an attached network gets that interface's; any other gets any interface's but that of the source's own network.
 */
function suits(addresses: Addresses, rule: NatRule, { on }: Place): Condition {
  const { scope } = addresses;
  const destination = rule.translatedDestination ?? rule.destination;
  const attachedTo = ({ range, on: own }: Place): OwnInterface | undefined =>
    own ??
    scope.interfaces.find(
      (each) =>
        range &&
        each.addresses.some(
          (address) => address.family === addresses.family && overlaps([networkOf(address)], [range]),
        ),
    );
  const firstPlace = (field?: Field): Place | undefined => {
    const [object] =
      field && (!field.negated || addresses.soleObject(field)) ? scope.leaves(field, 'address').sort(byName) : [];
    return object && ['address', 'network', 'range', 'interface', 'host'].includes(object.kind)
      ? addresses.placesOf(object)[0]
      : undefined;
  };
  const isOn = (place: Place | undefined): boolean => place !== undefined && attachedTo(place)?.device === on?.device;
  const elsewhere = !isOn(firstPlace(rule.source));
  if (!destination || destination.negated) return elsewhere && !isOn(firstPlace(destination)) ? ALWAYS : not(ALWAYS);
  return addresses.condition(
    addresses.places(destination).filter((place) => (attachedTo(place) ? isOn(place) : elsewhere)),
    'destination',
  );
}

/** `eth0` and `eth1` give `eth*`. Tunnels without an address are left out, so that their traffic keeps its source. */
function numberedFamilies({ scope, family }: Addresses): string[] {
  const numbered = scope.interfaces.filter(
    ({ object, loopback, addresses }) =>
      !loopback &&
      object.addressing !== 'unnumbered' &&
      (addresses.length === 0 || addresses.some((address) => address.family === family)),
  );
  return numbered.length === 0 ? ['*'] : numbered.map(({ device }) => device.replace(/\d+$/, '*'));
}
