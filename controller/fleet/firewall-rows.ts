import type { Nullable } from 'kysely';
import { statusCodec, type Refusal, type Status } from '../../proto/messages.js';
import type { Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';

/** A firewall with its last compilation, the bundle that it should run, and its agent. */
export type FirewallRow = Schema['firewalls'] &
  Nullable<
    Pick<Schema['revision_firewalls'], 'outcome' | 'diagnostics'> &
      Pick<Schema['bundles'], 'target' | 'artifact_sha256'> &
      Pick<Schema['agents'], 'enrolled_at' | 'last_seen_at' | 'confirmed_at' | 'address' | 'refused_serial'>
  > & { readonly bundle_revision: number | null; readonly status: Status | undefined };

interface Selection {
  readonly name?: string;
  readonly after?: string;
  readonly limit?: number;
}

export async function firewallRows(db: Database, { name, after, limit }: Selection): Promise<FirewallRow[]> {
  let query = db
    .selectFrom('firewalls as f')
    .leftJoin('revision_firewalls as r', (on) =>
      on.onRef('r.firewall', '=', 'f.name').onRef('r.revision', '=', 'f.revision'),
    )
    .leftJoin('bundles as b', (on) => on.onRef('b.firewall', '=', 'f.name').onRef('b.serial', '=', 'f.serial'))
    .leftJoin('agents as a', 'a.id', 'f.agent_id')
    .selectAll('f')
    .select(['r.outcome', 'r.diagnostics', 'b.revision as bundle_revision', 'b.target', 'b.artifact_sha256'])
    .select(['a.enrolled_at', 'a.last_seen_at', 'a.confirmed_at', 'a.address', 'a.status', 'a.refused_serial'])
    .orderBy('f.name');
  if (name !== undefined) query = query.where('f.name', '=', name);
  if (after !== undefined) query = query.where('f.name', '>', after);
  if (limit !== undefined) query = query.limit(limit);
  return (await query.execute()).map((row) => ({
    ...row,
    status: row.status ? statusCodec.decode(row.status) : undefined,
  }));
}

export function runsWantedBundle({ serial, status }: FirewallRow): boolean {
  return serial !== null && status?.serial === BigInt(serial);
}

/** Why the agent turned down the bundle that it should run, if it did. */
export function refusalOfWantedBundle(row: FirewallRow): Refusal | undefined {
  const refused = row.serial !== null && row.refused_serial === row.serial && !runsWantedBundle(row);
  return refused ? row.status?.refusal : undefined;
}
