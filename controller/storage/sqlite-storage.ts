import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database } from './database.js';
import { openSqlite } from './sqlite.js';
import { Storage, type Signal, type Work } from './storage.js';

/** SQLite runs on the event loop, so a group of reports holds it for no longer than this. */
const GROUP_MS = 15;

interface Report {
  readonly work: Work<unknown>;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/** One process and one connection, so every transaction is exclusive. Reports share commits. */
export class SqliteStorage extends Storage {
  private readonly waiting: Report[] = [];
  private writing?: Promise<void>;

  constructor(path: string) {
    super(openSqlite(path), false);
  }

  exclusively<T>(work: Work<T>): Promise<T> {
    return this.transact('full', work);
  }

  report<T>(_: string, work: Work<T>): Promise<T> {
    return new Promise<unknown>((resolve, reject) => {
      this.waiting.push({ work, resolve, reject });
      this.writing ??= this.writeAll();
    }) as Promise<T>;
  }

  snapshot<T>(read: (db: Database) => Promise<T>): Promise<T> {
    return this.db.transaction().execute(read);
  }

  async close(): Promise<void> {
    await this.writing;
    await this.db.destroy();
  }

  /** `normal` does not wait for the disk. A power cut may lose such a commit, but agents repeat their reports. */
  private async transact<T>(synchronous: 'full' | 'normal', work: Work<T>): Promise<T> {
    const signals: Signal[] = [];
    const result = await this.db.connection().execute(async (connection) => {
      await sql.raw(`pragma synchronous = ${synchronous}`).execute(connection);
      return connection.transaction().execute((db) => work(db, (signal) => signals.push(signal)));
    });
    for (const signal of signals) this.signals.emit('signal', signal);
    return result;
  }

  private async writeAll(): Promise<void> {
    while (this.waiting.length > 0) {
      await setImmediate();
      await this.writeGroup();
    }
    this.writing = undefined;
  }

  private async writeGroup(): Promise<void> {
    const group = this.waiting.splice(0, 1);
    const results: unknown[] = [];
    try {
      await this.transact('normal', async (db, signal) => {
        const end = performance.now() + GROUP_MS;
        for (const { work } of group) {
          results.push(await work(db, signal));
          if (performance.now() < end) group.push(...this.waiting.splice(0, 1));
        }
      });
      group.forEach(({ resolve }, index) => resolve(results[index]));
    } catch {
      // One agent's bad report must not cost the others theirs.
      for (const { work, resolve, reject } of group) await this.exclusively(work).then(resolve, reject);
    }
  }
}
