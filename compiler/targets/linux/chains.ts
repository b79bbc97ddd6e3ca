import { atHook, ENTRIES, type Hook } from '../../processors/hooks.js';
import { successor, unsupported } from '../../processors/processor.js';
import type { FamilyRules, Rule, Stage } from '../../resolve/resolved.js';

/** The kernel follows jumps 16 deep, and one level goes to the hook's own chain. */
export const MAX_CHAIN_DEPTH = 15;

export interface Entry {
  readonly stage: Stage;
  readonly hook: Hook;
  readonly list: string;
}

export function entriesOf({ lists }: FamilyRules): Entry[] {
  return ENTRIES.map((entry) => ({ ...entry, list: atHook(entry.stage, entry.hook) })).filter(
    ({ list }) => lists.get(list)?.length,
  );
}

/** The lists that these ones lead to, themselves included, each before those that it leads to. */
export function reachable({ lists }: FamilyRules, starts: readonly string[]): string[] {
  const depths = new Map<string, number>();
  const visit = (name: string, depth: number, from?: Rule): void => {
    if (from && depth > MAX_CHAIN_DEPTH) {
      throw unsupported(
        from.origin,
        `its branches, tables and negations need chains over ${MAX_CHAIN_DEPTH} deep, which Linux refuses; split the rule`,
      );
    }
    if (depth <= (depths.get(name) ?? 0)) return;
    depths.set(name, depth);
    for (const rule of lists.get(name) ?? []) {
      const next = successor(rule);
      if (next !== undefined) visit(next, depth + 1, rule);
    }
  };
  for (const start of starts) visit(start, 1);
  return [...depths.keys()];
}

/** Gives each list a distinct chain name of at most `length` letters, digits and underscores. */
export function nameChains(lists: readonly string[], length: number): Map<string, string> {
  const used = new Map<string, number>();
  return new Map(
    lists.map((list) => {
      const words = list.replace(/\/\d+(?=@|$)/, '').replace(/^(policy|[ds]nat|mark-\w+)\//, '');
      const stem = words
        .replace(/[^a-z\d]+/gi, '_')
        .replace(/^(?![a-z])|^(?=agent_)/i, 'x')
        .slice(0, length - 7)
        .replace(/_$/, '');
      const count = used.get(stem) ?? 0;
      used.set(stem, count + 1);
      return [list, count === 0 ? stem : `${stem}__${count}`];
    }),
  );
}
