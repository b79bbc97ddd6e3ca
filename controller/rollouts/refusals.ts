// Why a plan may not be rolled out.
import type { PlanView } from '../api.js';
import { ApiError } from '../http/errors.js';
import { someOf } from '../../compiler/wording.js';
import type { PlannedFirewall } from '../plans/job.js';
import { batches, type Database } from '../storage/database.js';

/** A firewall is in at most one unfinished rollout. */
export async function refuseIfBusy(db: Database, names: readonly string[]): Promise<void> {
  for (const batch of batches(names)) {
    const busy = await db
      .selectFrom('rollouts as r')
      .innerJoin('rollout_firewalls as m', 'm.rollout', 'r.id')
      .select(['r.id', 'r.author', 'r.state', 'm.firewall'])
      .where('r.finished_at', 'is', null)
      .where('m.firewall', 'in', batch)
      .limit(1)
      .executeTakeFirst();
    if (!busy) continue;
    const { id, author, state, firewall } = busy;
    throw new ApiError(
      409,
      'rollout-in-progress',
      `${firewall} is part of rollout ${id} by ${author}, which is ${state}: wait for it, or run \`glacis rollout abort ${id}\``,
    );
  }
}

/** A plan holds only while each of its firewalls has the rules that it was compared with. */
export async function refuseIfStale(db: Database, planned: readonly PlannedFirewall[]): Promise<void> {
  const moved: string[] = [];
  for (const batch of batches(planned)) {
    const rows = await db
      .selectFrom('firewalls as f')
      .leftJoin('revisions as r', 'r.id', 'f.bundle_revision')
      .select(['f.name', 'f.artifact', 'r.id', 'r.author'])
      .where(
        'f.name',
        'in',
        batch.map(({ name }) => name),
      )
      .execute();
    const known = new Map(rows.map((row) => [row.name, row]));
    for (const { name, base } of batch) {
      const now = known.get(name);
      if ((now?.artifact ?? null) !== base)
        moved.push(now?.id ? `${name} (revision ${now.id} by ${now.author})` : name);
    }
  }
  if (moved.length > 0)
    throw new ApiError(
      409,
      'stale-plan',
      `the rules of ${someOf(moved)} have changed since this plan was made: take in that change, and plan again`,
    );
}

/** Returns the firewalls for which force was needed. */
export function refuseIfUnsafe({ tests, groups }: PlanView, force: boolean): string[] {
  if (tests.failures.length > 0)
    throw new ApiError(422, 'tests-failed', `the policy fails its own tests: ${tests.failures[0]?.message}`);
  const names = groups.filter(({ access }) => access?.verdict === 'locked-out').flatMap(({ firewalls }) => firewalls);
  if (names.length > 0 && !force)
    throw new ApiError(
      422,
      'lock-out',
      `the new rules of ${someOf(names)} would cut a firewall off from the controller: mend them, or use --force`,
    );
  return names;
}
