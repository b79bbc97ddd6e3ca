import type { Ranges } from '../../compiler/model/ranges.js';
import type { BlockView } from '../api.js';
import { ApiError } from '../http/errors.js';
import { isoTime, optionalTime } from '../http/time.js';
import { batches, type Database } from '../storage/database.js';
import { readMark, writeMark } from '../storage/marks.js';
import type { Schema } from '../storage/schema.js';
import type { Signal } from '../storage/storage.js';
import { cidrsIn, spansOf, without } from './spans.js';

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

function assertRoomFor(count: number): void {
  if (count <= MAX_BLOCKS) return;
  throw new ApiError(
    422,
    'too-many',
    `there can be ${MAX_BLOCKS} central blocks: serve a longer list as a run-time table`,
  );
}

/** One range of IPv6 can come to 254 prefixes, so this stops at the limit. */
export function fewCidrsIn(spans: Ranges): string[] {
  const cidrs: string[] = [];
  for (const range of spans) assertRoomFor(cidrs.push(...cidrsIn([range])));
  return cidrs;
}

/** What is left of the blocks without these addresses. It is made only as far as it is read. */
export function* remainsOf(rows: readonly Row[], holes: Ranges): Generator<Row> {
  for (const row of rows) for (const cidr of fewCidrsIn(without(spansOf(row.cidr), holes))) yield { ...row, cidr };
}

/** Deletes the blocks that have these ids, and returns them as they were. */
export async function remove(db: Database, blocks: readonly Row[]): Promise<Row[]> {
  const removed: Row[] = [];
  for (const ids of batches(blocks.map(({ id }) => id)))
    removed.push(...(await db.deleteFrom('blocks').where('id', 'in', ids).returningAll().execute()));
  return removed;
}

const longerLasting = (a: Row | undefined, b: Row): Row =>
  a && (a.expires_at ?? Infinity) > (b.expires_at ?? Infinity) ? a : b;

/** A block that is there already keeps its terms if they last longer. Returns the blocks as they now stand. */
export async function save(db: Database, blocks: Iterable<Omit<Row, 'id'>>): Promise<Row[]> {
  const fresh = new Map<string, Row>();
  for (const block of blocks) {
    const id = `${block.cidr} ${block.table_name}`;
    assertRoomFor(fresh.set(id, longerLasting(fresh.get(id), { ...block, id })).size);
  }
  const saved: Row[] = [];
  for (const batch of batches([...fresh.values()])) {
    const known = new Map((await remove(db, batch)).map((row) => [row.id, row]));
    const rows = batch.map((row) => longerLasting(known.get(row.id), row));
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
  assertRoomFor(count);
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
