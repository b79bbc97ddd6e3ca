import { Migrator, type Migration } from 'kysely';
import { initial } from './migrations/0001-initial.js';
import { consoleSessions } from './migrations/0002-console-sessions.js';
import { sshHosts } from './migrations/0003-ssh-hosts.js';
import type { Storage } from './storage.js';

/** In SQL that SQLite and PostgreSQL both take. A released migration is never edited. */
const MIGRATIONS: Record<string, (isPostgres: boolean) => Migration> = {
  '0001-initial': initial,
  '0002-console-sessions': consoleSessions,
  '0003-ssh-hosts': sshHosts,
};

export const MIGRATION_NAMES = Object.keys(MIGRATIONS);

/** Replicas that start together take turns, through the migrator's own lock. */
export async function migrate({ db, shared }: Storage, upTo?: string): Promise<void> {
  const migrations = Object.fromEntries(Object.entries(MIGRATIONS).map(([name, make]) => [name, make(shared)]));
  const migrator = new Migrator({ db, provider: { getMigrations: () => Promise.resolve(migrations) } });
  const { error } = await (upTo ? migrator.migrateTo(upTo) : migrator.migrateToLatest());
  if (error === undefined) return;
  const { message, code = 'the migration failed' } = error as NodeJS.ErrnoException;
  const unknown = /previously executed migration (.*) is missing/.exec(message)?.[1];
  throw new Error(
    unknown ? `a newer Glacis has written to it (migration ${unknown}): upgrade this one` : message || code,
  );
}
