import type { Artifact } from '../../plan.js';
import type { Observed, Reading } from '../driver.js';
import { slotSetsOf } from '../elements.js';
import { namesOf, steadyText, type Listing } from './listing.js';
import { OWN, TABLE, transaction } from './nft.js';
import { lifeOf, readRecord, RECORD_CHAIN } from './record.js';
import { damagedLookups, lookupsOf, setsWithStem, stemOf } from './table-layout.js';

export function observe(listing: Listing, artifact: Artifact | undefined): Observed {
  const record = readRecord(listing);
  const tables = artifact ? slotSetsOf(artifact).filter(({ slot }) => slot.kind === 'table') : [];
  const lookupChains = new Set(tables.flatMap(lookupsOf).map(({ chain }) => chain));

  const parts = new Map<string, string>();
  for (const [title, item] of listing.items) {
    const changesByItself = item.kind === 'counter' || item.name.startsWith(OWN) || lookupChains.has(item.name);
    if (!changesByItself) parts.set(title, steadyText(item));
  }

  const faults: string[] = [];
  if (!listing.exists) faults.push(`table ${TABLE} was deleted`);
  else if (listing.dormant) faults.push(`table ${TABLE} was made dormant`);
  else if (record.serial === undefined) faults.push(`chain ${RECORD_CHAIN} was flushed`);
  else {
    const damaged = tables.flatMap((set) =>
      damagedLookups(set, stemOf(set.key, record.tables.get(set.key)?.generation ?? ''), listing),
    );
    faults.push(...damaged.map((chain) => `chain ${chain} was changed`));
  }

  const readings = readCounters(listing, artifact);
  return {
    parts,
    faults,
    problems: [],
    serial: record.serial ?? 0n,
    readings,
    sweep: () =>
      transaction([
        ...readings.filter(({ retired }) => retired).map(({ name }) => `delete counter ${TABLE} ${name}`),
        ...deleteUnusedSets(listing),
      ]),
  };
}

/** Deletes the sets of tables and generations that the record no longer names. */
export function deleteUnusedSets(listing: Listing): string[] {
  const { serial, tables } = readRecord(listing);
  if (serial === undefined) return [];
  const used = new Set([...tables].flatMap(([key, { generation }]) => setsWithStem(listing, stemOf(key, generation))));
  return namesOf(listing, 'set')
    .filter((name) => name.startsWith(OWN) && !used.has(name))
    .map((name) => `delete set ${TABLE} ${name}`);
}

function readCounters(listing: Listing, artifact: Artifact | undefined): Reading[] {
  const life = lifeOf(listing) ?? '';
  const inUse = new Set(artifact?.counters.map(({ name }) => name));
  return [...listing.items.values()]
    .filter(({ kind, name }) => kind === 'counter' && name.startsWith('c_'))
    .map(({ name, lines }) => {
      const [, packets = 0, bytes = 0] = /^packets (\d+) bytes (\d+)/m.exec(lines.join('\n')) ?? [];
      const retired = artifact !== undefined && !inUse.has(name);
      return { key: `${life.slice(-16)} ${name}`, name, packets: BigInt(packets), bytes: BigInt(bytes), retired };
    });
}
