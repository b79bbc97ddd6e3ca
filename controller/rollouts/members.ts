import type { Nullable } from 'kysely';
import { statusCodec } from '../../proto/messages.js';
import type { MemberState } from '../api.js';
import type { Presence } from '../fleet/replicas.js';
import { batches, type Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';

export type Member = Schema['rollout_firewalls'];

/** What is known now of a member's agent. */
export type Sighting = Presence &
  Pick<Schema['firewalls'], 'agent_id'> &
  Nullable<Pick<Schema['agents'], 'last_seen_at' | 'running_serial' | 'confirmed' | 'refused_serial' | 'fault'>> & {
    /** Its encoded status, if it has refused the member's bundle. */
    readonly refusal: Buffer | null;
  };

export async function readMembers(db: Database, rollout: number): Promise<{ member: Member; seen: Sighting }[]> {
  const rows = await db
    .selectFrom('rollout_firewalls as m')
    .innerJoin('firewalls as f', 'f.name', 'm.firewall')
    .leftJoin('agents as a', 'a.id', 'f.agent_id')
    .leftJoin('replicas as p', 'p.id', 'a.replica_id')
    .selectAll('m')
    .select(['f.name', 'f.agent_id', 'p.seen_at', 'p.stopped'])
    .select([
      'a.replica_id',
      'a.session_id',
      'a.last_seen_at',
      'a.running_serial',
      'a.confirmed',
      'a.refused_serial',
      'a.fault',
    ])
    .select((it) =>
      it.case().when('a.refused_serial', '=', it.ref('m.serial')).then(it.ref('a.status')).end().as('refusal'),
    )
    .where('m.rollout', '=', rollout)
    .orderBy('m.firewall')
    .execute();
  return rows.map((row) => ({ member: row, seen: row }));
}

export async function saveMembers(db: Database, members: readonly Member[]): Promise<void> {
  for (const batch of batches(members, 100)) {
    await db
      .insertInto('rollout_firewalls')
      .values(
        batch.map(({ rollout, firewall, wave, state, detail, since, serial, artifact, ...rest }) => {
          const { previous_artifact, previous_revision, previous_basis } = rest;
          return {
            rollout,
            firewall,
            wave,
            state,
            detail,
            since,
            serial,
            artifact,
            previous_artifact,
            previous_revision,
            previous_basis,
          };
        }),
      )
      .onConflict((conflict) =>
        conflict.columns(['rollout', 'firewall']).doUpdateSet((row) => ({
          state: row.ref('excluded.state'),
          detail: row.ref('excluded.detail'),
          since: row.ref('excluded.since'),
          serial: row.ref('excluded.serial'),
        })),
      )
      .execute();
  }
}

export interface Circumstances {
  readonly connected: boolean;
  /** The member has been waited for long enough. */
  readonly overdue: boolean;
  /** Later waves depend on it, so it must stay connected too. */
  readonly onWatch: boolean;
}

/** Where a member stands with the bundle that it was last given, in the words for the way forward. */
export function judge(
  { state, serial, detail }: Member,
  seen: Sighting,
  { connected, overdue, onWatch }: Circumstances,
): [MemberState, string | null] {
  const runs = seen.running_serial === serial;
  if (runs && seen.fault !== null) return ['failed', `it cannot keep the rules in force: ${seen.fault}`];
  if (runs && seen.confirmed && (connected || !onWatch)) return ['confirmed', null];
  const refusal = !runs && seen.refusal && statusCodec.decode(seen.refusal).refusal;
  if (refusal) return ['failed', `${refusal.reason}: ${refusal.detail}`];
  if (state === 'failed') return [state, detail];
  if (seen.agent_id === null) return ['no-agent', null];

  // One that drops out is still waited for: the new rules may be what has cut it off.
  const isAwaited = state === 'sent' || state === 'reverting';
  const lost = runs && seen.confirmed ? 'it confirmed, and then went away' : null;
  if (isAwaited && overdue) return ['failed', lost ?? 'it did not confirm in time'];
  return connected || isAwaited || lost ? ['sent', lost] : ['offline', null];
}
