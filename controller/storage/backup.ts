import { createWriteStream, existsSync } from 'node:fs';
import { link, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { sql } from 'kysely';
import { audit } from '../access/audit.js';
import { FILES } from '../data-directory.js';
import { newId } from '../secrets.js';
import { isRow, readLines, rowFromJson, rowToJson, type Line, type ReadLine, type Row } from './backup-lines.js';
import type { Database } from './database.js';
import { writeMark } from './marks.js';
import { migrate, MIGRATION_NAMES } from './migrate.js';
import { claimDataDir, openStorage, type Location } from './open.js';
import type { Schema } from './schema.js';
import type { Storage } from './storage.js';

const FORMAT = 'glacis-backup';
const VERSION = 1;
const ROWS_AT_ONCE = 200;
const BYTES_AT_ONCE = 4_000_000;

/** Each table's primary key, in an order that satisfies their references. Null for what is not worth keeping. */
const KEYS: Record<keyof Schema, string[] | null> = {
  marks: ['name'],
  keys: ['id'],
  api_tokens: ['id'],
  console_sessions: null,
  enrolment_tokens: ['id'],
  audit: ['id'],
  replicas: null,
  agents: ['id'],
  ssh_hosts: ['firewall'],
  blobs: ['sha256'],
  artifacts: ['sha256'],
  artifact_contents: ['sha256'],
  plans: null,
  revisions: ['id'],
  revision_firewalls: ['revision', 'firewall'],
  firewalls: ['name'],
  rollouts: ['id'],
  rollout_firewalls: ['rollout', 'firewall'],
  blocks: ['id'],
  rule_books: ['firewall'],
  ledgers: ['firewall'],
  counter_samples: ['firewall', 'at'],
  notices: null,
};

/** Works beside a running controller, and changes nothing. Never replaces a file. */
export async function backUp(location: Location, path: string): Promise<void> {
  if (!location.database && !existsSync(join(location.dataDir, FILES.database)))
    throw new Error(`${location.dataDir} holds no database: give --data-dir or --database`);
  if (existsSync(path)) throw new Error(`${path} exists already`);
  const storage = await openStorage(location, expectCurrent);
  const draft = `${path}.${newId()}`;
  try {
    await storage.snapshot((db) =>
      pipeline(linesOf(db), createGzip(), createWriteStream(draft, { mode: 0o600, flags: 'wx', flush: true })),
    );
    await link(draft, path);
  } finally {
    await Promise.all([rm(draft, { force: true }), storage.close()]);
  }
}

async function expectCurrent({ db }: Storage): Promise<void> {
  const { rows } = await sql<{ name: string }>`select max(name) as name from kysely_migration`.execute(db);
  if (rows[0]?.name !== MIGRATION_NAMES.at(-1)) throw new Error('another release of Glacis runs it: back up with that');
}

async function* linesOf(db: Database): AsyncGenerator<string> {
  const line = (value: Line): string => `${JSON.stringify(value)}\n`;
  yield line({ format: FORMAT, version: VERSION, migration: MIGRATION_NAMES.at(-1) });
  let count = 0;
  for (const [table, key] of Object.entries(KEYS)) {
    if (!key) continue;
    const columns = sql.join(key.map((column) => sql.ref(column)));
    let last: Row | undefined;
    do {
      const after = last ? sql`where (${columns}) > (${sql.join(key.map((column) => last![column]))})` : sql``;
      const limit = table === 'blobs' ? 1 : ['artifact_contents', 'ssh_hosts'].includes(table) ? 10 : ROWS_AT_ONCE;
      const { rows } =
        await sql<Row>`select * from ${sql.table(table)} ${after} order by ${columns} limit ${limit}`.execute(db);
      for (const row of rows) yield line({ table, row: rowToJson(row) });
      count += rows.length;
      last = rows.at(-1);
    } while (last);
  }
  yield line({ rows: count });
}

/** Fills an empty database, wholly or not at all. */
export async function restore(location: Location, path: string): Promise<void> {
  const lines = readLines(path);
  await restoreFrom(location, lines, path).finally(() => lines.return(undefined));
}

async function restoreFrom(location: Location, lines: AsyncGenerator<ReadLine>, path: string): Promise<void> {
  const { format, version, migration = '' } = ((await lines.next()).value ?? {}) as Line;
  if (format !== FORMAT) throw new Error(`${path} is not a backup of Glacis`);
  if (version !== VERSION || !MIGRATION_NAMES.includes(migration))
    throw new Error(`a newer Glacis wrote ${path}: upgrade this one`);

  const release = location.database ? undefined : claimDataDir(location.dataDir);
  let storage: Storage | undefined;
  try {
    storage = await openStorage(location, async (opened) => {
      const isUsed = await opened.db
        .selectFrom('keys')
        .select('id')
        .executeTakeFirst()
        .catch(() => undefined);
      if (isUsed) throw new Error('it is in use: restore into a new data directory or an empty database');
      await migrate(opened, migration);
    });
    await storage
      .exclusively(async (db) => {
        await load(db, lines);
        // The fleet has moved on since, so nothing that was under way may go on unasked.
        await db
          .updateTable('rollouts')
          .set({ state: 'aborted', reason: 'a backup was restored', finished_at: Date.now() })
          .where('finished_at', 'is', null)
          .execute();
        await db.updateTable('agents').set({ replica_id: null, session_id: null }).execute();
        await writeMark(db, 'restored-at', Date.now());
        await audit(db, { name: 'glacis restore' }, 'backup.restore', path);
      })
      .catch((error: Error) => {
        throw new Error(`nothing was restored from ${path}: ${error.message}`, { cause: error });
      });
    await migrate(storage);
    await storage.db.updateTable('ssh_hosts').set({ replica_id: null, journal: null }).execute();
  } finally {
    await storage?.close();
    release?.();
  }
}

/** Throws unless every row is there. */
async function load(db: Database, lines: AsyncIterable<ReadLine>): Promise<void> {
  const damaged = (why: string): Error => new Error(`it is cut off or damaged: ${why}`);
  let [rows, into, size, count] = [[] as Row[], '', 0, 0];
  let expected: number | undefined;
  for await (const { table = '', row, rows: total, number, bytes } of lines) {
    if (rows.length > 0 && (table !== into || rows.length >= ROWS_AT_ONCE || size > BYTES_AT_ONCE)) {
      await db
        .insertInto(into as keyof Schema)
        .values(rows)
        .execute()
        .catch((error: Error) => {
          throw damaged(`the rows before line ${number} are refused: ${error.message}`);
        });
      [rows, size, count] = [[], 0, count + rows.length];
    }
    const isKept = Object.hasOwn(KEYS, table) && KEYS[table as keyof Schema];
    if (expected !== undefined || !(total === undefined ? isKept && isRow(row) : table === ''))
      throw damaged(`line ${number} is not a row of a backup`);
    if (total === undefined) rows.push(rowFromJson(row!));
    [into, size, expected] = [table, size + bytes, total];
  }
  if (expected !== count) throw damaged('rows are missing');
}
