import { refusalOfWantedBundle, type FirewallRow } from '../fleet/firewall-rows.js';
import type { Database } from '../storage/database.js';
import type { Member } from './members.js';

export type WayBack = Pick<Member, 'previous_artifact' | 'previous_revision' | 'previous_basis'>;

/** What a rollback would give a firewall: its present rules or, if it has turned those down, the ones before them. */
export async function wayBackOf(db: Database, row: FirewallRow): Promise<WayBack> {
  const earlier =
    refusalOfWantedBundle(row) &&
    (await db
      .selectFrom('rollout_firewalls as m')
      .innerJoin('rollouts as r', 'r.id', 'm.rollout')
      .select(['m.previous_artifact', 'm.previous_revision', 'm.previous_basis'])
      .where('r.revision', '=', row.bundle_revision)
      .where('m.firewall', '=', row.name)
      .executeTakeFirst());
  return (
    earlier ?? { previous_artifact: row.artifact, previous_revision: row.bundle_revision, previous_basis: row.basis }
  );
}
