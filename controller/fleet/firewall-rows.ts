import { setImmediate } from 'node:timers/promises';
import type { Nullable } from 'kysely';
import { statusCodec, type Refusal } from '../../proto/messages.js';
import { hasLabels, storedLabels } from '../labels.js';
import type { Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';
import type { Presence } from './replicas.js';

const ROWS_AT_ONCE = 250;
const AGENT = [
  'enrolled_at',
  'last_seen_at',
  'confirmed_at',
  'certificate_expires_at',
  'address',
  'status',
  'running_serial',
  'refused_serial',
  'missed',
  'ssh',
] as const;

/** A firewall with its last compilation, the bundle that it should run, and its agent. */
export type FirewallRow = Schema['firewalls'] &
  Presence &
  Nullable<
    Pick<Schema['revision_firewalls'], 'outcome' | 'diagnostics'> &
      Pick<Schema['artifacts'], 'target' | 'tables'> &
      Pick<Schema['agents'], (typeof AGENT)[number]>
  >;

export interface Selection {
  readonly firewall?: string;
  readonly label?: string;
  readonly after?: string;
}

/** By name. It reads a few at a time, so that a large fleet does not hold up the event loop. */
export async function* eachFirewall(
  db: Database,
  { firewall, label, after = '' }: Selection = {},
): AsyncGenerator<FirewallRow> {
  const query = db
    .selectFrom('firewalls as f')
    .leftJoin('revision_firewalls as r', (on) =>
      on.onRef('r.firewall', '=', 'f.name').onRef('r.revision', '=', 'f.revision'),
    )
    .leftJoin('artifacts as b', 'b.sha256', 'f.artifact')
    .leftJoin('agents as a', 'a.id', 'f.agent_id')
    .leftJoin('replicas as p', 'p.id', 'a.replica_id')
    .selectAll('f')
    .select([
      'r.outcome',
      'r.diagnostics',
      'b.target',
      'b.tables',
      'a.replica_id',
      'a.session_id',
      'p.seen_at',
      'p.stopped',
    ])
    .select(AGENT.map((column) => `a.${column}` as const))
    .$if(firewall !== undefined, (all) => all.where('f.name', '=', firewall!))
    .orderBy('f.name')
    .limit(ROWS_AT_ONCE);
  for (;;) {
    const rows = await query.where('f.name', '>', after).execute();
    for (const row of rows) if (label === undefined || hasLabels(storedLabels(row.labels), label)) yield row;
    if (rows.length < ROWS_AT_ONCE) return;
    after = rows.at(-1)!.name;
    await setImmediate();
  }
}

/** The first of them, and one more if there is one. */
export async function firstFirewalls(db: Database, selection: Selection, limit: number): Promise<FirewallRow[]> {
  const rows: FirewallRow[] = [];
  for await (const row of eachFirewall(db, selection)) if (rows.push(row) > limit) break;
  return rows;
}

export function runsWantedBundle({ serial, running_serial }: FirewallRow): boolean {
  return serial !== null && running_serial === serial;
}

/** Why the agent turned down the bundle that it should run, if it did. */
export function refusalOfWantedBundle(row: FirewallRow): Refusal | undefined {
  const refused = row.serial !== null && row.refused_serial === row.serial && !runsWantedBundle(row);
  return refused && row.status ? statusCodec.decode(row.status).refusal : undefined;
}
