// An address table is one plain hash set for each prefix length in use, behind the compiler's lookup chains. An
// interval set would be simpler, but nft reads all of one, and sorts it, to change a single element.
import { fillHostBits, formatAddress, WORDS, type Family } from '../../../compiler/address-list/index.js';
import type { Element, SlotSet } from '../elements.js';
import { namesOf, type Listing } from './listing.js';
import { OWN, TABLE } from './nft.js';
import { inGeneration, renameWithin } from './ruleset.js';

/** What the names of one generation of a table's sets start with. The prefix length follows. */
export const stemOf = (key: string, generation: string): string => `${OWN}${key}${generation}_`;

export function setsWithStem(listing: Listing, stem: string): string[] {
  return namesOf(listing, 'set').filter((name) => name.startsWith(stem) && /^\d+$/.test(name.slice(stem.length)));
}

/** The first of `a`, `b`, `ba`, `bb`, `bba` and so on that is not taken. */
export function firstFree(isTaken: (generation: string) => boolean): string {
  let generation = 'a';
  while (isTaken(generation)) generation = generation.endsWith('a') ? generation.replace(/a$/, 'b') : `${generation}a`;
  return generation;
}

export function declareSets(stem: string, family: Family, lengths: Iterable<number>): string[] {
  return [...lengths].map((length) => `add set ${TABLE} ${stem}${length} { type ipv${family}_addr; }`);
}

export function changeElements(verb: 'add' | 'delete', stem: string, elements: Iterable<Element>): string[] {
  const byLength = new Map<number, string[]>();
  for (const { address, length } of elements) {
    if (!byLength.get(length)?.push(address)) byLength.set(length, [address]);
  }
  return [...byLength].map(
    ([length, addresses]) => `${verb} element ${TABLE} ${stem}${length} { ${addresses.join(',')} }`,
  );
}

function maskOf(family: Family, length: number): string {
  const words = WORDS[family];
  if (length === words * 32) return '';
  const mask = new Uint32Array(words).fill(0xffffffff);
  fillHostBits(mask, 0, words, words * 32 - length, false);
  return ` & ${formatAddress(mask)}`;
}

/** A table's lookups, in one generation of the rules. */
export function lookupsOf({ slot, family }: SlotSet, generation: string): SlotSet['slot']['lookups'] {
  return slot.lookups
    .filter((lookup) => lookup.family === family)
    .map((lookup) => ({
      ...lookup,
      chain: inGeneration(lookup.chain, generation),
      onHit: renameWithin(lookup.onHit, generation),
      onMiss: renameWithin(lookup.onMiss, generation),
    }));
}

const longestFirst = (lengths: Iterable<number>): number[] => [...lengths].sort((a, b) => b - a);

export function writeLookups(set: SlotSet, generation: string, stem: string, lengths: Iterable<number>): string[] {
  const sorted = longestFirst(lengths);
  return lookupsOf(set, generation).flatMap(({ chain, field, onHit, onMiss }) => {
    if (![chain, field, onHit, onMiss].every((text) => /^[\w .-]+$/.test(text))) {
      throw new Error(`a lookup of the table ${JSON.stringify(set.slot.label)} is malformed`);
    }
    const rules = sorted.map((length) => `${field}${maskOf(set.family, length)} @${stem}${length} ${onHit}`);
    return [`flush chain ${TABLE} ${chain}`, ...[...rules, onMiss].map((rule) => `add rule ${TABLE} ${chain} ${rule}`)];
  });
}

/** The lookup chains that do not ask each of the table's sets in turn. */
export function damagedLookups(set: SlotSet, generation: string, stem: string, listing: Listing): string[] {
  const lengths = longestFirst(setsWithStem(listing, stem).map((name) => Number(name.slice(stem.length))));
  return lookupsOf(set, generation)
    .filter(({ chain, onHit, onMiss }) => {
      const rules = listing.items.get(`chain ${chain}`)?.lines ?? [];
      const asksAll = lengths.every((length, index) => rules[index]?.endsWith(`@${stem}${length} ${onHit}`));
      return !asksAll || rules.length !== lengths.length + 1 || rules.at(-1) !== onMiss;
    })
    .map(({ chain }) => chain);
}
