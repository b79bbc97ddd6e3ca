import type { AuditEntry, Page } from '../api.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { isoTime } from '../http/time.js';
import { nextId, type Database } from '../storage/database.js';
import type { Actor } from './roles.js';

/** Belongs in the exclusive transaction that makes the change, so that there is never one without the other. */
export async function audit(
  db: Database,
  actor: Actor,
  action: string,
  subject: string | number,
  detail: object = {},
): Promise<void> {
  await db
    .insertInto('audit')
    .values({
      id: await nextId(db, 'audit'),
      at: Date.now(),
      actor: actor.name,
      address: actor.address ?? null,
      action,
      subject: String(subject),
      detail: JSON.stringify(detail),
    })
    .execute();
}

/** Newest first. */
export async function listAudit(
  db: Database,
  { limit, after = Number.MAX_SAFE_INTEGER }: PageQuery<number>,
): Promise<Page<AuditEntry>> {
  const rows = await db
    .selectFrom('audit')
    .selectAll()
    .where('id', '<', after)
    .orderBy('id', 'desc')
    .limit(limit + 1)
    .execute();
  const entries = rows.map((row) => ({
    ...row,
    at: isoTime(row.at),
    detail: JSON.parse(row.detail) as AuditEntry['detail'],
  }));
  return pageOf(entries, limit, ({ id }) => id);
}
