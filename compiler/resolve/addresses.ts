import { all, any, not, pathIs, valueIn } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../conditions/condition.js';
import { addressField, type End } from '../conditions/fields.js';
import { PolicyError } from '../diagnostic.js';
import { isMulticast, LAST_ADDRESS, MULTICAST, networkOf, type Family } from '../model/ip.js';
import { dereference } from '../model/lookup.js';
import type { AddressObject, AnyObject } from '../model/objects.js';
import { complement, contains, normalize, overlaps, span, type Range, type Ranges } from '../model/ranges.js';
import type { Field } from '../model/rules.js';
import { isThisFirewall, placesOf, type Expansion, type Place } from './places.js';
import type { Scope } from './scope.js';

/**
 * How a place relates to the firewall. `own`: an address that it answers for, broadcast and multicast included.
 * `network` and `range`: one of those that touches it.
 */
export type Role = 'own' | 'network' | 'range' | 'other';

/** Address fields of one firewall in one family. */
export class Addresses {
  /** For each way to expand an object. */
  private readonly known = [0, 1, 2, 3].map(() => new Map<AddressObject | AnyObject, Place[]>());
  private readonly own: Ranges;
  private readonly ownOrBroadcast: Ranges;
  private readonly attached: Ranges;

  constructor(
    readonly scope: Scope,
    readonly family: Family,
  ) {
    const addresses = scope.ownAddresses(family);
    const networks = addresses.map(networkOf);
    this.own = normalize(addresses.flatMap(({ address }) => span(address)));
    const edges = [...networks.flat(), 0n, ...(family === 4 ? [LAST_ADDRESS[4]] : [])];
    this.ownOrBroadcast = normalize([...this.own, ...edges.flatMap((edge) => span(edge))]);
    this.attached = normalize(networks);
  }

  placesOf(object: AddressObject | AnyObject, how: Omit<Expansion, 'family'> = {}): Place[] {
    const { loopback, sharedOnly } = how;
    const known = this.known[(loopback ? 1 : 0) + (sharedOnly ? 2 : 0)]!;
    let places = known.get(object);
    if (!places)
      known.set(object, (places = placesOf(this.scope, object, { loopback, sharedOnly, family: this.family })));
    return places;
  }

  places(field: Field, how?: Omit<Expansion, 'family'>): Place[] {
    return this.scope.leaves(field, 'address').flatMap((object) => this.placesOf(object, how));
  }

  /** A packet's destination is no broadcast or multicast address. */
  toOneHost(): Condition {
    const { family } = this;
    const many = normalize([...(family === 4 ? this.ownOrBroadcast : []), ...MULTICAST[family]]);
    return valueIn(
      addressField('destination', family),
      normalize([...complement(many, LAST_ADDRESS[family]), ...this.own]),
    );
  }

  roleOf({ range, shape, on }: Place): Role {
    if (on) return 'own';
    if (!range) return 'other';
    const multicast = (address: bigint): boolean => isMulticast({ family: this.family, address });
    if (range[0] === range[1]) {
      if (contains(this.ownOrBroadcast, range[0]) || multicast(range[0])) return 'own';
      return shape === 'network' && contains(this.attached, range[0]) ? 'network' : 'other';
    }
    if (shape === 'range') {
      return overlaps(this.own, [range]) || range.some((edge) => multicast(edge) || edge === LAST_ADDRESS[4])
        ? 'range'
        : 'other';
    }
    if (multicast(range[0])) return 'own';
    return overlaps(this.own, [range]) || contains(this.attached, range[0]) ? 'network' : 'other';
  }

  isOwnAddress({ on, range }: Place): boolean {
    return on !== undefined || (range !== undefined && range[0] === range[1] && contains(this.own, range[0]));
  }

  /** True for the firewall, and for an object all of whose addresses it answers for. */
  isOwn(object: AddressObject | AnyObject): boolean {
    const places = this.placesOf(object);
    return (
      isThisFirewall(this.scope, object) || (places.length > 0 && places.every((place) => this.roleOf(place) === 'own'))
    );
  }

  /** A packet's address is in one of the places. Only a source has a MAC address to go with it. */
  condition(places: readonly Place[], end: End): Condition {
    const field = addressField(end, this.family);
    const ranges: Range[] = [];
    const sets = new Set<NonNullable<Place['set']>>();
    const withMac: Condition[] = [];
    for (const { range, set, mac } of places) {
      if (set) sets.add(set);
      else if (mac === undefined || (range && end === 'destination')) ranges.push(...(range ? [range] : []));
      else if (end === 'destination')
        throw new PolicyError(this.scope.unit.firewall.at, 'a MAC address can be matched only as a source');
      else if (range)
        withMac.push(all([valueIn(field, [range]), any([valueIn('sourceMac', span(mac)), pathIs('output')])]));
      else withMac.push(valueIn('sourceMac', span(mac)));
    }
    if (sets.size + withMac.length === 0) return valueIn(field, normalize(ranges));
    const inSets = [...sets].map((set): Condition => ({ kind: 'set', end, set }));
    return any([valueIn(field, normalize(ranges)), ...inSets, ...withMac].filter((option) => option !== NEVER));
  }

  /** The field's plain meaning: the address is one of its objects' or, negated, none of them. */
  match(field: Field | undefined, end: End, how?: Omit<Expansion, 'family'>): Condition {
    if (!field) return ALWAYS;
    if (!this.scope.plain && this.isOfOtherFamily(field)) return NEVER;
    const listed = this.condition(this.places(field, how), end);
    return field.negated ? not(listed) : listed;
  }

  /** The one address, network or range that a field names directly, if that is all it has. */
  soleObject(field: Field): AddressObject | undefined {
    const [only, more] = field.objects;
    const object = only && !more ? dereference(this.scope.policy, only) : undefined;
    switch (object?.kind) {
      case 'address':
      case 'network':
      case 'range':
        return object;
      case 'host':
      case 'interface': {
        const places = ([4, 6] as const).flatMap((family) => placesOf(this.scope, object, { family }));
        return places.length === 1 && places[0]?.range ? object : undefined;
      }
      default:
        return undefined;
    }
  }

  /** "Not this IPv4 network" is a statement about IPv4: it does not sweep in all of IPv6. */
  isOfOtherFamily(field: Field): boolean {
    return field.negated && this.soleObject(field) !== undefined && this.places(field).length === 0;
  }
}
