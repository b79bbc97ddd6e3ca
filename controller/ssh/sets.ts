import {
  addressList,
  firstCidrs,
  holdingOf,
  intersect,
  isEmpty,
  NO_ADDRESSES,
  sizeOf,
  subtract,
  union,
  type AddressList,
} from '../../compiler/address-list/index.js';
import type { Artifact, Listing, Status } from '../../proto/messages.js';
import { sha256 } from '../../proto/signing.js';
import { Unfit, type Device, type Listed, type Problem, type Sight, type Slot } from './device.js';

/** Each change sends every set whole, and each check lists them. */
const MAX_SET_PREFIXES = 100_000;
const SAMPLE = 8;

export interface Blocks {
  readonly serial: number;
  readonly list: readonly { readonly cidr: string; readonly table_name: string }[];
}

export interface Filled {
  readonly contents: ReadonlyMap<string, AddressList>;
  readonly listed: ReadonlyMap<string, Listed>;
  readonly digest: string;
  readonly slots: Status['slots'];
  readonly problems: readonly Problem[];
  /** What the tables and names know of an address, a network or a range. */
  listings(address: string): Listing[];
}

type Read = Listed & { readonly readAt: number };

/** One device's run-time sets. Their sources are read on the device: the controller opens no file and resolves no name. */
export class Sets {
  private last = new Map<string, Read>();

  /** A source that fails keeps its last addresses. One that never had any makes the rules {@link Unfit}. */
  async fill(device: Device, { slots }: Artifact, { path }: Sight, blocks: Blocks): Promise<Filled> {
    const listed = new Map<string, Read>();
    const contents = new Map<string, AddressList>();
    const problems: Problem[] = [];
    const ingredients = new Map<string, Record<string, AddressList>>();
    const management = addressList(path ? [path.source, path.destination] : []);
    for (const slot of slots) {
      const { name, label, kind, families } = slot;
      const source = await this.read(device, slot, problems);
      const onlyBlocks = kind === 'table' && slot.blocks && !slot.permits;
      const taken = blocks.list.filter(({ table_name }) => onlyBlocks && [label, ''].includes(table_name));
      const central = addressList(taken.map(({ cidr }) => cidr));
      const wanted = union(source.addresses, central);
      const spared = onlyBlocks ? intersect(wanted, management) : NO_ADDRESSES;
      const list = subtract(wanted, spared);
      const detail = `it lists ${firstCidrs(spared, SAMPLE).join(', ')}, which SSH needs: left out`;
      if (!isEmpty(spared)) problems.push({ kind: 'table-covers-management', subject: label, detail });
      if (kind === 'table' || kind === 'dns') ingredients.set(name, { source: source.addresses, central, spared });
      const of = (family: 4 | 6): Uint32Array => (families.includes(family) ? list : NO_ADDRESSES)[family];
      listed.set(name, source);
      contents.set(name, { 4: of(4), 6: of(6) });
    }
    this.last = listed;
    const statuses = slots.map((slot) => statusOf(slot, contents.get(slot.name)!, listed.get(slot.name)!));
    const listings = (address: string): Listing[] =>
      slots.flatMap(({ name, label, kind, source, blocks, permits }) => {
        const holding = holdingOf(addressList([address]), contents.get(name)!, ingredients.get(name) ?? {});
        return holding ? { slot: name, label, kind, source, blocks, permits, ...holding } : [];
      });
    return { contents, listed, digest: digestOf(contents), slots: statuses, problems, listings };
  }

  private async read(device: Device, slot: Slot, problems: Problem[]): Promise<Read> {
    const last = this.last.get(slot.name);
    try {
      const listed = await device.read(slot, last);
      if (listed !== last && sizeOf(listed.addresses) > MAX_SET_PREFIXES)
        throw new Unfit(`it has more than ${MAX_SET_PREFIXES} entries, which takes an agent`);
      return { ...listed, readAt: Date.now() };
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      const kept = last ?? (await device.recall(slot));
      if (!kept) throw new Unfit(`the run-time set "${slot.label}" cannot be filled: ${error.message}`);
      const kind = { table: 'table-stale', dns: 'dns-failed' }[slot.kind] ?? 'interfaces-unreadable';
      problems.push({ kind, subject: slot.label, detail: `${error.message}; it keeps its last addresses` });
      return { readAt: 0, ...kept };
    }
  }
}

/** The device keeps it, so a change to how it is made would send every device its sets again. */
function digestOf(contents: Filled['contents']): string {
  const hashes = [...contents].flatMap(([name, list]) => [
    name,
    ...[list[4], list[6]].map((it) => sha256(new Uint8Array(it.buffer, it.byteOffset, it.byteLength)).join()),
  ]);
  return sha256(hashes.join(' ')).toString('hex', 0, 8);
}

function statusOf(
  { name, label, kind }: Slot,
  content: AddressList,
  { readAt, badLines = 0 }: Read,
): Status['slots'][number] {
  const [entries, sample] = [BigInt(sizeOf(content)), firstCidrs(content, SAMPLE)];
  return { name, label, kind, entries, sample, refreshedAtMs: BigInt(readAt), badLines: BigInt(badLines) };
}
