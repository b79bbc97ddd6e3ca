// A backup is gzipped JSON lines: a header, one line for each row, and a count. It is the same for both databases.
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { link, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { sql } from 'kysely';
import { audit } from '../access/audit.js';
import { FILES } from '../data-directory.js';
import { newId } from '../secrets.js';
import type { Database } from './database.js';
import { writeMark } from './marks.js';
import { migrate, MIGRATION_NAMES } from './migrate.js';
import { claimDataDir, openStorage, type Location } from './open.js';
import type { Schema } from './schema.js';
import type { Storage } from './storage.js';

const FORMAT = 'glacis-backup';
const VERSION = 1;
const ROWS_AT_ONCE = 200;
const CHARACTERS_AT_ONCE = 4_000_000;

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

type Row = Record<string, unknown>;
type Line = Partial<{ format: string; version: number; migration: string; table: string; row: Row; rows: number }>;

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
      for (const row of rows) yield line({ table, row: mapValues(row, toJson) });
      count += rows.length;
      last = rows.at(-1);
    } while (last);
  }
  yield line({ rows: count });
}

/** Fills an empty database, wholly or not at all. */
export async function restore(location: Location, path: string): Promise<void> {
  const lines = readLines(path);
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
    await storage.exclusively(async (db) => {
      if (!(await load(db, lines))) throw new Error(`${path} is cut off or damaged: nothing was restored`);
      // The fleet has moved on since, so nothing that was under way may go on unasked.
      await db
        .updateTable('rollouts')
        .set({ state: 'aborted', reason: 'a backup was restored', finished_at: Date.now() })
        .where('finished_at', 'is', null)
        .execute();
      await db.updateTable('agents').set({ replica_id: null, session_id: null }).execute();
      await writeMark(db, 'restored-at', Date.now());
      await audit(db, { name: 'glacis restore' }, 'backup.restore', path);
    });
    await migrate(storage);
    await storage.db.updateTable('ssh_hosts').set({ replica_id: null, journal: null }).execute();
  } finally {
    await storage?.close();
    release?.();
  }
}

/** Returns whether every row was there. */
async function load(db: Database, lines: AsyncIterable<Line & { size: number }>): Promise<boolean> {
  let [rows, into, size, count] = [[] as Row[], '', 0, 0];
  let expected: number | undefined;
  for await (const line of lines) {
    if (rows.length > 0 && (line.table !== into || rows.length >= ROWS_AT_ONCE || size > CHARACTERS_AT_ONCE)) {
      await db
        .insertInto(into as keyof Schema)
        .values(rows)
        .execute();
      [rows, size, count] = [[], 0, count + rows.length];
    }
    if (line.row && line.table) rows.push(mapValues(line.row, fromJson));
    [into, size, expected] = [line.table ?? '', size + line.size, line.rows];
  }
  return expected === count;
}

async function* readLines(path: string): AsyncGenerator<Line & { size: number }> {
  const [file, unzip] = [createReadStream(path), createGunzip()];
  file.on('error', (error) => unzip.destroy(error)).pipe(unzip);
  try {
    for await (const text of createInterface(unzip)) yield { ...(JSON.parse(text) as Line), size: text.length };
  } catch (error) {
    // A parser's message would quote the file, which holds keys.
    const cause = error instanceof SyntaxError ? 'it is not JSON lines' : (error as Error).message;
    throw new Error(`cannot read ${path} as a backup: ${cause}`, { cause: error });
  } finally {
    file.destroy();
  }
}

function mapValues(row: Row, map: (value: unknown) => unknown): Row {
  return Object.fromEntries(Object.entries(row).map(([column, value]) => [column, map(value)]));
}

function toJson(value: unknown): unknown {
  return Buffer.isBuffer(value) ? [value.toString('base64')] : value;
}

function fromJson(value: unknown): unknown {
  return Array.isArray(value) ? Buffer.from(String(value[0]), 'base64') : value;
}
