import {
  addressList,
  FAMILIES,
  formatAddress,
  intersect,
  isEmpty,
  NO_ADDRESSES,
  PrefixCursor,
  subtract,
  union,
  WORDS,
  type AddressList,
} from '../../compiler/address-list/index.js';
import type { Contents } from '../drivers/driver.js';
import { addressesInStates, killStates } from '../drivers/pf/states.js';
import type { Artifact } from '../plan.js';
import type { Problem } from '../problems.js';
import { failureOf, messageOf } from '../system/errors.js';
import { run } from '../system/run.js';

/** Makes the kernel forget the connections of addresses that a table has gained, so that the rules judge them anew. */
export class ConnectionDropper {
  private last: Contents = new Map();
  private failure?: string;

  /** These contents are in the kernel already. */
  assume(contents: Contents): void {
    this.last = contents;
  }

  async follow({ slots, target }: Artifact, contents: Contents): Promise<void> {
    const dropping = slots.filter(({ table }) => table?.dropConnections);
    const gained = dropping
      .filter(({ name }) => contents.get(name) !== this.last.get(name))
      .map(({ name }) => subtract(contents.get(name) ?? NO_ADDRESSES, this.last.get(name) ?? NO_ADDRESSES))
      .reduce(union, NO_ADDRESSES);
    const drop = target === 'pf' ? dropStates : dropConnections;
    const failure = isEmpty(gained) ? undefined : await failureOf(() => drop(gained));
    this.failure = failure;
    // After a failure, the same addresses are tried again at the next check.
    if (!failure) this.last = contents;
  }

  problems(): Problem[] {
    return this.failure ? [{ kind: 'connections-not-dropped', subject: 'conntrack', detail: this.failure }] : [];
  }
}

/** Those of the connections' addresses that are in the list. */
function* listedAmong(ends: readonly string[], addresses: AddressList): Generator<string> {
  const listed = intersect(addressList(ends), addresses);
  for (const family of FAMILIES) {
    const cursor = new PrefixCursor(listed[family], family, WORDS[family] * 32);
    while (cursor.next()) yield formatAddress(cursor.address);
  }
}

async function dropStates(addresses: AddressList): Promise<void> {
  for (const address of listedAmong(await addressesInStates(), addresses)) await killStates(address);
}

/** The order in which conntrack prints a connection's addresses. The last is our own after source NAT. */
const ENDS = ['--orig-src', '--orig-dst', '--reply-src'];

export function parseFlows(dump: string): string[][] {
  return dump.split('\n').map((line) => line.match(/(?<= (?:src|dst)=)\S+/g)?.slice(0, ENDS.length) ?? []);
}

async function dropConnections(addresses: AddressList): Promise<void> {
  for (const family of FAMILIES) {
    if (addresses[family].length === 0) continue;
    const flows = parseFlows(await run(['conntrack', '--dump', '--family', `ipv${family}`]));
    const listed = new Set(listedAmong(flows.flat(), addresses));
    const filters = new Set<string>();
    for (const ends of flows) {
      const index = ends.findIndex((end) => listed.has(end));
      if (index >= 0) filters.add(`${ENDS[index]} ${ends[index]}`);
    }
    for (const filter of filters) {
      await run(['conntrack', '--delete', ...filter.split(' ')]).catch((error: unknown) => {
        if (!/\b0 flow entries/.test(messageOf(error))) throw error;
      });
    }
  }
}
