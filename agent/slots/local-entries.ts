import {
  addressList,
  cidrsOf,
  intersect,
  isEmpty,
  NO_ADDRESSES,
  subtract,
  type AddressList,
} from '../../compiler/address-list/index.js';
import type { Problem } from '../problems.js';
import { Document } from '../state/document.js';

const MAX_LOCAL_ENTRIES = 100_000;

/** A change to a table that was made on this host. It outlasts refreshes, policy changes and reboots. */
export interface LocalEntry {
  /** The table's name in the policy. */
  readonly table: string;
  readonly cidr: string;
  /** Keeps the addresses out of the table, whatever its source says. */
  readonly hides: boolean;
  readonly expiresAtMs?: number;
}

export interface Edits {
  readonly added: AddressList;
  readonly hidden: AddressList;
}

const NO_EDITS: Edits = { added: NO_ADDRESSES, hidden: NO_ADDRESSES };

function assertRoomFor(count: number): void {
  if (count > MAX_LOCAL_ENTRIES) throw new Error(`a host keeps at most ${MAX_LOCAL_ENTRIES} local entries`);
}

export class LocalEntries {
  private readonly edits = new Map<string, Edits>();

  private constructor(private readonly file: Document<{ entries: readonly LocalEntry[] }>) {}

  static async open(stateDir: string): Promise<LocalEntries> {
    return new LocalEntries(await Document.open(stateDir, 'local-entries', { entries: [] as readonly LocalEntry[] }));
  }

  of(table: string): LocalEntry[] {
    return this.file.value.entries.filter((entry) => entry.table === table);
  }

  /** The same object for as long as nothing changes. */
  editsOf(table: string): Edits {
    if (!this.edits.has(table)) {
      const entries = this.of(table);
      const list = (hides: boolean): AddressList =>
        addressList(entries.flatMap((entry) => (entry.hides === hides ? [entry.cidr] : [])));
      this.edits.set(table, entries.length > 0 ? { added: list(false), hidden: list(true) } : NO_EDITS);
    }
    return this.edits.get(table)!;
  }

  /** Takes back what was said about these addresses, and with `entry` says something new. */
  async set(table: string, addresses: AddressList, entry?: Pick<LocalEntry, 'hides' | 'expiresAtMs'>): Promise<void> {
    const { added, hidden } = this.editsOf(table);
    const overlaps = [added, hidden].some((list) => !isEmpty(intersect(addresses, list)));
    const [entries, cidrs] = [[] as LocalEntry[], new Set<string>()];
    if (entry) for (const cidr of cidrsOf(addresses)) assertRoomFor(cidrs.add(cidr).size);
    for (const old of this.file.value.entries) {
      // A short ban of one address must not cut a hole in a longer ban of its network, nor the other way round.
      const coexists = old.hides === entry?.hides && !cidrs.has(old.cidr);
      if (!overlaps || old.table !== table || coexists) entries.push(old);
      else
        for (const cidr of cidrsOf(subtract(addressList([old.cidr]), addresses)))
          assertRoomFor(entries.push({ ...old, cidr }));
    }
    assertRoomFor(entries.length + cidrs.size);
    if (entry) for (const cidr of cidrs) entries.push({ table, cidr, ...entry });
    await this.replace(entries);
  }

  nextExpiryMs(): number {
    return this.file.value.entries.reduce(
      (first, { expiresAtMs = Infinity }) => Math.min(first, expiresAtMs),
      Infinity,
    );
  }

  async expire(): Promise<void> {
    const now = Date.now();
    if (this.nextExpiryMs() > now) return this.file.retry();
    await this.replace(this.file.value.entries.filter(({ expiresAtMs = Infinity }) => expiresAtMs > now));
  }

  problems(): Problem[] {
    const lost = {
      kind: 'state-corrupt',
      subject: 'local entries',
      detail: 'the addresses added with `table add` are lost',
    } as const;
    return [
      ...this.file.problems(),
      ...(this.file.origin === 'lost' && this.file.value.entries.length === 0 ? [lost] : []),
    ];
  }

  private replace(entries: readonly LocalEntry[]): Promise<void> {
    this.edits.clear();
    return this.file.update({ entries });
  }
}
