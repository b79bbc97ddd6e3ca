/** One table's lines, in the order in which they run. Only `resets` and `commands` must share a commit. */
type Parts = Record<'newChains' | 'newRules' | 'resets' | 'commands' | 'flushes' | 'deletions', string[]>;

const declaration = (chain: string): string => `:${chain} - [0:0]`;

/** Commands for `iptables-restore --noflush`, which commits each table's on their own. */
export class Script {
  private readonly tables = new Map<string, Parts>();

  /** Makes a chain that no packet reaches yet. */
  build(table: string, chain: string, rules: readonly string[]): void {
    const { newChains, newRules } = this.of(table);
    newChains.push(declaration(chain));
    for (const rule of rules) newRules.push(`-A ${chain} ${rule}`);
  }

  /** Makes a chain that packets do reach, or empties it. */
  reset(table: string, chain: string): void {
    this.of(table).resets.push(declaration(chain));
  }

  add(table: string, command: string): void {
    this.of(table).commands.push(command);
  }

  /** Deletes a chain that no packet reaches any more. */
  discard(table: string, chain: string): void {
    this.of(table).flushes.push(`-F ${chain}`);
    this.of(table).deletions.push(`-X ${chain}`);
  }

  /** With a `limit`, what `build` and `discard` wrote goes in commits of its own, of that many lines. */
  toText(limit?: number): string {
    return [...this.tables]
      .flatMap(([table, { newChains, newRules, resets, commands, flushes, deletions }]) => {
        const [before, after] = [newChains.concat(newRules), flushes.concat(deletions)];
        const commits = limit
          ? [...slices(before, limit), resets.concat(commands), ...slices(after, limit)]
          : [resets.concat(before, commands, after)];
        return commits.map((lines) => `*${table}\n${lines.join('\n')}\nCOMMIT\n`);
      })
      .join('');
  }

  private of(table: string): Parts {
    if (!this.tables.has(table)) {
      this.tables.set(table, { newChains: [], newRules: [], resets: [], commands: [], flushes: [], deletions: [] });
    }
    return this.tables.get(table)!;
  }
}

function slices(lines: readonly string[], size: number): string[][] {
  return Array.from({ length: Math.ceil(lines.length / size) }, (_, n) => lines.slice(n * size, (n + 1) * size));
}
