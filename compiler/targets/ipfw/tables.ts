import type { RunTimeSet } from '../../conditions/condition.js';
import type { Family } from '../../model/ip.js';
import { slotName } from '../../resolve/scope.js';
import { digest } from '../inventory.js';
import type { UsedSet } from '../jumps/artifact.js';

/** The tables of one file. A constant one is named by its content, so a loaded table never has to change. */
export class Tables {
  private readonly contents = new Map<string, readonly string[]>();
  private readonly sets = new Map<string, UsedSet>();

  constant(networks: readonly string[]): string {
    const name = `glacis_k${digest(networks.join(), 16)}`;
    this.contents.set(name, networks);
    return `table(${name})`;
  }

  slot(set: RunTimeSet, family: Family): string {
    const name = `glacis_${slotName(set)}_${family}`;
    this.sets.set(name, { set, family });
    return `table(${name})`;
  }

  /** The commands that make the tables that these rules use. */
  usedBy(rules: readonly string[]): { lines: string[]; sets: UsedSet[] } {
    const named = rules.flatMap((rule) => (rule.startsWith('#') ? [] : (rule.match(/(?<= table\()\w+/g) ?? [])));
    const names = [...new Set(named)].filter((name) => this.contents.has(name) || this.sets.has(name));
    return {
      lines: names.flatMap((name) => [
        `table ${name} create type addr missing`,
        ...(this.contents.get(name) ?? []).map((network) => `table ${name} add ${network}`),
      ]),
      sets: names.flatMap((name) => this.sets.get(name) ?? []),
    };
  }
}
