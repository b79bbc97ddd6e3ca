import { addressList, NO_ADDRESSES, sameAddresses, type AddressList } from '../../../compiler/address-list/index.js';
import { pfTableOf } from '../../../proto/applying/pf.js';
import type { Artifact } from '../../plan.js';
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

/** Keeps the slots' tables. pf replaces a table's addresses in one step, and leaves those that stay alone. */
export class PfTables {
  private readonly known = new Map<string, Loaded>();
  private readonly rotation = new Rotation();

  async fill(artifact: Artifact, contents: Contents): Promise<void> {
    for (const slot of new Set(slotSetsOf(artifact).map((set) => set.slot))) {
      const [table, addresses] = [pfTableOf(slot), contents.get(slot.name) ?? NO_ADDRESSES];
      const before = this.known.get(table);
      if (before && sameAddresses(before.addresses, addresses)) continue;
      this.known.delete(table);
      const lines: string[] = [];
      for (const family of [4, 6] as const)
        for (const element of elementsOf(addresses[family], family)) lines.push(`${cidrOf(element)}\n`);
      await pfctl(['-t', table, '-T', 'replace', '-f', '-'], lines.join(''));
      this.known.set(table, { label: slot.label, addresses, size: lines.length });
    }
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
