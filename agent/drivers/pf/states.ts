import { isIP } from 'node:net';
import { pfctl } from './listing.js';

/** Every address that a state has, before or after translation. */
export async function addressesInStates(): Promise<string[]> {
  return parseStates(await pfctl(['-s', 'states']));
}

export function parseStates(text: string): string[] {
  const words = text.match(/(?<=[ (])(\d+(\.\d+){3}|[\da-f]*:[\da-f]*:[\da-f:.]*)(?=[ ):[])/g);
  return [...new Set(words)].filter((word) => isIP(word));
}

export async function killStates(address: string): Promise<void> {
  await pfctl(['-k', address]);
  await pfctl(['-k', address.includes(':') ? '::/0' : '0.0.0.0/0', '-k', address]);
}
