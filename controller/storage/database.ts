import type { Kysely } from 'kysely';
import type { Schema } from './schema.js';

/** The database, or a transaction on it. */
export type Database = Kysely<Schema>;

/** Keeps a statement below the number of parameters that a database takes. */
const ROWS_IN_A_STATEMENT = 500;

export function* batches<T>(rows: readonly T[], size = ROWS_IN_A_STATEMENT): Generator<T[]> {
  for (let at = 0; at < rows.length; at += size) yield rows.slice(at, at + size);
}

/** Neither database stores a NUL in text. */
export function storable(value: unknown): unknown {
  return typeof value === 'string' ? value.replaceAll('\0', '\ufffd') : value;
}

/** The number after the highest of a table's ids. The caller holds the fleet's lock. */
export async function nextId(db: Database, table: 'revisions' | 'rollouts' | 'audit'): Promise<number> {
  const last = await db.selectFrom(table).select('id').orderBy('id', 'desc').limit(1).executeTakeFirst();
  return (last?.id ?? 0) + 1;
}
