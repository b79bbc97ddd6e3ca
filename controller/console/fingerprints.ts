import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import { statusCodec } from '../../proto/messages.js';
import type { Topic } from '../api.js';
import { eachFirewall } from '../fleet/firewall-rows.js';
import type { Firewalls } from '../fleet/firewalls.js';
import type { Database } from '../storage/database.js';
import { readMark } from '../storage/marks.js';

/** These move with every report, and are no news. */
const TICKING = new Set(['lastSeenAt', 'refreshedAt']);

/** For each topic, a text that changes when it does. They come from the database, so any replica's work shows. */
export type Fingerprints = Partial<Record<Topic, string>>;

/** These take a look at every firewall. */
export async function fleetFingerprints(db: Database, firewalls: Firewalls): Promise<Fingerprints> {
  const [fleet, blocks] = [createHash('sha256'), createHash('sha256')];
  blocks.update(String(await readMark(db, 'blocks-serial')));
  for await (const row of eachFirewall(db)) {
    fleet.update(JSON.stringify(firewalls.view(row), (key, value: unknown) => (TICKING.has(key) ? 0 : value)));
    // An agent's taking in the blocks is news of them too.
    if (row.status) blocks.update(String(statusCodec.decode(row.status).blocksSerial));
  }
  return { firewalls: fleet.digest('hex'), blocks: blocks.digest('hex') };
}

export async function recordFingerprints(db: Database): Promise<Fingerprints> {
  const { rows } = await sql<{ audit: number; counters: string; rollouts: number }>`select
    (select max(id) from audit) as audit,
    (select sum(raised_at) from ledgers) as counters,
    (select count(*) from rollouts) as rollouts`.execute(db);
  const { audit, counters, rollouts } = rows[0]!;
  const underWay = await db
    .selectFrom('rollouts as r')
    .leftJoin('rollout_firewalls as m', 'm.rollout', 'r.id')
    .select(({ fn }) => ['r.id', 'r.state', 'r.wave', 'r.soak_until', 'm.state as member', fn.countAll().as('count')])
    .where('r.finished_at', 'is', null)
    .groupBy(['r.id', 'r.state', 'r.wave', 'r.soak_until', 'm.state'])
    .orderBy('r.id')
    .orderBy('m.state')
    .execute();
  return {
    rollouts: JSON.stringify([rollouts, underWay]),
    counters: String(counters),
    audit: String(audit),
  };
}
