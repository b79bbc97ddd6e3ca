import { Inject, Injectable } from '@nestjs/common';
import type { Diagnostic } from '../../compiler/diagnostic.js';
import type { Page, RevisionSummary, RevisionView, SourceView } from '../api.js';
import { notFound } from '../http/errors.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { isoTime } from '../http/time.js';
import { batches, nextId, type Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import type { PlannedFirewall, Source } from './job.js';
import { keepForEver, loadSource, readBlob, type StoredSource } from './sources.js';

type Row = Schema['revisions'];

/** Every policy that was rolled out, with all that is needed to compile it again. A revision never changes. */
@Injectable()
export class Revisions {
  constructor(@Inject(Storage) private readonly storage: Storage) {}

  /** Newest first. */
  async list({ limit, after = Number.MAX_SAFE_INTEGER }: PageQuery<number>): Promise<Page<RevisionSummary>> {
    const rows = await this.storage.db
      .selectFrom('revisions')
      .selectAll()
      .where('id', '<', after)
      .orderBy('id', 'desc')
      .limit(limit + 1)
      .execute();
    return pageOf(rows.map(summary), limit, ({ revision }) => revision);
  }

  async get(id: number): Promise<RevisionView> {
    const row = await this.row(id);
    const firewalls = await this.storage.db
      .selectFrom('revision_firewalls')
      .select(['firewall', 'outcome', 'target', 'diagnostics'])
      .where('revision', '=', id)
      .orderBy('firewall')
      .execute();
    const parsed = ({ diagnostics }: { diagnostics: string }): Diagnostic[] => JSON.parse(diagnostics) as Diagnostic[];
    return {
      ...summary(row),
      diagnostics: parsed(row),
      firewalls: firewalls.map((it) => ({ ...it, diagnostics: parsed(it) })),
    };
  }

  /** The policy or one of its files, byte for byte as it was pushed. */
  async policy(id: number, file?: string): Promise<Buffer> {
    const source = await this.describe(id);
    const wanted = file === undefined ? source : source.files.find(({ name }) => name === file);
    if (!wanted) throw notFound(`file of revision ${id} named`, file ?? '');
    return readBlob(this.storage.db, wanted.sha256);
  }

  async describe(id: number): Promise<SourceView> {
    const { path, target, firewalls, label, sha256, files } = JSON.parse((await this.row(id)).source) as StoredSource;
    const stored = Object.entries(files).flatMap(([name, file]) => ('sha256' in file ? { name, ...file } : []));
    return { path, target, firewalls: firewalls && [...firewalls], label, sha256, files: stored };
  }

  /** A source with the files and names of the revision that it builds on, where it has none of its own. */
  async completed({ externalsFrom, ...source }: Source & { externalsFrom?: number }): Promise<Source> {
    if (externalsFrom === undefined) return source;
    const [earlier, given] = [(await this.source(externalsFrom)).externals, source.externals];
    const externals = { files: { ...earlier.files, ...given.files }, names: { ...earlier.names, ...given.names } };
    return { ...source, externals };
  }

  async source(id: number): Promise<Source> {
    return loadSource(this.storage.db, JSON.parse((await this.row(id)).source) as StoredSource);
  }

  private async row(id: number): Promise<Row> {
    const row = await this.storage.db.selectFrom('revisions').selectAll().where('id', '=', id).executeTakeFirst();
    if (!row) throw notFound('revision', id);
    return row;
  }
}

/** Stores a revision within an exclusive transaction, and returns its number. It gives no firewall a bundle. */
export async function addRevision(
  db: Database,
  row: Omit<Row, 'id' | 'created_at'>,
  firewalls: readonly PlannedFirewall[],
): Promise<number> {
  const revision = await nextId(db, 'revisions');
  await db
    .insertInto('revisions')
    .values({ ...row, id: revision, created_at: Date.now() })
    .execute();
  await keepForEver(db, row.source);
  for (const batch of batches(firewalls)) {
    await db
      .insertInto('revision_firewalls')
      .values(
        batch.map(({ name, outcome, target, diagnostics }) => ({
          revision,
          firewall: name,
          outcome,
          target,
          diagnostics: JSON.stringify(diagnostics),
        })),
      )
      .execute();
    const active = batch.filter(({ outcome }) => outcome !== 'inactive');
    if (active.length === 0) continue;
    await db
      .insertInto('firewalls')
      .values(active.map(({ name, labels }) => ({ name, revision, labels: JSON.stringify(labels) })))
      .onConflict((conflict) =>
        conflict.column('name').doUpdateSet((it) => ({ revision, labels: it.ref('excluded.labels') })),
      )
      .execute();
    const unchanged = active.filter(({ outcome }) => outcome === 'unchanged').map(({ name }) => name);
    if (unchanged.length > 0)
      await db.updateTable('firewalls').set({ basis: revision }).where('name', 'in', unchanged).execute();
  }
  return revision;
}

function summary({ id, created_at, author, message, restores, source }: Row): RevisionSummary {
  const { path, sha256 } = JSON.parse(source) as StoredSource;
  return { revision: id, createdAt: isoTime(created_at), author, message, path, sha256, restores };
}
