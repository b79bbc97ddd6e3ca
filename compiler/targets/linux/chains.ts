import { atHook, ENTRIES, type Hook } from '../../processors/hooks.js';
import { successor, TooDeepError } from '../../processors/processor.js';
import { describeOrigin, type FamilyRules, type Rule, type Stage } from '../../resolve/resolved.js';

/** The kernel follows jumps 16 deep, and one level goes to the hook's own chain. */
export const MAX_CHAIN_DEPTH = 15;

const LONGEST_SUFFIX = '__999999'.length;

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
      throw new TooDeepError(
        from.origin.at,
        `${describeOrigin(from.origin)}: its branches, tables and negations need chains over ${MAX_CHAIN_DEPTH} deep, which Linux refuses; split the rule`,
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
  const stems = new Map<string, string>();
  const used = new Map<string, number>();
  const names = new Map<string, string>();
  for (const list of lists) {
    const words = list.replace(/\/\d+(?=@|$)/, '');
    const stem = stems.get(words) ?? stemOf(words, length - LONGEST_SUFFIX);
    const count = used.get(stem) ?? 0;
    stems.set(words, stem);
    used.set(stem, count + 1);
    names.set(list, count === 0 ? stem : `${stem}__${count}`);
  }
  return names;
}

/** It starts with a letter and not with `agent_`, which is the agent's, and has no double underscore. */
function stemOf(words: string, length: number): string {
  const plain = words.replace(/^(policy|[ds]nat|mark-\w+)\//, '').replace(/[^a-z\d]+/gi, '_');
  return plain
    .replace(/^(?![a-z])|^(?=agent)/i, 'x')
    .slice(0, length)
    .replace(/_$/, '');
}
