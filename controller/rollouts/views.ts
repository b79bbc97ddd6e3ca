import type { RolloutView, Strategy } from '../api.js';
import { notFound } from '../http/errors.js';
import { isoTime, optionalTime } from '../http/time.js';
import type { Database } from '../storage/database.js';
import type { Rollout } from './progress.js';

export async function readRollout(db: Database, id: number): Promise<Rollout> {
  const rollout = await db.selectFrom('rollouts').selectAll().where('id', '=', id).executeTakeFirst();
  if (!rollout) throw notFound('rollout', id);
  return rollout;
}

export async function viewOf(
  db: Database,
  { id, revision, author, state, reason, wave, ...row }: Rollout,
): Promise<RolloutView> {
  const counts = await db
    .selectFrom('rollout_firewalls')
    .select(({ fn }) => ['wave', 'state', fn.countAll<number>().as('count')])
    .where('rollout', '=', id)
    .groupBy(['wave', 'state'])
    .execute();
  const waves: RolloutView['waves'] = [];
  for (const it of counts) (waves[it.wave - 1] ??= {})[it.state] = it.count;
  const times = {
    createdAt: isoTime(row.created_at),
    finishedAt: optionalTime(row.finished_at),
    soakUntil: optionalTime(row.soak_until),
  };
  return {
    id,
    revision,
    author,
    state,
    reason,
    ...times,
    strategy: JSON.parse(row.strategy) as Strategy,
    wave,
    waves,
  };
}
