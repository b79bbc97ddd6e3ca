import { join } from 'node:path';
import { FILES, prepareDataDir } from '../data-directory.js';
import { migrate } from './migrate.js';
import { SqliteStorage } from './sqlite-storage.js';
import { tryLock } from './sqlite.js';
import type { Storage } from './storage.js';

export interface Location {
  readonly dataDir: string;
  /** A PostgreSQL URL. Without one, SQLite in the data directory. */
  readonly database?: string;
}

/** Takes the data directory for this process. Returns its release. */
export function claimDataDir(dataDir: string): () => void {
  prepareDataDir(dataDir);
  const unlock = tryLock(join(dataDir, FILES.lock));
  if (!unlock) throw new Error(`another controller is running with the data directory ${dataDir}`);
  return unlock;
}

/** Opens the database, and runs `prepare`: by default, all the migrations. Its errors never show a password. */
export async function openStorage(
  { dataDir, database }: Location,
  prepare = (storage: Storage): Promise<void> => migrate(storage),
): Promise<Storage> {
  if (database !== undefined && !/^postgres(ql)?:\/\//.test(database))
    throw new Error('the database must look like postgres://USER@HOST/NAME');
  const path = join(dataDir, FILES.database);
  let storage: Storage | undefined;
  try {
    storage = database
      ? new (await import('./postgres-storage.js')).PostgresStorage(database)
      : new SqliteStorage(path);
    await prepare(storage);
    return storage;
  } catch (error) {
    await storage?.close();
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`cannot open ${database ? 'the PostgreSQL database' : path}: ${message || code}`, { cause: error });
  }
}
