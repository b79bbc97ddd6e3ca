import { Diagnostics, type Diagnostic, type SourcePosition } from '../../diagnostic.js';
import { FAMILIES, type Family } from '../../model/ip.js';
import { MARKING } from '../yaml/form.js';
import type { Data, DataMap } from '../yaml/tree.js';
import { unlessEmpty } from '../yaml/write/values.js';
import { Inventory } from './inventory.js';
import { readSources, type Source } from './sources.js';
import { parseTable, TableWriter } from './tables.js';
import { joinNeighbours } from './tidy.js';

const TABLE_ORDER = ['filter', 'nat', 'mangle', 'raw', 'security'];

/** iptables does only what its rules say. */
const NO_AUTOMATIC_RULES = {
  'accept-established': false,
  'accept-loopback': false,
  'accept-neighbour-discovery': false,
  'drop-invalid': false,
};

export interface ImportOptions {
  readonly name: string;
  /** The family of a dump that gives no sign of its own. */
  readonly family?: Family;
  /** Join neighbouring rules that differ in one field. */
  readonly tidy?: boolean;
}

export interface Imported {
  /** The sections of the policy. Absent if there are errors. */
  readonly sections?: DataMap;
  /** Where in a dump a rule comes from. */
  readonly places: WeakMap<object, SourcePosition>;
  /** Errors, and a warning or note for each piece of code that was kept as it is. */
  readonly diagnostics: Diagnostic[];
}

export function importHost(sources: readonly Source[], { name, family, tidy = false }: ImportOptions): Imported {
  const diagnostics = new Diagnostics();
  const host = diagnostics.attempt(() => readSources(sources, family));
  if (!host) return { places: new WeakMap(), diagnostics: diagnostics.all };
  for (const { path, bytes } of sources)
    if (bytes.length === 0) diagnostics.add('warning', { file: path, line: 1 }, 'this is empty; was it saved as root?');
  const tables = [...host.tables]
    .sort(([one], [other]) => one - other)
    .flatMap(([each, list]) => list.map((table) => parseTable(table, each, diagnostics)))
    .sort((one, other) => TABLE_ORDER.indexOf(one.name) - TABLE_ORDER.indexOf(other.name));
  const inventory = new Inventory(host, tables, name, diagnostics);
  const writer = new TableWriter((at) => inventory.settingAt(at), host.tables.size > 1, diagnostics);
  for (const table of tables) diagnostics.attempt(() => writer.add(table));

  const sets = (written: Map<string, DataMap[]>): Data | undefined =>
    unlessEmpty(tidy ? new Map([...written].map(([key, rules]) => [key, joinNeighbours(rules)])) : written);
  const absent = FAMILIES.find((each) => !host.tables.has(each));
  const firewall = {
    target: 'iptables',
    options: { ...NO_AUTOMATIC_RULES, ...(absent && { [`ipv${absent}`]: 'unmanaged' }), log: { prefix: '' } },
    interfaces: unlessEmpty(inventory.interfaces()),
    addresses: unlessEmpty(inventory.addresses),
    rules: writer.lists.get('rules') ?? [],
    nat: writer.lists.get('nat'),
    marking: unlessEmpty(Object.fromEntries(Object.keys(MARKING).map((key) => [key, writer.lists.get(key)]))),
    'rule-sets': sets(writer.sets.rules),
    'nat-sets': sets(writer.sets.nat),
  };
  const sections = diagnostics.failed ? undefined : { firewalls: new Map([[name, firewall]]) };
  const found = diagnostics.all.sort((one, other) => one.file.localeCompare(other.file) || one.line - other.line);
  return { sections, places: writer.places, diagnostics: found };
}
