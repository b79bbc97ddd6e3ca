import { Migrator, type Migration } from 'kysely';
import type { Database } from './database.js';
import { initial } from './migrations/0001-initial.js';

/** In SQL that SQLite and PostgreSQL both take. A released migration is never edited. */
const MIGRATIONS: Record<string, Migration> = { '0001-initial': initial };

export async function migrate(db: Database): Promise<void> {
  const migrator = new Migrator({ db, provider: { getMigrations: () => Promise.resolve(MIGRATIONS) } });
  const { error } = await migrator.migrateToLatest();
  if (error === undefined) return;
  const message = error instanceof Error ? error.message : 'the migration failed';
  const unknown = /previously executed migration (.*) is missing/.exec(message)?.[1];
  throw new Error(unknown ? `a newer Glacis has written to it (migration ${unknown}): upgrade this one` : message);
}
