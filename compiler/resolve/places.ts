import { rangesOf, readTable, TableError } from '../address-list/index.js';
import { withoutSecrets } from '../address-list/url.js';
import type { RunTimeSet } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import { LAST_ADDRESS, networkOf, parseIp, type Family } from '../model/ip.js';
import { lookup } from '../model/lookup.js';
import type { AddressObject, AddressTable, AnyObject, DnsName, Interface, Machine } from '../model/objects.js';
import type { Range } from '../model/ranges.js';
import { tablePath } from './externals.js';
import { addressesOf, interfacesOf, withSubInterfaces, type OwnInterface, type Scope } from './scope.js';

/** The smallest piece of an address object. Every part that is present must match. */
export interface Place {
  readonly range?: Range;
  readonly set?: RunTimeSet;
  readonly mac?: bigint;
  /** How the range was written, where that has a meaning of its own. */
  readonly shape?: 'network' | 'range';
  /** The firewall's interface that it is an address of. */
  readonly on?: OwnInterface;
  /** It stands for addresses that the host may have configured by itself. */
  readonly autoconfigured?: boolean;
}

export interface Expansion {
  readonly family: Family;
  /** Include a machine's loopback addresses. */
  readonly loopback?: boolean;
  /** Take a cluster's interface for its shared addresses alone, without the member's. */
  readonly sharedOnly?: boolean;
}

export function isThisFirewall({ unit }: Scope, object: AddressObject | AnyObject): boolean {
  return (
    object === unit.firewall ||
    object === unit.cluster ||
    (object.kind === 'dns' && object.runTime && object.hostName === 'self')
  );
}

export function placesOf(scope: Scope, object: AddressObject | AnyObject, how: Expansion): Place[] {
  const { family } = how;
  if (isThisFirewall(scope, object)) {
    const own = scope.interfaces.filter(({ loopback }) => how.loopback || !loopback);
    const chosen = how.sharedOnly && scope.unit.cluster ? own.filter(({ shared }) => shared) : own;
    return chosen.flatMap((each) => interfacePlaces(scope, each.object, { ...how, sharedOnly: true }));
  }
  switch (object.kind) {
    case 'any':
      return [{ range: [0n, LAST_ADDRESS[family]], shape: 'network' }];
    case 'address':
      return object.family === family
        ? [{ range: [object.address, object.address], on: scope.ownInterface(object.owner?.id) }]
        : [];
    case 'network':
      return object.family === family ? [{ range: networkOf(object), shape: 'network' }] : [];
    case 'range':
      return object.family === family ? [{ range: [object.first, object.last], shape: 'range' }] : [];
    case 'mac':
      return [{ mac: object.address }];
    case 'dns':
      return object.runTime
        ? [{ set: scope.runTimeSet({ kind: 'dns', source: object.hostName, label: object.name }) }]
        : dnsPlaces(scope, object, family);
    case 'table':
      return object.runTime ? [{ set: runTimeTable(scope, object) }] : tablePlaces(scope, object, family);
    case 'attached':
      return attachedPlaces(scope, lookup(scope.policy, object.owner, 'interface'), family);
    case 'interface':
      if (object.addressing === 'unnumbered' && object.subInterfaces.length === 0 && !macOf(scope, object)) {
        throw new PolicyError(
          object.at,
          `the interface "${object.name}" is unnumbered, so it cannot stand for an address`,
        );
      }
      return withSubInterfaces(scope.policy, object).flatMap((each) => interfacePlaces(scope, each, how));
    case 'host':
    case 'firewall':
    case 'cluster':
      return machinePlaces(scope, object, how);
  }
}

function machinePlaces(scope: Scope, machine: Machine, how: Expansion): Place[] {
  const isLoopback = (object: Interface): boolean =>
    addressesOf(scope.policy, object).some(({ address }) => address === 0x7f000001n || address === 1n);
  const interfaces = interfacesOf(scope.policy, machine);
  if (interfaces.every((object) => object.addresses.length === 0 && !object.mac && !object.failover)) {
    scope.warn(machine.at, `"${machine.name}" has no address`);
  }
  return interfaces
    .filter((object) => how.loopback || !isLoopback(object))
    .flatMap((object) => interfacePlaces(scope, object, how));
}

function macOf({ policy }: Scope, { host, mac }: Interface): bigint | undefined {
  return host && mac && lookup(policy, host, 'host', 'firewall', 'cluster').matchMac
    ? lookup(policy, mac, 'mac').address
    : undefined;
}

function interfacePlaces(scope: Scope, object: Interface, how: Expansion): Place[] {
  const on = scope.ownInterface(object.id);
  const mac = on ? undefined : macOf(scope, object);
  const live = (own: OwnInterface): RunTimeSet =>
    scope.runTimeSet({ kind: 'interface', source: own.device, label: own.device });
  if (on && object.addressing === 'dynamic') return [{ set: live(on), on }];
  const addresses = addressesOf(scope.policy, object);
  if (mac !== undefined && addresses.length === 0) return [{ mac }];
  if (object.addressing === 'dynamic') throw unknownAddress(scope, object);

  const places: Place[] = addresses
    .filter(({ family }) => family === how.family)
    .map(({ address }) => ({ range: [address, address], mac, on }));
  // IPv6 addresses configure themselves, so an interface that lists none may still have some.
  if (on && how.family === 6 && places.length === 0 && !on.shared && object.addressing === 'static') {
    return [{ set: live(on), on, autoconfigured: true }];
  }
  if (!object.failover || how.sharedOnly) return places;
  const mine = scope.memberBehind(object);
  const members = mine
    ? [mine]
    : object.failover.members.map((reference) => lookup(scope.policy, reference, 'interface'));
  return [
    ...places,
    ...members.filter((member) => !member.failover).flatMap((member) => interfacePlaces(scope, member, how)),
  ];
}

function unknownAddress({ policy }: Scope, object: Interface): PolicyError {
  const owner = policy.objects.get(object.host?.id ?? '')?.name ?? 'another host';
  return new PolicyError(
    object.at,
    `the interface "${object.name}" of "${owner}" is dynamic, and only that host knows its address`,
  );
}

function attachedPlaces(scope: Scope, object: Interface, family: Family): Place[] {
  if (object.addressing === 'static') {
    const addresses = addressesOf(scope.policy, object).filter((address) => address.family === family);
    return addresses.map((address) => ({ range: networkOf(address), shape: 'network' }));
  }
  const device = scope.ownInterface(object.id)?.device;
  if (device === undefined) throw unknownAddress(scope, object);
  return [{ set: scope.runTimeSet({ kind: 'networks', source: device, label: `${device} networks` }) }];
}

function runTimeTable(
  scope: Scope,
  { at, location, name, refreshSeconds, select, filter, dropConnections }: AddressTable,
): RunTimeSet {
  if (location === '' && scope.target !== 'pf')
    throw new PolicyError(at, `the table "${name}" has no path or URL, and only pf can fill a table by itself`);
  const source = tablePath(location, scope.options.dataDirectory);
  return scope.runTimeSet({
    kind: 'table',
    source,
    // A table that is written in place has its URL in its name, and a label goes into logs and metrics.
    label: withoutSecrets(name),
    table: { refreshSeconds, select, filter, dropConnections },
  });
}

function external<T>(supplied: Readonly<Record<string, T | { error: string }>>, key: string): T | { error: string } {
  return (Object.hasOwn(supplied, key) ? supplied[key] : undefined) ?? { error: 'it was not supplied' };
}

function dnsPlaces(scope: Scope, object: DnsName, family: Family): Place[] {
  const answer = external(scope.externals.names, object.hostName);
  if ('error' in answer || answer.length === 0) {
    throw new PolicyError(
      object.at,
      `cannot resolve "${object.hostName}": ${'error' in answer ? answer.error : 'it has no address'}`,
    );
  }
  return answer
    .map(parseIp)
    .flatMap((ip) => (ip?.family === family ? [{ range: [ip.address, ip.address] as const }] : []));
}

function tablePlaces(scope: Scope, object: AddressTable, family: Family): Place[] {
  const path = tablePath(object.location, '');
  const bytes = external(scope.externals.files, path);
  if ('error' in bytes)
    throw new PolicyError(object.at, `cannot read the table "${object.name}" from ${path}: ${bytes.error}`);
  try {
    const table = readTable(bytes, { select: object.select || undefined, filter: object.filter || undefined });
    // A line that is lost from a list of denied addresses would open the firewall.
    const [bad] = table.badLines;
    if (bad) throw new PolicyError({ file: path, line: bad.line }, `"${bad.text}" is not an address, network or range`);
    if (table.entries === 0) scope.warn(object.at, `the table "${object.name}" is empty`);
    const ranges = [...rangesOf(table.addresses)].filter((range) => range.family === family);
    return ranges.map(({ first, last }) => ({ range: [first, last], shape: 'network' }));
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    throw new PolicyError(
      { file: path, line: error.line ?? 1 },
      `the table "${object.name}" is unusable: ${error.message}`,
    );
  }
}
