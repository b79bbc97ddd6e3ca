import { statusCodec } from '../../proto/messages.js';
import { eachFirewall } from '../fleet/firewall-rows.js';
import type { Replicas } from '../fleet/replicas.js';
import type { Host } from '../inspection/hosts.js';
import type { Database } from '../storage/database.js';

export interface Standing extends Host {
  /** Its agent is there to be asked about them. */
  readonly reachable: boolean;
  readonly hasLists: boolean;
}

/** Each firewall that has rules, with what its agent last said of its addresses. */
export async function standingOfFleet(db: Database, replicas: Replicas): Promise<Standing[]> {
  const fleet: Standing[] = [];
  for await (const row of eachFirewall(db)) {
    const revision = row.basis ?? row.bundle_revision;
    if (revision === null) continue;
    const { slots = [], paths = [] } = row.status ? statusCodec.decode(row.status) : {};
    fleet.push({
      name: row.name,
      revision,
      slots: slots.map(({ name, entries, sample }) => ({ name, sample, isWhole: sample.length >= entries })),
      sources: paths.map(({ device, source }) => ({ device, source })),
      isBehind: row.agent_id !== null && row.running_serial !== row.serial,
      reachable: replicas.isConnected(row),
      hasLists: slots.some(({ kind }) => kind === 'table' || kind === 'dns'),
    });
  }
  return fleet;
}
