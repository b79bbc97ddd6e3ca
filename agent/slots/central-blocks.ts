import { addressList, NO_ADDRESSES, type AddressList } from '../../compiler/address-list/index.js';
import type { BlockList } from '../../proto/messages.js';
import type { Slot } from '../plan.js';
import type { Problem } from '../problems.js';
import { Document } from '../state/document.js';

interface Stored {
  readonly serial: string;
  /** An `expiresAtMs` of 0 is never, and an empty `table` is every table. */
  readonly blocks: readonly { readonly cidr: string; readonly table: string; readonly expiresAtMs: number }[];
}

const NONE: Stored = { serial: '0', blocks: [] };

/** Addresses that the controller blocks across the fleet. They outlast reboots, and expire with no controller. */
export class CentralBlocks {
  private readonly lists = new Map<string, AddressList>();

  private constructor(private readonly file: Document<Stored>) {}

  static async open(stateDir: string): Promise<CentralBlocks> {
    return new CentralBlocks(await Document.open(stateDir, 'central-blocks', NONE));
  }

  get serial(): string {
    return this.file.value.serial;
  }

  /** The same object for as long as nothing changes. A table that could let a packet through gets none. */
  for({ kind, label, blocks, permits }: Slot): AddressList {
    if (kind !== 'table' || !blocks || permits) return NO_ADDRESSES;
    if (!this.lists.has(label)) {
      const cidrs = this.file.value.blocks.flatMap(({ table, cidr }) =>
        table === '' || table === label ? [cidr] : [],
      );
      this.lists.set(label, cidrs.length > 0 ? addressList(cidrs) : NO_ADDRESSES);
    }
    return this.lists.get(label)!;
  }

  /** Takes a list that has been verified, unless we have had a later one. */
  async accept({ serial, blocks }: BlockList): Promise<void> {
    if (serial <= BigInt(this.serial)) return;
    // This throws on an entry that is no address, before any is kept.
    addressList(blocks.map(({ cidr }) => cidr));
    await this.replace({
      serial: String(serial),
      blocks: blocks.map((block) => ({ ...block, expiresAtMs: Number(block.expiresAtMs) })),
    });
    await this.expire();
  }

  clear(): Promise<void> {
    return this.replace(NONE);
  }

  nextExpiryMs(): number {
    return this.file.value.blocks.reduce(
      (first, { expiresAtMs }) => Math.min(first, expiresAtMs || Infinity),
      Infinity,
    );
  }

  async expire(): Promise<void> {
    const now = Date.now();
    if (this.nextExpiryMs() > now) return this.file.retry();
    await this.replace({ blocks: this.file.value.blocks.filter(({ expiresAtMs }) => (expiresAtMs || Infinity) > now) });
  }

  problems(): Problem[] {
    return this.file.problems();
  }

  private replace(change: Partial<Stored>): Promise<void> {
    this.lists.clear();
    return this.file.update(change);
  }
}
