// A bundle is not stored: it follows from a firewall's serial, revision and artifact, and is signed as it is sent.
import { setImmediate } from 'node:timers/promises';
import { BUNDLE_FORMAT_VERSION, bundlePayload } from '../../proto/signing.js';
import { updateRuleBooks } from '../counters/rule-books.js';
import { batches, type Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';

export type Wanted = Pick<Schema['firewalls'], 'name' | 'artifact' | 'bundle_revision' | 'basis'>;

export async function payloadOf(
  db: Database,
  firewall: string,
  wanted: Pick<Schema['firewalls'], 'serial' | 'artifact' | 'bundle_revision'>,
): Promise<Buffer> {
  const { content } = await db
    .selectFrom('artifact_contents')
    .select('content')
    .where('sha256', '=', wanted.artifact)
    .executeTakeFirstOrThrow();
  const numbers = { serial: BigInt(wanted.serial ?? 0), revision: BigInt(wanted.bundle_revision ?? 0) };
  return bundlePayload({ formatVersion: BUNDLE_FORMAT_VERSION, firewall, ...numbers }, content);
}

/** Gives firewalls new bundles, or takes theirs away, within an exclusive transaction. Returns the serials. */
export async function assign(db: Database, all: readonly Wanted[]): Promise<Map<string, number | null>> {
  const serials = new Map<string, number | null>();
  for (const batch of batches(all, 50)) {
    const known = await db
      .selectFrom('firewalls as f')
      .leftJoin('agents as a', 'a.id', 'f.agent_id')
      .select(['f.name', 'f.serial', 'a.running_serial'])
      .where(
        'f.name',
        'in',
        batch.map(({ name }) => name),
      )
      .execute();
    // The clock keeps serials growing after an older database is restored; the rest does when the clock goes back.
    const next = new Map(
      known.map((it) => [it.name, Math.max(Date.now(), (it.serial ?? 0) + 1, (it.running_serial ?? 0) + 1)]),
    );
    const rows = batch.map((wanted) => ({
      ...wanted,
      serial: wanted.artifact === null ? null : next.get(wanted.name)!,
    }));
    await db
      .insertInto('firewalls')
      .values(rows)
      .onConflict((conflict) =>
        conflict.column('name').doUpdateSet((row) => ({
          serial: row.ref('excluded.serial'),
          artifact: row.ref('excluded.artifact'),
          bundle_revision: row.ref('excluded.bundle_revision'),
          basis: row.ref('excluded.basis'),
        })),
      )
      .execute();
    await updateRuleBooks(db, [...next.keys()]);
    for (const { name, serial } of rows) serials.set(name, serial);
    // SQLite never yields, and keep-alives must be answered.
    await setImmediate();
  }
  return serials;
}
