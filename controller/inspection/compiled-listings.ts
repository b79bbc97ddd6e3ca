import { addressList, holdingOf, NO_ADDRESSES, readTable } from '../../compiler/address-list/index.js';
import { TableError, type AddressList } from '../../compiler/address-list/index.js';
import { listExternals } from '../../compiler/index.js';
import type { AddressTable } from '../../compiler/model/objects.js';
import { tablePath } from '../../compiler/resolve/externals.js';
import type { ListingView } from '../api.js';
import type { Host } from './hosts.js';
import type { Library } from './library.js';

const contents = new WeakMap<AddressTable, AddressList>();

/** The tables that were compiled into firewalls' rules, and that have an address. No agent knows them by name. */
export async function compiledListings(
  { address, fleet }: { readonly address: string; readonly fleet: readonly Host[] },
  library: Library,
): Promise<ListingView[]> {
  const asked = addressList([address]);
  const listings: ListingView[] = [];
  for await (const { policy, options, units } of library.across(fleet)) {
    for (const table of policy.objects.values()) {
      if (table.kind !== 'table' || table.runTime) continue;
      const source = tablePath(table.location, '');
      const bytes = options.externals.files[source];
      const content = bytes instanceof Uint8Array ? contentOf(table, bytes) : NO_ADDRESSES;
      const holding = holdingOf(asked, content, { source: content });
      if (!holding) continue;
      const firewalls = units
        .filter((it) => listExternals(policy, [it.firewall.id, it.cluster?.id ?? '']).files.includes(source))
        .map(({ name }) => name);
      if (firewalls.length > 0)
        listings.push({ label: table.name, kind: 'compiled', source, ...holding, effect: 'unknown', firewalls });
    }
  }
  return listings;
}

function contentOf(table: AddressTable, bytes: Uint8Array): AddressList {
  try {
    if (!contents.has(table)) contents.set(table, readTable(bytes, table).addresses);
    return contents.get(table)!;
  } catch (error) {
    // Then no firewall has compiled with it.
    if (error instanceof TableError) return NO_ADDRESSES;
    throw error;
  }
}
