import { Kysely, PostgresDialect, sql, type PostgresPool, type PostgresPoolClient } from 'kysely';
import pg from 'pg';
import { sha256 } from '../../proto/signing.js';
import { ApiError } from '../http/errors.js';
import { Turns } from '../turns.js';
import { storable, type Database } from './database.js';
import { Storage, type Signal, type Work } from './storage.js';

const CHANNEL = 'glacis';
/** A notification holds 8,000 bytes. */
const MAX_SIGNAL_BYTES = 7900;
const LOCKS = { fleet: 0x676c_0001, firewall: 0x676c_0002 };
const POOL_SIZE = 10;
/** Reports leave some connections free, so that a whole fleet reconnecting does not hold up the API. */
const MAX_OPEN_REPORTS = 4;
const LISTENER_CHECK_MS = 1000;
const PROGRAM_LIMIT_EXCEEDED = '54000';

const ignore = (): void => undefined;

/** Replicas take turns through advisory locks, and wake each other through notifications. */
export class PostgresStorage extends Storage {
  private listener?: pg.Client;
  private timer?: NodeJS.Timeout;
  private closed = false;
  private readonly reports = new Turns(MAX_OPEN_REPORTS);

  constructor(private readonly url: string) {
    super(new Kysely({ dialect: new PostgresDialect({ pool: poolFor(url) }) }), true);
    void this.keepListening();
  }

  exclusively<T>(work: Work<T>): Promise<T> {
    return this.locked(LOCKS.fleet, 0, work);
  }

  report<T>(firewall: string, work: Work<T>): Promise<T> {
    return this.reports.take(() => this.locked(LOCKS.firewall, sha256(firewall).readInt32BE(), work));
  }

  snapshot<T>(read: (db: Database) => Promise<T>): Promise<T> {
    return this.db
      .transaction()
      .setIsolationLevel('repeatable read')
      .execute(async (db) => {
        await sql`set local idle_in_transaction_session_timeout = 0`.execute(db);
        return read(db);
      });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await Promise.all([this.listener?.end(), this.db.destroy()]);
  }

  private locked<T>(kind: number, key: number, work: Work<T>): Promise<T> {
    return this.db.transaction().execute(async (db) => {
      await sql`select pg_advisory_xact_lock(${kind}, ${key})`.execute(db);
      const signals: Signal[] = [];
      const result = await work(db, (signal) => signals.push(signal));
      for (const part of signals.flatMap(inParts))
        await sql`select pg_notify(${CHANNEL}, ${JSON.stringify(part)})`.execute(db);
      return result;
    });
  }

  /** A connection that only listens would never find out that it is dead, so it is asked again and again. */
  private async keepListening(): Promise<void> {
    const isNew = !this.listener;
    const client = (this.listener ??= new pg.Client({ ...configFor(this.url), query_timeout: 10_000 }));
    try {
      if (isNew) {
        client.on('error', ignore).on('notification', ({ payload }) => this.receive(payload));
        await client.connect();
      }
      await client.query(`listen ${CHANNEL}`);
      if (isNew) this.signals.emit('signal', { kind: 'missed' });
    } catch {
      this.listener = undefined;
      client.end().catch(ignore);
    }
    if (!this.closed) this.timer = setTimeout(() => void this.keepListening(), LISTENER_CHECK_MS);
  }

  private receive(payload = ''): void {
    let signal: Signal = { kind: 'missed' };
    try {
      signal = (JSON.parse(payload) as Signal | null) ?? signal;
    } catch {
      // Not ours; looking at everything again is always right.
    }
    this.signals.emit('signal', signal);
  }
}

function configFor(url: string): pg.ClientConfig {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  return {
    connectionString: url,
    types,
    application_name: 'glacis',
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    connectionTimeoutMillis: 20_000,
    query_timeout: 120_000,
    // A replica that freezes or is cut off loses its locks.
    idle_in_transaction_session_timeout: 30_000,
  };
}

function poolFor(url: string): PostgresPool {
  const pool = new pg.Pool({ ...configFor(url), max: POOL_SIZE });
  // A broken connection fails its query, which is where it is reported.
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  return {
    end: () => pool.end(),
    async connect() {
      const client = await pool.connect();
      let failed = false;
      const query = (text: string, values: readonly unknown[]): Promise<pg.QueryResult> =>
        client.query(text, values.map(storable)).catch((error: unknown) => {
          failed = true;
          throw explained(error);
        });
      return { query, release: () => client.release(failed) } as unknown as PostgresPoolClient;
    },
  };
}

/** A name of many letters that take several bytes each can be too long for an index, which SQLite has no limit on. */
function explained(error: unknown): unknown {
  if (!(error instanceof pg.DatabaseError) || error.code !== PROGRAM_LIMIT_EXCEEDED || !error.constraint) return error;
  return new ApiError(422, 'too-long', 'a name is too long for PostgreSQL: keep it within 2,600 bytes');
}

function inParts(signal: Signal): Signal[] {
  if (!('names' in signal)) return [signal];
  const parts: string[][] = [];
  const capacity = MAX_SIGNAL_BYTES - Buffer.byteLength(JSON.stringify({ ...signal, names: [] }));
  let room = 0;
  for (const name of signal.names) {
    const size = Buffer.byteLength(JSON.stringify(name)) + 1;
    if (size > room) [room, parts[parts.length]] = [capacity, []];
    parts.at(-1)!.push(name);
    room -= size;
  }
  return parts.map((names) => ({ ...signal, names }));
}
