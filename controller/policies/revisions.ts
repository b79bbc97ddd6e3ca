import { Inject, Injectable } from '@nestjs/common';
import type { Diagnostic } from '../../compiler/diagnostic.js';
import { sha256 } from '../../proto/signing.js';
import type { Page, RevisionSummary, RevisionView } from '../api.js';
import { notFound } from '../http/errors.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { isoTime } from '../http/time.js';
import { DATABASE, type Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';
import type { PushRequest } from './push-request.js';

const SUMMARY = ['id', 'created_at', 'author', 'message', 'path', 'policy_sha256'] as const;

/** Every policy that was pushed, with all that is needed to compile it again. A revision never changes. */
@Injectable()
export class Revisions {
  constructor(@Inject(DATABASE) private readonly db: Database) {}

  /** Stores a revision within the transaction `db`, and returns its number. */
  async add(db: Database, push: PushRequest, author: string, diagnostics: Diagnostic[]): Promise<number> {
    const files: [string, { sha256: string } | { error: string }][] = [];
    for (const [name, file] of Object.entries(push.externals.files)) {
      files.push([name, file instanceof Uint8Array ? { sha256: await storeBlob(db, file) } : file]);
    }
    const last = await db.selectFrom('revisions').select('id').orderBy('id', 'desc').limit(1).executeTakeFirst();
    const id = (last?.id ?? 0) + 1;
    await db
      .insertInto('revisions')
      .values({
        id,
        created_at: Date.now(),
        author,
        message: push.message,
        path: push.path,
        policy_sha256: await storeBlob(db, push.content),
        externals: JSON.stringify({ files: Object.fromEntries(files), names: push.externals.names }),
        target: push.target,
        diagnostics: JSON.stringify(diagnostics),
      })
      .execute();
    return id;
  }

  /** Newest first. */
  async list({ limit, after = Number.MAX_SAFE_INTEGER }: PageQuery<number>): Promise<Page<RevisionSummary>> {
    const rows = await this.db
      .selectFrom('revisions')
      .select(SUMMARY)
      .where('id', '<', after)
      .orderBy('id', 'desc')
      .limit(limit + 1)
      .execute();
    return pageOf(rows.map(summary), limit, ({ revision }) => revision);
  }

  async get(id: number): Promise<RevisionView> {
    const row = await this.db
      .selectFrom('revisions')
      .select([...SUMMARY, 'diagnostics'])
      .where('id', '=', id)
      .executeTakeFirst();
    if (!row) throw notFound('revision', id);
    const firewalls = await this.db
      .selectFrom('revision_firewalls as r')
      .leftJoin('bundles as b', (on) => on.onRef('b.firewall', '=', 'r.firewall').onRef('b.serial', '=', 'r.serial'))
      .select(['r.firewall', 'r.outcome', 'r.serial', 'b.target', 'r.diagnostics'])
      .where('r.revision', '=', id)
      .orderBy('r.firewall')
      .execute();
    return {
      ...summary(row),
      diagnostics: JSON.parse(row.diagnostics) as Diagnostic[],
      firewalls: firewalls.map((firewall) => ({
        ...firewall,
        serial: firewall.serial === null ? null : String(firewall.serial),
        diagnostics: JSON.parse(firewall.diagnostics) as Diagnostic[],
      })),
    };
  }

  /** The file, byte for byte as it was pushed. */
  async policy(id: number): Promise<Buffer> {
    const row = await this.db
      .selectFrom('revisions')
      .innerJoin('blobs', 'blobs.sha256', 'revisions.policy_sha256')
      .select('blobs.content')
      .where('revisions.id', '=', id)
      .executeTakeFirst();
    if (!row) throw notFound('revision', id);
    return row.content;
  }
}

function summary(row: Pick<Schema['revisions'], (typeof SUMMARY)[number]>): RevisionSummary {
  const { id, created_at, author, message, path, policy_sha256 } = row;
  return { revision: id, createdAt: isoTime(created_at), author, message, path, sha256: policy_sha256 };
}

async function storeBlob(db: Database, bytes: Uint8Array): Promise<string> {
  const hash = sha256(bytes).toString('hex');
  await db
    .insertInto('blobs')
    .values({ sha256: hash, content: Buffer.from(bytes) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return hash;
}
