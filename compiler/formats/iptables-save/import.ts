import { Diagnostics, type Diagnostic, type SourcePosition } from '../../diagnostic.js';
import type { Family } from '../../model/ip.js';
import type { PlatformCode } from '../../model/services.js';
import { MARKING } from '../yaml/form.js';
import { nameProblem } from '../yaml/names.js';
import type { Data, DataMap } from '../yaml/tree.js';
import { oneOrList, UniqueNames, unlessEmpty } from '../yaml/write/values.js';
import type { Clause } from './clauses.js';
import { readSources, type Host, type Source } from './sources.js';
import { parseTable, TableWriter, type ParsedTable } from './tables.js';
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
  const absent = ([4, 6] as const).find((each) => !host.tables.has(each));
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

/** The interfaces and sets that the rules use. */
class Inventory {
  readonly addresses = new Map<string, Data>();
  private readonly devices = new Set<string>();
  private readonly groups = new Map<string, string>();
  private readonly groupNames = new UniqueNames();
  private readonly changedSets: ReadonlySet<string>;
  private readonly hashlimits = new Map<string, number>();

  constructor(
    private readonly host: Host,
    tables: readonly ParsedTable[],
    firewall: string,
    private readonly diagnostics: Diagnostics,
  ) {
    const rules = tables.flatMap((table) => [...table.rules.values()].flat());
    const values = (clause: Clause | undefined, option: RegExp): string[] =>
      clause?.options.flatMap(({ name, values: [first] }) => (option.test(name) && first ? [first] : [])) ?? [];
    this.changedSets = new Set(rules.flatMap(({ target }) => values(target, /^--(add|del)-set$/)));
    for (const name of rules.flatMap(({ modules }) => modules.flatMap((each) => values(each, /^--hashlimit-name$/))))
      this.hashlimits.set(name, (this.hashlimits.get(name) ?? 0) + 1);
    this.groupNames.take(firewall);
    // With no route to go by, a trace leaves by the first interface. The one that masquerades is the likeliest.
    for (const { target, basics } of rules) {
      const out =
        target?.name === 'MASQUERADE' ? basics.find(({ name, negated }) => name === '-o' && !negated) : undefined;
      if (out) this.device(out.values[0] ?? '');
    }
  }

  settingAt(at: SourcePosition): ReturnType<ConstructorParameters<typeof TableWriter>[0]> {
    return {
      device: (name) => this.device(name),
      set: (name) => this.set(name, at),
      isShared: (name) => (this.hashlimits.get(name) ?? 0) > 1,
      keep: (code) => this.keep(code, at),
    };
  }

  interfaces(): Map<string, Data> {
    const names = [...new Set([...this.devices, ...this.host.devices.keys()])].filter((name) => name !== 'lo');
    const addressing = (name: string): Data => {
      const known = this.host.devices.get(name) ?? 'dynamic';
      return typeof known === 'string' ? known : oneOrList(known);
    };
    return new Map(names.map((name) => [name, addressing(name)]));
  }

  private device(written: string): string | undefined {
    if (!/^\w[\w.@-]{0,14}\+?$/.test(written) || /^any$/i.test(written)) return undefined;
    const name = written.replace(/\+$/, '*');
    this.devices.add(name);
    return name;
  }

  private set(name: string, at: SourcePosition): string | undefined {
    const members = this.changedSets.has(name) ? undefined : this.host.sets.get(name);
    if (members && !this.groups.has(name)) {
      const group = this.groupNames.take(
        nameProblem('address', name) || /\.(address|network)$/.test(name) ? `(${name})` : name,
      );
      this.groups.set(name, group);
      this.addresses.set(group, members);
      const remedy = 'if a program changes that set, make it a table';
      this.diagnostics.add('note', at, `the set ${name} is copied as it is now, into the group "${group}"; ${remedy}`);
    }
    return this.groups.get(name);
  }

  private keep(code: PlatformCode, at: SourcePosition): PlatformCode {
    const set = /--match-set (\S+)/.exec(code.iptables ?? '')?.[1];
    const remedy = set && !this.host.sets.has(set) ? '; add the output of "ipset save" to import that set' : '';
    if (code.nftables) this.diagnostics.add('note', at, `kept as code for iptables and nftables: ${code.iptables}`);
    else this.diagnostics.add('warning', at, `kept as code for iptables only: ${code.iptables}${remedy}`);
    return code;
  }
}
