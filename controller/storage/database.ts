import type { Kysely } from 'kysely';
import type { Schema } from './schema.js';

/** The database, or a transaction on it. */
export type Database = Kysely<Schema>;
export const DATABASE = Symbol('Database');

/** Keeps a statement below the number of parameters that a database takes. */
const ROWS_IN_A_STATEMENT = 1000;

export function* batches<T>(rows: readonly T[]): Generator<T[]> {
  for (let at = 0; at < rows.length; at += ROWS_IN_A_STATEMENT) yield rows.slice(at, at + ROWS_IN_A_STATEMENT);
}
