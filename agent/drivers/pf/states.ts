import { pfctl } from './listing.js';

/** Every address that a state has, before or after translation. */
export async function addressesInStates(): Promise<string[]> {
  const text = await pfctl(['-s', 'states']);
  return [...new Set(text.match(/(?<=[ (])(\d+(\.\d+){3}|[\da-f]*:[\da-f]*:[\da-f:.]*)(?=[ ):[])/g))];
}

export async function killStates(address: string): Promise<void> {
  await pfctl(['-k', address]);
  await pfctl(['-k', address.includes(':') ? '::/0' : '0.0.0.0/0', '-k', address]);
}
