import {
  addressList,
  FAMILIES,
  NO_ADDRESSES,
  sameAddresses,
  type AddressList,
} from '../../../compiler/address-list/index.js';
import { pfTableOf } from '../../../proto/applying/pf.js';
import type { Artifact } from '../../plan.js';
import { messageOf } from '../../system/errors.js';
import type { Contents } from '../driver.js';
import { cidrOf, elementsOf, Rotation, slotSetsOf } from '../elements.js';
import { listTables, pfctl } from './listing.js';

const LARGEST_LISTED = 5000;
const LISTED_AT_ONCE = 8;

interface Loaded {
  readonly label: string;
  readonly addresses: AddressList;
  readonly size: number;
}

/** pf's limit on the entries of all tables together has been met. These tables, by their labels, are as they were. */
export class NoRoom extends Error {
  constructor(readonly tables: ReadonlyMap<string, string>) {
    const labels = [...tables.values()].map((label) => `"${label}"`).join(', ');
    super(`pf has no room for the addresses of ${labels}: first apply a policy that raises pf_limit_table_entries`);
  }
}

/** Returns how many entries the table then has. */
async function replace(table: string, addresses: AddressList): Promise<number> {
  const lines: string[] = [];
  for (const family of FAMILIES)
    for (const element of elementsOf(addresses[family], family)) lines.push(`${cidrOf(element)}\n`);
  await pfctl(['-t', table, '-T', 'replace', '-f', '-'], lines.join(''));
  return lines.length;
}

/** Keeps the slots' tables. pf replaces a table's addresses in one step, and leaves those that stay alone. */
export class PfTables {
  private readonly known = new Map<string, Loaded>();
  private readonly rotation = new Rotation();

  /** A table that finds no room holds up no other. It throws {@link NoRoom} once they all have been tried. */
  async fill(artifact: Artifact, contents: Contents): Promise<void> {
    const unfilled = new Map<string, string>();
    for (const slot of new Set(slotSetsOf(artifact).map((set) => set.slot))) {
      const [table, addresses] = [pfTableOf(slot), contents.get(slot.name) ?? NO_ADDRESSES];
      const before = this.known.get(table);
      if (before && sameAddresses(before.addresses, addresses)) continue;
      this.known.delete(table);
      try {
        this.known.set(table, { label: slot.label, addresses, size: await replace(table, addresses) });
      } catch (error) {
        if (!/Cannot allocate memory/.test(messageOf(error))) throw error;
        unfilled.set(table, slot.label);
      }
    }
    if (unfilled.size > 0) throw new NoRoom(unfilled);
  }

  /** Counts every table, and reads a few of the small ones. It forgets those that are wrong, and names them. */
  async audit(): Promise<string[]> {
    if (this.known.size === 0) return [];
    const sizes = await listTables();
    const wrong = [...this.known].filter(([table, { size }]) => sizes.get(table) !== size);
    const small = [...this.known].filter(
      ([table, { size }]) => size && size <= LARGEST_LISTED && sizes.get(table) === size,
    );
    for (const [table, loaded] of this.rotation.take(small, LISTED_AT_ONCE)) {
      const entries = (await pfctl(['-t', table, '-T', 'show'])).match(/\S+/g) ?? [];
      const isSame =
        entries.every((it) => /^[\da-f.:/]+$/.test(it)) && sameAddresses(addressList(entries), loaded.addresses);
      if (!isSame) wrong.push([table, loaded]);
    }
    for (const [table] of wrong) this.known.delete(table);
    return wrong.map(([, { label }]) => `the addresses of "${label}" were changed`);
  }

  /** Deletes the tables of ours that `isKept` does not want. */
  async release(isKept: (table: string) => boolean): Promise<void> {
    for (const table of (await listTables()).keys()) {
      if (!table.startsWith('glacis_') || isKept(table)) continue;
      this.known.delete(table);
      await pfctl(['-t', table, '-T', 'kill']);
    }
  }
}
