import type { BlockView } from '../api.js';
import { ApiError } from '../http/errors.js';
import { isoTime, optionalTime } from '../http/time.js';
import { batches, type Database } from '../storage/database.js';
import { readMark, writeMark } from '../storage/marks.js';
import type { Schema } from '../storage/schema.js';
import type { Signal } from '../storage/storage.js';

/** Every agent gets the whole list at each change. Feeds belong in tables of their own. */
const MAX_BLOCKS = 20_000;

type Row = Schema['blocks'];

export function live(db: Database, after = ''): Promise<Row[]> {
  return db
    .selectFrom('blocks')
    .selectAll()
    .where('id', '>', after)
    .where((it) => it('expires_at', 'is', null).or('expires_at', '>', Date.now()))
    .orderBy('id')
    .execute();
}

/** A block that is there already keeps its terms if they last longer. Returns the blocks as they now stand. */
export async function save(db: Database, blocks: readonly Omit<Row, 'id'>[]): Promise<Row[]> {
  const saved: Row[] = [];
  for (const batch of batches(blocks.map((block) => ({ ...block, id: `${block.cidr} ${block.table_name}` })))) {
    const old = await db
      .deleteFrom('blocks')
      .where(
        'id',
        'in',
        batch.map(({ id }) => id),
      )
      .returningAll()
      .execute();
    const known = new Map(old.map((row) => [row.id, row]));
    const end = (row: Row): number => row.expires_at ?? Infinity;
    const rows = batch.map((row) => [known.get(row.id) ?? row, row].reduce((a, b) => (end(a) > end(b) ? a : b)));
    await db.insertInto('blocks').values(rows).execute();
    saved.push(...rows);
  }
  return saved;
}

export async function publish(db: Database, signal: (signal: Signal) => void): Promise<void> {
  const { count } = await db
    .selectFrom('blocks')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .executeTakeFirstOrThrow();
  if (count > MAX_BLOCKS)
    throw new ApiError(
      422,
      'too-many',
      `there can be ${MAX_BLOCKS} central blocks: serve a longer list as a run-time table`,
    );
  await writeMark(db, 'blocks-serial', Math.max(Date.now(), (await readMark(db, 'blocks-serial')) + 1));
  signal({ kind: 'shared' });
}

export function view({ cidr, table_name, reason, author, created_at, expires_at }: Row): BlockView {
  return {
    cidr,
    table: table_name || null,
    reason,
    author,
    createdAt: isoTime(created_at),
    expiresAt: optionalTime(expires_at),
  };
}
