import { addTo } from '../../collections.js';
import type { Policy, PolicyObject } from '../../model/objects.js';
import type { Finding } from './finding.js';

const NOUNS: Partial<Record<PolicyObject['kind'], string>> = {
  address: 'address',
  network: 'network',
  range: 'address range',
  mac: 'MAC address',
  dns: 'DNS name',
  table: 'address table',
  host: 'host',
  group: 'group',
  ports: 'service',
  icmp: 'service',
  ip: 'service',
  tag: 'tag',
  user: 'user',
  custom: 'custom service',
  interval: 'time interval',
  policy: 'rule set',
  nat: 'rule set',
};

const NO_RULE = {
  firewall: null,
  ruleSet: null,
  position: null,
  related: [],
  relatedRules: [],
  moreRelated: false,
  example: null,
};

/** Calls `visit` with the id of every reference within some data, however deep. */
function forEachReference(data: unknown, visit: (id: string) => void): void {
  if (typeof data !== 'object' || data === null) return;
  if ('id' in data && 'at' in data && !('comment' in data)) return visit(data.id as string);
  for (const [key, value] of Object.entries(data)) {
    // A rule set is used by being on top or being branched to, not by being listed.
    if (key !== 'at' && key !== 'ruleSets') forEachReference(value, visit);
  }
}

/** The objects that no firewall needs, directly or through groups and branches. A disabled rule still uses its objects. */
export function findUnused(policy: Policy): Finding[] {
  const machines = [...policy.firewalls, ...policy.clusters];
  const ruleSets = machines.flatMap((machine) => machine.ruleSets);
  const used = new Set(
    [...machines, ...ruleSets.filter(({ top, kind }) => top || kind === 'routing')].map(({ id }) => id),
  );
  // A cluster's member replaces a rule set by having one of the same name.
  const shared = new Set(policy.clusters.flatMap((cluster) => cluster.ruleSets.map(({ name }) => name)));
  for (const firewall of policy.firewalls)
    for (const { id, name } of firewall.ruleSets) if (shared.has(name)) used.add(id);
  forEachReference(policy.tests, (id) => used.add(id));
  const meanings = new Map<string, string[]>();
  for (const [name, id] of machines.flatMap(({ bindings = [] }) => [...bindings])) addTo(meanings, name, id);
  for (const id of used) {
    forEachReference(policy.objects.get(id), (next) => used.add(next));
    for (const meaning of meanings.get(id) ?? []) used.add(meaning);
  }

  const objects = [...policy.objects.values()];
  // An interface's addresses are reported with their host.
  for (const object of objects)
    if (object.kind === 'interface') forEachReference([object.addresses, object.mac], (id) => used.add(id));
  return objects.flatMap((object): Finding[] => {
    const { id, name, at, kind } = object;
    const noun = NOUNS[kind];
    if (!noun || used.has(id) || policy.stock?.has(id) || ('rules' in object && object.rules.length === 0)) return [];
    const message = `no rule ${'rules' in object ? 'branches to' : 'uses'} the ${noun} "${name}"`;
    return [{ kind: 'unused', severity: 'note', ...NO_RULE, id, file: at.file, line: at.line, message }];
  });
}
