/**
 * Before 8.3, `nat` gives some sources a number, and `global` gives each number a pool on each exit. A plain `nat` holds
 * for all exits, so the rest must be exempted. Where that cannot say it all, each `nat` gets an access list instead.
 */
import { covers, intersect, normalize, overlaps, type Ranges } from '../../model/ranges.js';
import { cidrsOf } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, Origin } from '../../resolve/resolved.js';
import { dimensionsOf, meets, type Box } from '../cisco/boxes.js';
import { countNetworks } from '../cisco/entries.js';
import { networkWithMask } from '../cisco/phrases.js';
import { automatic } from '../cisco/policy.js';
import type { NatPlan } from './nat-plan.js';
import { ALL } from './redirects.js';
import type { Static } from './statics.js';

/** Some packets that share a pool. Only one for certain services may overlap a later one. */
export interface Dynamic {
  readonly origin: Origin;
  readonly from: Device;
  readonly to: Device;
  readonly box: Box;
  /** As `global` takes it. */
  readonly pool: string;
}

type ListFor = (origin: Origin, boxes: Box[]) => string;

/** Translating towards a higher security level takes the word `outside`. */
function towardsHigher(from: Device, to: Device): boolean {
  return to.securityLevel > from.securityLevel;
}

const poolKey = ({ to, pool }: Dynamic): string => `${to.name} ${pool}`;
const sameWay = (one: Dynamic, other: Dynamic): boolean =>
  one.from === other.from && towardsHigher(one.from, one.to) === towardsHigher(other.from, other.to);
const addressesOf = ({ source = ALL, destination = ALL }: Box): Box => ({ source, destination });

export function dynamicCommands(
  plan: NatPlan,
  dynamics: readonly Dynamic[],
  statics: readonly Static[],
  listFor: ListFor,
): string[] {
  const { appliance } = plan;
  const shared = sharedNumbers(dynamics);
  const obstacle = dynamics.find((each) => !isPlain(plan, each, dynamics, statics, shared));
  if (obstacle && !appliance.release.policyNat)
    throw unsupported(
      obstacle.origin,
      `on ${appliance.release.name}, a source has one translation on each interface, for all services`,
    );
  const keys = [...new Set(dynamics.map(poolKey))];
  const distinct = [...new Set(obstacle ? keys : keys.map((key) => shared.get(key)))];
  const numberOf = (each: Dynamic): number =>
    distinct.indexOf(obstacle ? poolKey(each) : shared.get(poolKey(each))) + 1;

  const globals = dynamics.map((each) => `global (${appliance.nameOf(each.to)}) ${numberOf(each)} ${each.pool}`);
  const perInterface = appliance.devices.flatMap((from) => {
    const own = dynamics.filter((each) => each.from === from);
    const nat = (number: number, what: string, higher: boolean): string =>
      `nat (${appliance.nameOf(from)}) ${number} ${what}${higher ? ' outside' : ''}`;
    const network = (values: Ranges): string[] => cidrsOf(values, 4).map((each) => networkWithMask(each));
    const translating = obstacle
      ? byList(own, numberOf).map(([first, ...rest]) =>
          nat(
            numberOf(first),
            `access-list ${listFor(
              first.origin,
              [first, ...rest].map(({ box }) => box),
            )}`,
            towardsHigher(from, first.to),
          ),
        )
      : own.flatMap((each) => {
          const fellows = own.filter((other) => sameWay(each, other) && numberOf(other) === numberOf(each));
          const sources = normalize(fellows.flatMap(({ box }) => box.source ?? ALL));
          return network(sources).map((text) => nat(numberOf(each), text, towardsHigher(from, each.to)));
        });
    const untranslated = [false, true].flatMap((higher) => {
      const exits = appliance.devices.filter((to) => to !== from && towardsHigher(from, to) === higher);
      const here = own.filter(({ to }) => exits.includes(to));
      // Until 7.0, no packet passes to a lower level without a translation, if only to itself.
      const isRequired = !appliance.release.modular && (higher ? here.length > 0 : exits.length > 0);
      const claimed = obstacle ? [] : normalize(here.flatMap(({ box }) => box.source ?? ALL));
      const boxes = exempted(
        plan,
        from,
        exits,
        normalize([...claimed, ...(isRequired ? plan.site.behind(from) : [])]),
        own,
        statics,
      );
      const { origin } = automatic(plan.site, 'no-nat', true);
      return [
        ...(boxes.length > 0 ? [nat(0, `access-list ${listFor(origin, boxes)}`, higher)] : []),
        ...(isRequired && !covers(claimed, ALL) ? [nat(0, '0.0.0.0 0.0.0.0', higher)] : []),
      ];
    });
    return [...untranslated, ...translating];
  });
  return [...new Set([...globals, ...perInterface])];
}

/** A pool has one number, and so have all the pools of a source. Gives one pool to stand for each such family. */
function sharedNumbers(dynamics: readonly Dynamic[]): Map<string, string> {
  const family = new Map(dynamics.map((each) => [poolKey(each), poolKey(each)]));
  for (const one of dynamics) {
    for (const other of dynamics) {
      const [ours, theirs] = [family.get(poolKey(one)) ?? '', family.get(poolKey(other))];
      if (ours === theirs || !sameWay(one, other) || !overlaps(one.box.source ?? ALL, other.box.source ?? ALL))
        continue;
      for (const [key, head] of family) if (head === theirs) family.set(key, ours);
    }
  }
  return family;
}

function isPlain(
  plan: NatPlan,
  one: Dynamic,
  all: readonly Dynamic[],
  statics: readonly Static[],
  shared: Map<string, string>,
): boolean {
  const { site } = plan;
  if (dimensionsOf(one.box).some(([name]) => name !== 'source' && name !== 'destination')) return false;
  const isRival = (other: Dynamic): boolean =>
    other.to === one.to && other.pool !== one.pool && shared.get(poolKey(other)) === shared.get(poolKey(one));
  // A host with a static for some port cannot be exempted, so all the rest of it must be translated there too.
  const isStranded = ({ inner, outer, real, peers, ports }: Static): boolean =>
    ports !== undefined &&
    sameWay(one, { ...one, from: inner, to: outer }) &&
    overlaps(real, one.box.source ?? ALL) &&
    site.boxes.minus(
      [{ source: real, destination: intersect(peers ?? ALL, site.behind(outer)) }],
      all.flatMap(({ from, to, box }) => (from === inner && to === outer ? box : [])),
    ).length > 0;
  return !all.some(isRival) && !statics.some(isStranded);
}

/** Groups that can each be one command. The first that matches applies. */
function byList(dynamics: readonly Dynamic[], numberOf: (each: Dynamic) => number): [Dynamic, ...Dynamic[]][] {
  const groups: [Dynamic, ...Dynamic[]][] = [];
  for (const each of dynamics) {
    const isFellow = ([first]: readonly [Dynamic, ...Dynamic[]]): boolean => numberOf(first) === numberOf(each);
    const nearest = groups.findLast((group) => isFellow(group) || group.some(({ box }) => meets(box, each.box)));
    if (nearest && isFellow(nearest)) nearest.push(each);
    else groups.push([each]);
  }
  return groups;
}

/** The addresses, among these sources and exits, that nothing translates. An exemption wins over everything else. */
function exempted(
  plan: NatPlan,
  from: Device,
  exits: readonly Device[],
  sources: Ranges,
  dynamics: readonly Dynamic[],
  statics: readonly Static[],
): Box[] {
  const { site } = plan;
  const wanted = normalize(exits.flatMap((exit) => site.behind(exit)));
  // It holds both ways, so "any source" would take in the mapped addresses of statics.
  const source = sources[0]?.[0] === 0n ? intersect(sources, site.behind(from)) : sources;
  const taken = [
    ...dynamics.map(({ box }) => addressesOf(box)),
    ...statics.flatMap(({ inner, outer, real, peers = ALL }) =>
      inner === from ? { source: real, destination: intersect(peers, site.behind(outer)) } : [],
    ),
  ];
  return site.boxes.merge(site.boxes.minus(site.boxes.with({}, 'source', source), taken)).flatMap((box) => {
    const needed = intersect(box.destination ?? ALL, wanted);
    if (needed.length === 0) return [];
    return countNetworks(needed, 4) < countNetworks(box.destination ?? ALL, 4) ? { ...box, destination: needed } : box;
  });
}
