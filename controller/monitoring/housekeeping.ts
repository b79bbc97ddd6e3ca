import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Blocks } from '../blocks/blocks.js';
import { pruneSamples, STEPS } from '../counters/samples.js';
import { Repeater } from '../repeater.js';
import { SETTINGS, type Settings } from '../settings.js';
import type { Database } from '../storage/database.js';
import { Storage } from '../storage/storage.js';

const ARTIFACTS_AT_ONCE = 200;

/** Deletes what has had its time, a little at once. Revisions, rollouts and the audit log stay for ever. */
@Injectable()
export class Housekeeping implements OnModuleDestroy {
  private readonly repeater: Repeater;

  constructor(
    @Inject(Storage) storage: Storage,
    @Inject(Blocks) blocks: Blocks,
    @Inject(SETTINGS) { log, historyDays }: Settings,
  ) {
    this.repeater = new Repeater('tidy the database', 30_000, log, async () => {
      await blocks.expire();
      if (await storage.exclusively((db) => prune(db, historyDays, Date.now()))) this.repeater.wake();
    });
    this.repeater.wake();
  }

  onModuleDestroy(): Promise<void> {
    return this.repeater.stop();
  }
}

/** Returns whether more may be left. */
export async function prune(db: Database, historyDays: number, now: number): Promise<boolean> {
  await db.deleteFrom('plans').where('expires_at', '<', now).execute();
  await db.deleteFrom('blobs').where('keep_until', '<', now).execute();
  await db
    .deleteFrom('enrolment_tokens')
    .where('expires_at', '<', now - 30 * STEPS.day)
    .execute();
  await db
    .deleteFrom('replicas')
    .where('seen_at', '<', now - 7 * STEPS.day)
    .execute();

  const underWay = db
    .selectFrom('rollouts as r')
    .innerJoin('rollout_firewalls as m', 'm.rollout', 'r.id')
    .where('r.finished_at', 'is', null);
  const unused = db
    .selectFrom('artifacts as a')
    .select('a.sha256')
    .where('a.keep_until', '<', now)
    .where((it) =>
      it.not(it.exists(it.selectFrom('firewalls as f').select('f.name').whereRef('f.artifact', '=', 'a.sha256'))),
    )
    .where('a.sha256', 'not in', underWay.select('m.artifact'))
    .where(
      'a.sha256',
      'not in',
      underWay.select('m.previous_artifact').where('m.previous_artifact', 'is not', null).$castTo<string>(),
    )
    .limit(ARTIFACTS_AT_ONCE);
  const { numDeletedRows } = await db.deleteFrom('artifacts').where('sha256', 'in', unused).executeTakeFirstOrThrow();
  return (await pruneSamples(db, historyDays, now)) || numDeletedRows === BigInt(ARTIFACTS_AT_ONCE);
}
