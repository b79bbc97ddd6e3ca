import { Diagnostics, type SourcePosition } from '../../diagnostic.js';
import type { PlatformCode } from '../../model/services.js';
import { nameProblem } from '../yaml/names.js';
import type { Data } from '../yaml/tree.js';
import { UniqueNames } from '../yaml/write/unique-names.js';
import { oneOrList } from '../yaml/write/values.js';
import type { Clause } from './clauses.js';
import type { SharedSetting } from './setting.js';
import type { Host } from './sources.js';
import type { ParsedTable } from './tables.js';

/** The interfaces and sets that the rules use. */
export class Inventory {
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

  settingAt(at: SourcePosition): SharedSetting {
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
