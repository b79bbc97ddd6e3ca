import { resolve } from 'node:path';
import { isUrl, type Family } from '../../compiler/address-list/index.js';
import type { Grant, Slot } from '../plan.js';
import type { Settings } from '../settings.js';
import { digest } from '../system/digest.js';
import { DnsName } from './dns-name.js';
import { interfaceOrigin, type Interfaces } from './interfaces.js';
import { hostnameOf, reachOf } from './reach.js';
import type { Origin } from './source.js';
import { tableFeed } from './table-feed.js';
import { TableFile } from './table-file.js';

export interface Wanted {
  /** Plans that want the same key share one source. */
  readonly key: string;
  /** The name of the file that keeps its last good addresses, if one does. */
  readonly cache?: string;
  readonly origin: () => Origin;
}

/** Where a slot's addresses come from on this host. */
export function originFor(slot: Slot, grant: Grant | undefined, settings: Settings, interfaces: Interfaces): Wanted {
  const { kind, source, table, families } = slot;
  const wanted = (origin: () => Origin, ...identity: unknown[]): Wanted => ({
    key: JSON.stringify([kind, identity, source, table?.refreshSeconds, families, grant !== undefined]),
    cache: identity.length > 0 ? digest(JSON.stringify([kind, identity])) : undefined,
    origin,
  });
  if (kind === 'interface' || kind === 'networks') {
    return wanted(() => interfaceOrigin(interfaces, source, kind === 'interface' ? 'address' : 'network'));
  }
  if (kind === 'dns')
    return wanted(() => new DnsName(source, families as Family[], settings.resolvers), source, families);
  if (kind !== 'table') throw new Error(`this agent cannot fill a set of the kind ${JSON.stringify(kind)}: upgrade it`);

  const selection = [table?.select ?? '', table?.filter ?? ''];
  if (isUrl(source)) {
    const reach = reachOf({
      ownAddresses: () => interfaces.all.map(({ address }) => address),
      opened: settings.urlNetworks,
      namedHost: grant && hostnameOf(source),
    });
    return wanted(() => tableFeed(source, table ?? {}, reach), source, selection);
  }
  const path = resolve(grant?.tableBase ?? settings.tableDirs[0] ?? '/', source);
  return wanted(() => new TableFile(path, grant ? undefined : settings.tableDirs, table ?? {}), path, selection);
}
