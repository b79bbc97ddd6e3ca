/** Each chain becomes a rule set. The firewall's own lists jump to the built-in ones, and then apply their policies. */
import { addTo } from '../../collections.js';
import { PolicyError, type Diagnostics, type SourcePosition } from '../../diagnostic.js';
import type { Family } from '../../model/ip.js';
import { ANY } from '../yaml/names.js';
import { pairsOf, type Data, type DataMap } from '../yaml/tree.js';
import { UniqueNames } from '../yaml/write/unique-names.js';
import { familyName } from '../yaml/write/values.js';
import { parseRule, type ParsedRule } from './clauses.js';
import { TABLE_HOOKS, type Chain, type Hook, type Table } from './dump.js';
import { writeRule } from './rules.js';
import type { SharedSetting } from './setting.js';

const ARRIVING = ['input', 'forward'];
const PATHS: Record<Hook, Data | undefined> = {
  PREROUTING: ARRIVING,
  INPUT: 'input',
  FORWARD: 'forward',
  OUTPUT: 'output',
  POSTROUTING: undefined,
};
const NAT_STAGES: Partial<Record<Hook, string>> = {
  PREROUTING: 'dnat',
  OUTPUT: 'dnat',
  POSTROUTING: 'snat',
  INPUT: 'snat-input',
};
const MANGLE_LISTS: Record<Hook, string> = {
  PREROUTING: 'before-routing',
  OUTPUT: 'before-routing',
  INPUT: 'after-routing',
  FORWARD: 'after-routing',
  POSTROUTING: 'leaving',
};

export interface ParsedTable extends Table {
  readonly family: Family;
  readonly rules: ReadonlyMap<Chain, readonly ParsedRule[]>;
}

export function parseTable(table: Table, family: Family, diagnostics: Diagnostics): ParsedTable {
  const parse = ({ lines }: Chain): ParsedRule[] =>
    lines.flatMap((line) => diagnostics.attempt(() => parseRule(line)) ?? []);
  return { ...table, family, rules: new Map([...table.chains.values()].map((chain) => [chain, parse(chain)])) };
}

export class TableWriter {
  /** The firewall's own lists, by their key. */
  readonly lists = new Map<string, DataMap[]>();
  readonly sets = { rules: new Map<string, DataMap[]>(), nat: new Map<string, DataMap[]>() };
  readonly places = new WeakMap<object, SourcePosition>();
  private readonly names = { rules: new UniqueNames(), nat: new UniqueNames() };

  /** With `bothFamilies`, each entry point names its own. */
  constructor(
    private readonly settingAt: (at: SourcePosition) => SharedSetting,
    private readonly bothFamilies: boolean,
    private readonly diagnostics: Diagnostics,
  ) {}

  add(table: ParsedTable): void {
    const { name: tableName, family } = table;
    const chains = [...table.chains.values()].filter(({ policy, lines }) => !policy || lines.length > 0);
    if (tableName === 'security') {
      const used = [...table.chains.values()].find(({ policy, lines }) => policy === 'DROP' || lines.length > 0);
      if (used)
        throw new PolicyError(
          used.lines[0]?.at ?? used.at,
          'the table security cannot be imported; leave it out of the dump, and it stays on the host',
        );
      return;
    }
    const space = tableName === 'nat' ? 'nat' : 'rules';
    const [prefix, suffix] = [
      /^(filter|nat)$/.test(tableName) ? '' : `${tableName}-`,
      family === 6 && this.bothFamilies ? '-v6' : '',
    ];
    const names = new Map(
      chains.map(({ name }) => [name, this.names[space].take(prefix + name.replace(/^<<$/, '_') + suffix)]),
    );
    const ends = tableName === 'nat' ? endsOf(table) : undefined;
    const chainName = (name: string): string | undefined =>
      table.chains.get(name)?.policy ? undefined : names.get(name);

    for (const chain of chains) {
      const name = names.get(chain.name) ?? '';
      const rules: DataMap[] = [];
      this.sets[space].set(name, this.placed(rules, chain.at));
      for (const [index, rule] of (table.rules.get(chain) ?? []).entries()) {
        const { at } = rule;
        const helper = (inner: DataMap[]): string => {
          const own = this.names[space].take(`${name}-${index + 1}`);
          this.sets[space].set(own, this.placed(inner, at));
          return own;
        };
        const setting = {
          ...this.settingAt(at),
          family,
          table: tableName,
          at,
          end: ends?.get(chain.name),
          chain: chainName,
        };
        const written = this.diagnostics.attempt(() => writeRule(rule, setting, helper));
        if (written) rules.push(this.placed(written, at));
      }
    }
    for (const hook of TABLE_HOOKS[tableName]) this.enter(table, hook, names.get(hook));
  }

  private placed<T extends object>(data: T, at: SourcePosition): T {
    this.places.set(data, at);
    return data;
  }

  private enter({ name, family, chains }: ParsedTable, hook: Hook, ruleSet: string | undefined): void {
    const { policy, at } = chains.get(hook) as Chain;
    const key =
      name === 'filter' ? 'rules' : name === 'nat' ? 'nat' : name === 'raw' ? 'before-tracking' : MANGLE_LISTS[hook];
    const stage = name === 'nat' ? NAT_STAGES[hook] : undefined;
    const where = {
      stage,
      path: stage === 'snat-input' ? undefined : PATHS[hook],
      family: this.bothFamilies ? familyName(family) : undefined,
    };
    const add = (rule: DataMap): void => addTo(this.lists, key, this.placed(rule, at));
    if (ruleSet !== undefined) add({ jump: ruleSet, ...where });
    if (name === 'nat' && policy === 'DROP')
      throw new PolicyError(at, 'a chain of the table nat cannot have the policy DROP');
    // The policy drops what no rule decides, and the other stages let it go on.
    const isUsual = (name === 'filter') === (policy === 'DROP');
    if (!isUsual && !alwaysDecides(this.sets.rules.get(ruleSet ?? '') ?? []))
      add({ [policy === 'DROP' ? 'deny' : 'accept']: ANY, ...where, comment: `The policy of ${hook}` });
  }
}

/** No packet gets past these rules. */
function alwaysDecides(rules: readonly DataMap[]): boolean {
  const isTotal = (rule: DataMap): boolean =>
    [rule.accept, rule.deny, rule.reject].includes(ANY) &&
    pairsOf(rule).every(([key]) => /^(accept|deny|reject|with|comment)$/.test(key));
  const total = rules.findIndex(isTotal);
  return total >= 0 && rules.slice(0, total).every((rule) => rule.return === undefined && rule.goto === undefined);
}

/** For each chain that only one kind of hook leads to, the end that it translates. */
function endsOf({ chains, rules }: ParsedTable): Map<string, 'snat' | 'dnat'> {
  const reach = (hooks: readonly Hook[]): Set<string> => {
    const found = new Set<string>(hooks);
    for (const name of found)
      for (const { target } of rules.get(chains.get(name) as Chain) ?? []) if (target) found.add(target.name);
    return found;
  };
  const [early, late] = [reach(['PREROUTING', 'OUTPUT']), reach(['POSTROUTING', 'INPUT'])];
  return new Map(
    [...chains.keys()].flatMap((name) =>
      early.has(name) === late.has(name) ? [] : [[name, early.has(name) ? 'dnat' : 'snat'] as const],
    ),
  );
}
