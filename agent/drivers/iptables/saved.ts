// The text form that iptables-save prints and iptables-restore reads.

export interface Rule {
  /** What follows `-A CHAIN`. */
  readonly text: string;
  readonly packets: bigint;
  readonly bytes: bigint;
}

/** One table's chains, by name. */
export type Chains = ReadonlyMap<string, readonly Rule[]>;

/** One family's tables, by name. */
export type Tables = ReadonlyMap<string, Chains>;

export const HOOKS = ['PREROUTING', 'INPUT', 'FORWARD', 'OUTPUT', 'POSTROUTING'];

/** Throws on any command but a chain's declaration or an appended rule. */
export function parseTables(text: string): Tables {
  const tables = new Map<string, Map<string, Rule[]>>();
  let chains: Map<string, Rule[]> | undefined;
  for (const line of text.split('\n')) {
    const [, packets = 0, bytes = 0, chain, rule = ''] = /^(?:\[(\d+):(\d+)\] )?-A (\S+) ?(.*)$/.exec(line) ?? [];
    if (chains && chain) {
      if (!chains.has(chain)) chains.set(chain, []);
      chains.get(chain)!.push({ text: rule.trim(), packets: BigInt(packets), bytes: BigInt(bytes) });
    } else if (chains && line.startsWith(':')) chains.set(line.slice(1).split(' ')[0]!, []);
    else if (/^\*[a-z]+$/.test(line)) tables.set(line.slice(1), (chains = new Map<string, Rule[]>()));
    else if (line === 'COMMIT') chains = undefined;
    else if (line.trim() !== '' && !line.startsWith('#')) {
      throw new Error(`cannot read the iptables line ${JSON.stringify(line.slice(0, 100))}`);
    }
  }
  return tables;
}

/** Where a rule sends a packet, if anywhere. Quoted text, such as a comment, cannot pass for a target. */
export function targetOf({ text }: Pick<Rule, 'text'>): { name: string; isGoto: boolean } | undefined {
  const [, flag, name] = /(?:^| )-([jg]) (\S+)/.exec(text.replace(/"(?:[^"\\]|\\.)*"|--comment [^"\s]+/g, '""')) ?? [];
  return name === undefined ? undefined : { name, isGoto: flag === 'g' };
}

interface TableScript {
  readonly declarations: string[];
  readonly chains: string[];
  readonly rules: string[];
  readonly commands: string[];
}

/** Commands for `iptables-restore --noflush`, which commits each table's on their own. */
export class Script {
  private readonly tables = new Map<string, TableScript>();

  /** Makes the chain, or empties it. */
  reset(table: string, chain: string): void {
    this.of(table).declarations.push(`:${chain} - [0:0]`);
  }

  add(table: string, command: string): void {
    this.of(table).commands.push(command);
  }

  /** Makes a chain that no packet reaches yet, and that may therefore take several commits. */
  build(table: string, chain: string, rules: readonly string[]): void {
    const script = this.of(table);
    script.chains.push(`:${chain} - [0:0]`);
    for (const rule of rules) script.rules.push(`-A ${chain} ${rule}`);
  }

  /** The text, with at most `limit` lines of `build` in a commit. */
  toText(limit = Infinity): string {
    const commits: string[][] = [];
    for (const [table, { declarations, chains, rules, commands }] of this.tables) {
      const built = chains.concat(rules);
      let at = 0;
      for (; built.length - at > limit; at += limit) commits.push([`*${table}`].concat(built.slice(at, at + limit)));
      commits.push([`*${table}`].concat(declarations, built.slice(at), commands));
    }
    return commits.map((lines) => `${lines.join('\n')}\nCOMMIT\n`).join('');
  }

  private of(table: string): TableScript {
    if (!this.tables.has(table)) this.tables.set(table, { declarations: [], chains: [], rules: [], commands: [] });
    return this.tables.get(table)!;
  }
}
