import { join } from 'node:path';
import { FILES, prepareDataDir } from '../data-directory.js';
import type { Database } from './database.js';
import { migrate } from './migrate.js';
import { openSqlite, tryLock } from './sqlite.js';

export interface Storage {
  readonly db: Database;
  close(): Promise<void>;
}

/** Takes the data directory for this process, and brings its database up to date. */
export async function openStorage(dataDir: string): Promise<Storage> {
  prepareDataDir(dataDir);
  const unlock = tryLock(join(dataDir, FILES.lock));
  if (!unlock) throw new Error(`another controller is running with the data directory ${dataDir}`);

  const path = join(dataDir, FILES.database);
  let db: Database | undefined;
  const close = async (): Promise<void> => {
    try {
      await db?.destroy();
    } finally {
      unlock();
    }
  };
  try {
    db = openSqlite(path);
    await migrate(db);
    return { db, close };
  } catch (error) {
    await close();
    throw new Error(`cannot open ${path}: ${(error as Error).message}`, { cause: error });
  }
}
