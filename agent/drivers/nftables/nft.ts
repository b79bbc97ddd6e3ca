import { readFileSync } from 'node:fs';
import { run } from '../../system/run.js';

export const TABLE = 'inet glacis';

/** Names that start with this are the agent's own; the compiler uses none. */
export const OWN = 'agent_';

export async function transaction(commands: readonly string[], ...flags: string[]): Promise<void> {
  if (commands.length > 0) await run(['nft', ...flags, '-f', '-'], { input: `${commands.join('\n')}\n` });
}

/**
 * How many set elements go in one transaction. nft needs about 400 bytes of memory for each, and in a user namespace
 * it cannot enlarge its socket's buffer beyond about 200 kB.
 */
export function elementsPerTransaction(): number {
  try {
    return /^\s*0\s+0\s+4294967295\s*$/.test(readFileSync('/proc/self/uid_map', 'utf8')) ? 50_000 : 3_000;
  } catch {
    return 50_000;
  }
}

/** The elements of one set, as nft prints them. Only for small sets: listing a million takes 20 seconds. */
export async function listElements(set: string): Promise<string[]> {
  const text = await run(['nft', '-n', 'list', 'set', ...TABLE.split(' '), set]);
  return /elements = \{([^}]*)\}/.exec(text)?.[1]?.match(/[^\s,]+/g) ?? [];
}

/** Throws unless the text does nothing but declare our table. A policy's custom code ends up in it. */
export function checkConfined(text: string): void {
  const bare = text.replace(/"[^"]*"|#.*/g, (match) => (match.startsWith('"') ? '""' : ''));
  let [depth, from] = [0, 0];
  let confined = !/(?<![\w.-])include\s*["$]/.test(bare);
  for (const { 0: brace, index } of bare.matchAll(/[{}]/g)) {
    if (depth === 0) confined &&= brace === '{' && /^[\s;]*table inet glacis\s*$/.test(bare.slice(from, index));
    depth += brace === '{' ? 1 : -1;
    from = index + 1;
  }
  if (!confined || depth !== 0 || /[^\s;]/.test(bare.slice(from))) {
    throw new Error(`the ruleset reaches outside table ${TABLE}`);
  }
}
