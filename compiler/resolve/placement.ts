/**
 * Firewall Builder decides from a rule's objects whether it is about packets to the firewall, through it or from it, and
 * policies rely on that: "any" may or may not include the firewall, and the firewall as a source means "sent by it".
 * This is the one place that knows those habits. It turns them into a condition on the packet's path.
 */
import { all, any, not, pathIs } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../conditions/condition.js';
import { PATHS, type End, type Path } from '../conditions/fields.js';
import { dereference } from '../model/lookup.js';
import { isBsd } from '../model/platforms.js';
import type { Direction, Field, PolicyRule } from '../model/rules.js';
import type { Addresses } from './addresses.js';
import { chooseInterfaces, interfaceCondition, type InterfaceChoice } from './interfaces.js';
import { isThisFirewall, type Place } from './places.js';

/** Those objects of a source or destination that are treated alike. */
interface Part {
  readonly match: Condition;
  /** What it matches at the firewall's own end of a connection, if that is wider. */
  readonly matchAtFirewall?: Condition;
  /** It is the firewall's end, so the packet is not forwarded. */
  readonly own?: boolean;
  /** It can be the firewall's end too: whatever the other end is, or only where that is not the firewall. */
  readonly includesFirewall?: 'always' | 'as-network';
  /** It counts only as the firewall's end. */
  readonly onlyAtFirewall?: boolean;
  readonly isAny?: boolean;
}

interface Leg {
  readonly direction: Direction;
  readonly via: Condition;
  readonly choice?: InterfaceChoice;
}

interface Habits {
  readonly addresses: Addresses;
  readonly partOfAny: boolean;
  readonly loopback: boolean;
  /** The firewall object stands for whatever address a packet to or from the firewall has. */
  readonly anyOwnAddress: boolean;
  readonly bothAreFirewall: boolean;
}

/** A rule with interfaces and both directions is one rule for each direction. */
function legsOf(addresses: Addresses, rule: PolicyRule): Leg[] {
  if (!rule.interface) return [{ direction: rule.direction, via: ALWAYS }];
  const choice = chooseInterfaces(addresses.scope, rule.interface);
  const sides = (['in', 'out'] as const).filter((side) => rule.direction === side || rule.direction === 'both');
  return sides.map((side) => ({ direction: side, via: interfaceCondition(choice, side), choice }));
}

function isOnLoopback(legs: readonly Leg[]): boolean {
  return legs.some(({ choice }) => choice?.interfaces.some(({ loopback }) => loopback) && !choice.except);
}

export function partOfAny({ scope }: Addresses, rule: PolicyRule): boolean {
  return rule.firewallIsPartOfAny ?? scope.options.firewallIsPartOfAny;
}

/** Addresses, interfaces and direction in a branch. The branching rule has chosen the path already. */
export function placeInBranch(addresses: Addresses, rule: PolicyRule): Condition {
  const legs = legsOf(addresses, rule);
  return all([plainAddresses(addresses, rule, legs), any(legs.map(({ via }) => via))]);
}

/** The same as the paper defines them, where an address is only an address. */
export function placeByAddress(addresses: Addresses, rule: PolicyRule): Condition {
  const legs = legsOf(addresses, rule);
  const ways = legs.map(({ direction, via }) =>
    all([via, direction === 'both' ? ALWAYS : not(pathIs(direction === 'in' ? 'output' : 'input'))]),
  );
  const unless = (field: Field | undefined, path: Path): Condition =>
    field || partOfAny(addresses, rule) || isOnLoopback(legs) ? ALWAYS : not(pathIs(path));
  return all([
    plainAddresses(addresses, rule, legs),
    any(ways),
    unless(rule.source, 'output'),
    unless(rule.destination, 'input'),
  ]);
}

function plainAddresses(addresses: Addresses, rule: PolicyRule, legs: readonly Leg[]): Condition {
  const how = { loopback: isOnLoopback(legs) };
  return all([addresses.match(rule.source, 'source', how), addresses.match(rule.destination, 'destination', how)]);
}

/** The same in a top rule set. `hasNatAddresses`: the host has addresses that the firewall object does not list. */
export function placeAtTop(addresses: Addresses, rule: PolicyRule, hasNatAddresses: boolean): Condition {
  const { scope, family } = addresses;
  const legs = legsOf(addresses, rule);
  const namesFirewall = (field?: Field): boolean =>
    field?.negated === false && scope.leaves(field, 'address').some((object) => isThisFirewall(scope, object));
  const habits: Habits = {
    addresses,
    partOfAny: partOfAny(addresses, rule),
    loopback: isOnLoopback(legs),
    anyOwnAddress: !hasNatAddresses && !hasListNegation(addresses, rule),
    bothAreFirewall: namesFirewall(rule.source) && namesFirewall(rule.destination),
  };
  const clauses: Record<Path, Condition[]> = { input: [], forward: [], output: [] };
  for (const leg of legs) {
    const sources = partsOf(habits, rule.source, 'source', leg.direction !== 'in');
    const destinations = partsOf(habits, rule.destination, 'destination', leg.direction !== 'out');
    for (const source of sources) {
      for (const destination of destinations) {
        const usual = all([leg.via, source.match, destination.match]);
        for (const [path, via] of pathsOf(source, destination, leg, scope.options.bridging)) {
          // From the firewall to itself, the addresses tell the two ends apart.
          const itself = source.matchAtFirewall && destination.matchAtFirewall;
          const from = (path === 'output' && !itself && source.matchAtFirewall) || source.match;
          const to = (path === 'input' && !itself && destination.matchAtFirewall) || destination.match;
          const isUsual = via === leg.via && from === source.match && to === destination.match;
          clauses[path].push(isUsual ? usual : all([via, from, to]));
        }
      }
    }
  }
  const paths = PATHS.filter(
    (path) => clauses[path].length > 0 && (path !== 'forward' || scope.options.forwarding[family] !== false),
  );
  const [sole] = clauses[paths[0] ?? 'forward'];
  // Most rules read the same on each of their paths, and the builders would take long to find that out.
  if (sole && paths.length > 1 && paths.every((path) => clauses[path].length === 1 && clauses[path][0] === sole))
    return all([sole, pathIs(...paths)]);
  return any(paths.map((path) => all([pathIs(path), any(clauses[path])])));
}

/** The paths that one pair of parts is about, each with the interfaces that count on it. */
function pathsOf(
  source: Part,
  destination: Part,
  { direction, via, choice }: Leg,
  bridging: boolean,
): [Path, Condition][] {
  const [mayArrive, mayLeave] = [direction !== 'out', direction !== 'in'];
  if (source.onlyAtFirewall) return destination.onlyAtFirewall ? [] : [['output', via]];
  if (destination.onlyAtFirewall) return [['input', via]];

  const paths = new Set<Path>();
  const toFirewall = mayArrive && destination.own;
  const fromFirewall = mayLeave && source.own;
  if (fromFirewall || (mayLeave && (source.includesFirewall === 'always' || (source.includesFirewall && !toFirewall))))
    paths.add('output');
  if (
    toFirewall ||
    (mayArrive && (destination.includesFirewall === 'always' || (destination.includesFirewall && !fromFirewall)))
  )
    paths.add('input');
  // A bridge passes on packets that are addressed to it or to everyone.
  const bridged = bridging && (!choice || choice.interfaces.some(({ object }) => object.addressing === 'unnumbered'));
  if (bridged || !(toFirewall || fromFirewall || (destination.own && choice))) paths.add('forward');

  const found = [...paths].map((path): [Path, Condition] => [path, via]);
  const loopbacks = choice?.except === false ? choice.interfaces.filter(({ loopback }) => loopback) : [];
  if (source.isAny && destination.isAny && loopbacks.length > 0 && direction !== 'both') {
    found.push([
      mayArrive ? 'input' : 'output',
      interfaceCondition({ interfaces: loopbacks, except: false }, direction),
    ]);
  }
  return found;
}

function partsOf(habits: Habits, field: Field | undefined, end: End, mayBeFirewall: boolean): Part[] {
  const { addresses, partOfAny } = habits;
  const { scope } = addresses;
  const includesFirewall = partOfAny ? 'always' : undefined;
  if (!field) return [{ match: ALWAYS, includesFirewall, isAny: true }];
  if (field.negated) {
    const match = addresses.match(field, end, { loopback: habits.loopback });
    if (!mayBeFirewall || !excludesFirewall(addresses, field)) return [{ match, includesFirewall }];
    // "Not the firewall" is about where a packet starts or ends, so elsewhere the firewall's addresses are not set apart.
    const strangers = addresses
      .places(field, { loopback: habits.loopback })
      .filter((place) => !addresses.isOwnAddress(place));
    return [{ match, onlyAtFirewall: true }, { match: not(addresses.condition(strangers, end)) }];
  }

  const parts: Part[] = [];
  const own: Place[] = [];
  const others: Place[] = [];
  const ranges: Place[] = [];
  let touchesFirewall = false;
  for (const object of scope.leaves(field, 'address')) {
    if (object.kind === 'any') return partsOf(habits, undefined, end, mayBeFirewall);
    if (isThisFirewall(scope, object)) {
      const match = addresses.condition(
        addresses.placesOf(object, { loopback: habits.loopback || habits.bothAreFirewall }),
        end,
      );
      // On the BSDs the firewall is "self" or "me", which leaves out what is addressed to everyone.
      const isSelf = end === 'destination' && isBsd(scope.unit.firewall.platform);
      const matchAtFirewall = !habits.anyOwnAddress ? match : isSelf ? addresses.toOneHost() : ALWAYS;
      parts.push({ match, own: true, matchAtFirewall });
      continue;
    }
    const places = addresses.placesOf(object, { loopback: habits.loopback });
    // Another machine that shares only some addresses with the firewall is still another machine.
    const isStranger = 'interfaces' in object && !addresses.isOwn(object);
    for (const place of places) {
      const role = isStranger ? 'other' : addresses.roleOf(place);
      (role === 'own' ? own : role === 'range' ? ranges : others).push(place);
      touchesFirewall ||= role === 'network';
    }
  }
  const add = (places: readonly Place[], part: Omit<Part, 'match'>): void => {
    const match = addresses.condition(places, end);
    if (match !== NEVER) parts.push({ ...part, match });
  };
  add(own, { own: true });
  add(ranges, { includesFirewall: 'always' });
  add(others, { includesFirewall: touchesFirewall && partOfAny && !scope.options.bridging ? 'as-network' : undefined });
  return parts;
}

/** A negated field that names the firewall, or an address of it, outside any group. */
function excludesFirewall(addresses: Addresses, field: Field): boolean {
  return field.objects.some((reference) => {
    if (['group', 'table', 'dns', 'attached'].includes(dereference(addresses.scope.policy, reference).kind))
      return false;
    return addresses.scope
      .leaves({ negated: false, objects: [reference] }, 'address')
      .some((object) => addresses.isOwn(object));
  });
}

function hasListNegation(addresses: Addresses, { source, destination, service, time }: PolicyRule): boolean {
  const isList = (field?: Field): boolean =>
    field?.negated === true &&
    !addresses.soleObject(field) &&
    !(field.objects.length === 1 && excludesFirewall(addresses, field));
  return isList(source) || isList(destination) || service?.negated === true || time?.negated === true;
}
