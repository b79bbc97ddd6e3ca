import { closeSync, openSync } from 'node:fs';
import { Kysely, SqliteAdapter, SqliteDialect, type DialectAdapter, type SqliteStatement } from 'kysely';
import Libsql from 'libsql';
import { storable, type Database } from './database.js';

type Row = Record<string, unknown>;

const MAX_PREPARED = 500;
/** With the default of 2 MB, a few bundles push the whole fleet's rows out. */
const CACHE_KB = 32 * 1024;

/** SQLite can roll a schema change back, so a crash need not leave half a migration. */
class AtomicMigrationAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

class Dialect extends SqliteDialect {
  override createAdapter(): DialectAdapter {
    return new AtomicMigrationAdapter();
  }
}

export function openSqlite(path: string): Database {
  const sqlite = openPrivate(path, 5000);
  sqlite.defaultSafeIntegers(true);
  sqlite.exec('pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on');
  sqlite.exec(`pragma cache_size = -${CACHE_KB}`);
  const close = (): void => {
    // The log is folded in here because libsql only closes the file once its statements have been collected.
    sqlite.exec('pragma wal_checkpoint(truncate)');
    sqlite.close();
  };
  const prepared = new Map<string, SqliteStatement>();
  const prepare = (sql: string): SqliteStatement => {
    // A pragma may take effect as it is prepared, so it is prepared each time.
    if (sql.startsWith('pragma')) return adapt(sqlite.prepare(sql));
    if (prepared.size >= MAX_PREPARED) prepared.clear();
    if (!prepared.has(sql)) prepared.set(sql, adapt(sqlite.prepare(sql)));
    return prepared.get(sql)!;
  };
  return new Kysely({ dialect: new Dialect({ database: { close, prepare } }) });
}

/** Takes a lock that the kernel drops if we die. Returns its release, or nothing if another process holds it. */
export function tryLock(path: string): (() => void) | undefined {
  const sqlite = openPrivate(path, 0);
  try {
    sqlite.exec('pragma journal_mode = memory; begin exclusive');
  } catch (error) {
    sqlite.close();
    if ((error as NodeJS.ErrnoException).code === 'SQLITE_BUSY') return undefined;
    throw error;
  }
  return () => {
    sqlite.exec('rollback');
    sqlite.close();
  };
}

/** SQLite would make the file readable by all. Its side files copy the mode. */
function openPrivate(path: string, timeout: number): Libsql.Database {
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  return new Libsql(path, { timeout });
}

function adapt(statement: Libsql.Statement): SqliteStatement {
  const { reader } = statement;
  // libsql makes arrays twice as fast as objects.
  if (reader) statement.raw(true);
  let names: string[] = [];
  const named = (values: unknown[]): Row => {
    if (names.length !== values.length) names = statement.columns().map(({ name }) => name);
    const row: Row = {};
    for (let at = 0; at < names.length; at++) row[names[at] as string] = fromSqlite(values[at]);
    return row;
  };
  const all = (parameters: readonly unknown[]): Row[] =>
    (statement.all(parameters.map(storable)) as unknown[][]).map(named);
  return {
    reader,
    all,
    iterate: (parameters) => all(parameters).values(),
    run: (parameters) => statement.run(parameters.map(storable)),
  };
}

function fromSqlite(value: unknown): unknown {
  if (value instanceof ArrayBuffer) return Buffer.from(value);
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
