import { TABLE } from '../../../proto/applying/nftables.js';
import { isInUserNamespace } from '../../system/privilege.js';
import { run } from '../../system/run.js';

export { TABLE };

/** Names that start with this are the agent's own; the compiler uses none. */
export const OWN = 'agent_';

export async function transaction(commands: readonly string[], ...flags: string[]): Promise<void> {
  if (commands.length > 0) await run(['nft', ...flags, '-f', '-'], { input: `${commands.join('\n')}\n` });
}

/** How many set elements, and how much text of rules, go in one transaction. Each element takes nft 400 bytes. */
export function transactionLimits(): { elements: number; characters: number } {
  return isInUserNamespace() ? { elements: 3000, characters: 12_000 } : { elements: 50_000, characters: Infinity };
}

/** The elements of one set, as nft prints them. Only for small sets: listing a million takes 20 seconds. */
export async function listElements(set: string): Promise<string[]> {
  return parseElements(await run(['nft', '-n', 'list', 'set', ...TABLE.split(' '), set]));
}

export function parseElements(text: string): string[] {
  return /elements = \{([^}]*)\}/.exec(text)?.[1]?.match(/[^\s,]+/g) ?? [];
}
