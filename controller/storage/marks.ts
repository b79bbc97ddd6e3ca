import type { Database } from './database.js';
import type { Schema } from './schema.js';

type Name = Schema['marks']['name'];

export async function readMark(db: Database, name: Name): Promise<number> {
  return (await db.selectFrom('marks').select('value').where('name', '=', name).executeTakeFirst())?.value ?? 0;
}

export async function writeMark(db: Database, name: Name, value: number): Promise<void> {
  await db
    .insertInto('marks')
    .values({ name, value })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ value }))
    .execute();
}
