import { addressList, intersect, isEmpty, readTable, sameAddresses } from '../../compiler/address-list/index.js';
import { TableError, type AddressList } from '../../compiler/address-list/index.js';
import { listExternals } from '../../compiler/index.js';
import type { AddressTable } from '../../compiler/model/objects.js';
import { tablePath } from '../../compiler/resolve/externals.js';
import { listUnits } from '../../compiler/resolve/units.js';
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
  for (const revision of new Set(fleet.map((host) => host.revision))) {
    const { policy, options } = await library.open(revision);
    const names = new Set(fleet.filter((host) => host.revision === revision).map(({ name }) => name));
    for (const table of policy.objects.values()) {
      if (table.kind !== 'table' || table.runTime) continue;
      const source = tablePath(table.location, '');
      const bytes = options.externals.files[source];
      const held = bytes instanceof Uint8Array && intersect(asked, contentOf(table, bytes));
      if (!held || isEmpty(held)) continue;
      const firewalls = listUnits(policy)
        .filter(({ name }) => names.has(name))
        .filter((it) => listExternals(policy, [it.firewall.id, it.cluster?.id ?? '']).files.includes(source))
        .map(({ name }) => name);
      const listed = sameAddresses(held, asked) ? 'yes' : 'partly';
      const about = { label: table.name, kind: 'compiled', source, reasons: ['source'] };
      if (firewalls.length > 0) listings.push({ ...about, listed, effect: 'unknown', firewalls });
    }
  }
  return listings;
}

function contentOf(table: AddressTable, bytes: Uint8Array): AddressList {
  const selection = { select: table.select || undefined, filter: table.filter || undefined };
  try {
    if (!contents.has(table)) contents.set(table, readTable(bytes, selection).addresses);
    return contents.get(table)!;
  } catch (error) {
    // Then no firewall has compiled with it.
    if (error instanceof TableError) return addressList([]);
    throw error;
  }
}
