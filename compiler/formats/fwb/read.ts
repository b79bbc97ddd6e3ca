import { PolicyError } from '../../diagnostic.js';
import type { Cluster, Firewall } from '../../model/firewall.js';
import type { Category, PolicyObject, Reference } from '../../model/objects.js';
import type { Reading } from '../source.js';
import { parseXml, type XmlElement } from '../xml.js';
import { keywordsOf, readAddress } from './addresses.js';
import { readCluster, readFirewall } from './firewalls.js';
import { readInterval } from './intervals.js';
import { ANY_IDS, isBefore } from './rule-parts.js';
import { readService } from './services.js';
import { childrenOf, idOf, named, referenceTo } from './values.js';

const NEWEST_VERSION = 24;
const PAPER_VERSION = '2.1.14';
const DELETED_OBJECTS = 'sysid99';
const STOCK_LIBRARIES = ['syslib000', 'syslib100'];

const GROUPS = new Map<string, Category>([
  ['ObjectGroup', 'address'],
  ['FailoverClusterGroup', 'address'],
  ['StateSyncClusterGroup', 'address'],
  ['ServiceGroup', 'service'],
  ['IntervalGroup', 'time'],
]);
const RULE_TAGS = /^(Policy|InterfacePolicy|NAT|Routing)(Rule)?$/;
const NO_OBJECTS = /(Options|Management|Command|Criteria)$/;

interface Located {
  readonly element: XmlElement;
  /** The parent first. */
  readonly ancestors: readonly XmlElement[];
}

/** Reads a Firewall Builder file of any version from 2.0 on, or a fragment of one. */
export function readFwb(bytes: Uint8Array, file: string): Reading {
  const roots = parseXml(bytes, file);
  const version = readVersion(roots, file);
  const located = locate(roots, [], []);
  const duplicates = findDuplicates(located);
  const objects = new Map<string, PolicyObject>();
  const firewalls: Firewall[] = [];
  const clusters: Cluster[] = [];

  for (const id of ANY_IDS) objects.set(id, { kind: 'any', id, name: 'Any', comment: '', at: { file, line: 1 } });
  for (const place of located) {
    if (RULE_TAGS.test(place.element.tag)) continue;
    const object = readOrBreak(place, version, located);
    objects.set(object.id, object);
    if (object.kind !== 'firewall' && object.kind !== 'cluster') continue;
    for (const ruleSet of object.ruleSets) objects.set(ruleSet.id, ruleSet);
    if (object.kind === 'firewall') firewalls.push(object);
    else clusters.push(object);
  }
  for (const broken of duplicates) objects.set(broken.id, broken);
  const stock = new Set(located.filter(isStock).map(({ element }) => idOf(element)));
  return { policy: { file, objects, firewalls, clusters, stock }, faults: [] };
}

function isStock({ element, ancestors }: Located): boolean {
  const holdsObjects = element.children.some(({ tag }) => !/(Ref|Options)$/.test(tag));
  return (
    ancestors.some(({ attributes }) => STOCK_LIBRARIES.includes(attributes.id ?? '')) ||
    element.tag.endsWith('ClusterGroup') ||
    (GROUPS.has(element.tag) && (holdsObjects || (element.children.length === 0 && ancestors.length <= 3)))
  );
}

function readVersion(roots: readonly XmlElement[], file: string): number[] {
  const [root] = roots;
  if (!root) throw new PolicyError({ file, line: 1 }, 'this is not a policy: it has no XML elements');
  const text = (root.tag === 'FWObjectDatabase' && root.attributes.version?.trim()) || PAPER_VERSION;
  const version = text.split('.').map(Number);
  if (!/^\d+(\.\d+)*$/.test(text) || isBefore(version, [2]) || !isBefore(version, [NEWEST_VERSION + 1])) {
    throw new PolicyError(root.at, `format version "${text}" is not one from 2.0 to ${NEWEST_VERSION}`);
  }
  return version;
}

/** Every element that can be an object, a rule set or a rule, in document order. */
function locate(elements: readonly XmlElement[], ancestors: readonly XmlElement[], found: Located[]): Located[] {
  for (const element of elements) {
    const { tag, attributes, children } = element;
    if (attributes.id === DELETED_OBJECTS || tag.endsWith('Ref') || NO_OBJECTS.test(tag)) continue;
    const isField = ancestors[0]?.tag.endsWith('Rule') && !RULE_TAGS.test(tag);
    if (!isField && tag !== 'FWObjectDatabase' && tag !== 'Library') found.push({ element, ancestors });
    if (children.some((child) => !child.tag.endsWith('Ref'))) locate(children, [element, ...ancestors], found);
  }
  return found;
}

/** Nobody can tell which of two objects with one id is meant, so the id becomes unusable. */
function findDuplicates(located: readonly Located[]): PolicyObject[] {
  const first = new Map<string, XmlElement>();
  return located.flatMap(({ element }) => {
    const id = idOf(element);
    const earlier = first.get(id);
    if (!earlier) first.set(id, element);
    if (!earlier || ANY_IDS.includes(id)) return [];
    return [{ kind: 'broken', ...named(element), fault: `the id "${id}" is already used on line ${earlier.at.line}` }];
  });
}

function readOrBreak(place: Located, version: readonly number[], all: readonly Located[]): PolicyObject {
  try {
    return readObject(place, version, all);
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error;
    const object = named(place.element);
    return {
      kind: 'broken',
      ...object,
      at: error.at,
      fault: `${place.element.tag} "${object.name}": ${error.message}`,
    };
  }
}

function readObject(
  { element, ancestors }: Located,
  version: readonly number[],
  all: readonly Located[],
): PolicyObject {
  const category = GROUPS.get(element.tag);
  if (category) {
    const members = element.children.filter(({ tag }) => !tag.endsWith('Options')).map(referenceTo);
    return { kind: 'group', ...named(element), of: category, members };
  }
  switch (element.tag) {
    case 'AnyNetwork':
    case 'AnyIPService':
    case 'AnyInterval':
      return { kind: 'any', ...named(element) };
    case 'DynamicGroup':
      return { kind: 'group', ...named(element), of: 'address', members: selectMembers(element, all) };
    case 'Interval':
      return readInterval(element);
    case 'Firewall':
      return readFirewall(element, version);
    case 'Cluster':
      return readCluster(element, version);
    case 'DummyNetwork':
    case 'DummyIPService':
    case 'DummyInterface':
      return {
        kind: 'broken',
        ...named(element),
        placeholder: true,
        fault: `"${named(element).name}" is a placeholder, to be replaced by a real object`,
      };
    default: {
      const object = readAddress(element, ancestors) ?? readService(element);
      if (!object) throw new PolicyError(element.at, 'this kind of object is unknown');
      return object;
    }
  }
}

// prettier-ignore
const SELECTABLE = new Set([
  'IPv4', 'IPv6', 'Network', 'NetworkIPv6', 'AddressRange', 'physAddress', 'DNSName', 'AddressTable', 'AttachedNetworks',
  'Interface', 'Host', 'Firewall', 'Cluster', 'ObjectGroup', 'DynamicGroup',
]);

/** A dynamic group has the objects that meet any one of its criteria: a type and a keyword. */
function selectMembers(group: XmlElement, all: readonly Located[]): Reference[] {
  const criteria = childrenOf(group, 'SelectionCriteria').map(({ attributes }) => attributes);
  const selected = all.filter(({ element, ancestors }) => {
    // The groups in a library's first two levels are the editor's folders.
    const isFolder = element.tag === 'ObjectGroup' && ancestors.length <= 3;
    if (element === group || isFolder || !SELECTABLE.has(element.tag)) return false;
    return criteria.some(
      ({ type, keyword = '' }) =>
        (type === 'any' || type === element.tag) && (keyword === '' || keywordsOf(element).includes(keyword)),
    );
  });
  return selected.map(({ element }) => ({ id: idOf(element), at: group.at }));
}
