// Every rule that a firewall has had, as the last bundle that held it describes it.
import type { Database } from '../storage/database.js';

export type RuleDescription = [
  ruleId: string,
  ruleSet: string,
  position: number,
  action: string,
  label: string,
  accountingName: string,
];

/** `since`: when it came. `removedIn`: the serial of the first bundle without it, or 0. */
export type BookEntry = [since: number, removedIn: number, ...RuleDescription];

/** Enters the rules of the bundles that these firewalls have just been given. */
export async function updateRuleBooks(db: Database, names: string[]): Promise<void> {
  const rows = await db
    .selectFrom('firewalls as f')
    .innerJoin('artifact_contents as c', 'c.sha256', 'f.artifact')
    .leftJoin('rule_books as b', 'b.firewall', 'f.name')
    .select(['f.name', 'f.serial', 'c.rules', 'b.rules as book'])
    .where('f.name', 'in', names)
    .execute();
  if (rows.length === 0) return;
  const books = rows.map(({ name, serial, rules, book }) => {
    const earlier = new Map((JSON.parse(book ?? '[]') as BookEntry[]).map((entry) => [entry[2], entry]));
    const entries = (JSON.parse(rules) as RuleDescription[]).map((rule): BookEntry => {
      const [since, removedIn] = earlier.get(rule[0]) ?? [];
      earlier.delete(rule[0]);
      return [removedIn === 0 ? since! : Date.now(), 0, ...rule];
    });
    for (const [since, removedIn, ...rule] of earlier.values()) entries.push([since, removedIn || serial!, ...rule]);
    return { firewall: name, rules: JSON.stringify(entries) };
  });
  await db
    .insertInto('rule_books')
    .values(books)
    .onConflict((conflict) => conflict.column('firewall').doUpdateSet((row) => ({ rules: row.ref('excluded.rules') })))
    .execute();
}

export async function readRuleBook(db: Database, firewall: string): Promise<BookEntry[]> {
  const row = await db.selectFrom('rule_books').select('rules').where('firewall', '=', firewall).executeTakeFirst();
  return JSON.parse(row?.rules ?? '[]') as BookEntry[];
}
