// The interval sets of interfaces, networks and names.
import { addressList, cidrsOf, formatAddress, PrefixCursor, WORDS } from '../../../compiler/address-list/index.js';
import type { SlotSet } from '../elements.js';
import { listElements, TABLE } from './nft.js';

/**
 * Leaves alone the elements that stay: for a moment after a commit, lookups miss every element that it added, even one
 * that it also deleted. So addresses are never merged into prefixes either.
 */
export async function changeSmallSet({ key, slot, family, ranges }: SlotSet): Promise<string[]> {
  const wanted = new Set<string>();
  const cursor = new PrefixCursor(ranges, family, slot.kind === 'networks' ? 1 : WORDS[family] * 32);
  while (cursor.next()) wanted.add(`${formatAddress(cursor.address)}/${cursor.length}`);
  const stale = (await listElements(key)).filter(
    (element) => !wanted.delete([...cidrsOf(addressList([element]))].join()),
  );
  return Object.entries({ delete: stale, add: [...wanted] }).flatMap(([verb, elements]) =>
    elements.length > 0 ? [`${verb} element ${TABLE} ${key} { ${elements.join(', ')} }`] : [],
  );
}
