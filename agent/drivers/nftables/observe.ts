import type { Artifact } from '../../plan.js';
import type { Observed, Reading } from '../driver.js';
import { slotSetsOf } from '../elements.js';
import { deleteItems, steadyText, type Item, type Listing } from './listing.js';
import { OWN, TABLE, transaction } from './nft.js';
import { lifeOf, readRecord, RECORD_CHAIN } from './record.js';
import { generationOf } from './ruleset.js';
import { damagedLookups, lookupsOf, setsWithStem, stemOf } from './table-layout.js';

export function observe(listing: Listing, artifact: Artifact | undefined): Observed {
  const record = readRecord(listing);
  const tables = artifact ? slotSetsOf(artifact).filter(({ slot }) => slot.kind === 'table') : [];
  const lookupChains = new Set(tables.flatMap((set) => lookupsOf(set, record.generation)).map(({ chain }) => chain));
  const left = new Set(leftovers(listing));

  const parts = new Map<string, string>();
  for (const [title, item] of listing.items) {
    const changesByItself = item.kind === 'counter' || item.name.startsWith(OWN) || lookupChains.has(item.name);
    if (!changesByItself && !left.has(item)) parts.set(title, steadyText(item));
  }

  const faults: string[] = [];
  if (!listing.exists) faults.push(`table ${TABLE} was deleted`);
  else if (listing.dormant) faults.push(`table ${TABLE} was made dormant`);
  else if (record.serial === undefined) faults.push(`chain ${RECORD_CHAIN} was flushed`);
  else {
    const damaged = tables.flatMap((set) =>
      damagedLookups(set, record.generation, stemOf(set.key, record.tables.get(set.key)?.generation ?? ''), listing),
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
        ...deleteItems([...left]),
        ...readings.filter(({ retired }) => retired).map(({ name }) => `delete counter ${TABLE} ${name}`),
      ]),
  };
}

/** The chains and sets of generations that the record no longer names. */
export function leftovers(listing: Listing): Item[] {
  const { serial, generation, tables } = readRecord(listing);
  if (serial === undefined) return [];
  const used = new Set([...tables].flatMap(([key, table]) => setsWithStem(listing, stemOf(key, table.generation))));
  return [...listing.items.values()].filter(({ kind, name }) =>
    kind === 'set' && name.startsWith(OWN) ? !used.has(name) : (generationOf(name) ?? generation) !== generation,
  );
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
