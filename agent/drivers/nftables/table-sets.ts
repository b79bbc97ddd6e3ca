import { sameRanges } from '../../../compiler/address-list/index.js';
import { countByLength, differenceOf, digestOfRanges, elementsOf, type SlotSet } from '../elements.js';
import { addAll } from './bulk-add.js';
import { listTable, type Listing } from './listing.js';
import { TABLE, transaction, transactionLimits } from './nft.js';
import type { TableRecord } from './record.js';
import { changeElements, declareSets, firstFree, setsWithStem, stemOf, writeLookups } from './table-layout.js';

/** A table as we know it to be in the kernel. */
export interface LoadedTable extends SlotSet, TableRecord {
  readonly stem: string;
  /** How many elements each prefix length has. */
  readonly counts: ReadonlyMap<number, number>;
}

/** The rest of a table's change, which belongs in the caller's transaction. */
export interface StagedTable {
  readonly table: LoadedTable;
  readonly commands: string[];
}

export function loadedTable(
  set: SlotSet,
  generation: string,
  counts = countByLength(set.ranges, set.family),
): LoadedTable {
  return { ...set, generation, counts, stem: stemOf(set.key, generation), digest: digestOfRanges(set.ranges) };
}

export function isIntact({ stem, counts }: LoadedTable, listing: Listing): boolean {
  const names = setsWithStem(listing, stem);
  return names.length === counts.size && names.every((name) => counts.has(Number(name.slice(stem.length))));
}

/**
 * Prepares tables' changes for one transaction. A change that fits is made in place. A larger one is loaded now, in
 * batches, into a new generation of sets that no rule uses until the transaction points the lookups at it.
 */
export class TableStager {
  private room = transactionLimits().elements;

  /** `rules` is the generation whose lookups to write. With a `listing`, it is a new one, and the old still stands. */
  constructor(
    private readonly rules: string,
    private readonly listing?: Listing,
  ) {}

  async stage(set: SlotSet, loaded: LoadedTable | undefined): Promise<StagedTable> {
    return (loaded && this.inPlace(set, loaded)) ?? (await this.aside(set));
  }

  private inPlace(set: SlotSet, { ranges, generation, stem, counts: before }: LoadedTable): StagedTable | undefined {
    const difference = sameRanges(ranges, set.ranges)
      ? { added: [], removed: [] }
      : differenceOf(ranges, set.ranges, set.family, this.room);
    if (!difference) return undefined;
    const { added, removed } = difference;
    this.room -= added.length + removed.length;

    const counts = new Map(before);
    for (const { length } of added) counts.set(length, (counts.get(length) ?? 0) + 1);
    for (const { length } of removed) counts.set(length, counts.get(length)! - 1);
    // A set that the old generation's lookups ask cannot be deleted yet.
    const emptied = [...counts.keys()].filter(
      (length) => !this.listing && counts.get(length) === 0 && counts.delete(length),
    );
    const fresh = [...counts.keys()].filter((length) => !before.has(length));
    const commands = [
      ...declareSets(stem, set.family, fresh),
      ...changeElements('delete', stem, removed),
      ...changeElements('add', stem, added),
      ...(this.listing || fresh.length + emptied.length > 0 ? writeLookups(set, this.rules, stem, counts.keys()) : []),
      ...emptied.map((length) => `delete set ${TABLE} ${stem}${length}`),
    ];
    return { table: loadedTable(set, generation, counts), commands };
  }

  private async aside(set: SlotSet): Promise<StagedTable> {
    const listing = this.listing ?? (await listTable());
    const table = loadedTable(
      set,
      firstFree((generation) => setsWithStem(listing, stemOf(set.key, generation)).length > 0),
    );
    const { stem, counts, ranges, family } = table;
    const declarations = declareSets(stem, family, counts.keys());
    const lookups = writeLookups(set, this.rules, stem, counts.keys());
    const size = [...counts.values()].reduce((sum, count) => sum + count, 0);
    if (size <= this.room) {
      this.room -= size;
      return {
        table,
        commands: [...declarations, ...changeElements('add', stem, elementsOf(ranges, family)), ...lookups],
      };
    }
    await transaction(declarations);
    await addAll(stem, set);
    return { table, commands: lookups };
  }
}
