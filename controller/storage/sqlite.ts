import { closeSync, openSync } from 'node:fs';
import { Kysely, SqliteAdapter, SqliteDialect, type DialectAdapter, type SqliteStatement } from 'kysely';
import Libsql from 'libsql';
import { storable, type Database } from './database.js';

type Row = Record<string, unknown>;

const MAX_PREPARED = 500;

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
  const all = (parameters: readonly unknown[]): Row[] =>
    (statement.all(parameters.map(storable)) as Row[]).map(fromSqlite);
  return {
    reader: statement.reader,
    all,
    iterate: (parameters) => all(parameters).values(),
    run: (parameters) => statement.run(parameters.map(storable)),
  };
}

function fromSqlite(row: Row): Row {
  for (const column in row) {
    const value = row[column];
    if (value instanceof ArrayBuffer) row[column] = Buffer.from(value);
    else if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) row[column] = Number(value);
  }
  return row;
}
