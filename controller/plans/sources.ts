// A source as the database keeps it: JSON, with a hash in place of each file's bytes.
import { sha256 } from '../../proto/signing.js';
import { batches, type Database } from '../storage/database.js';
import type { Source } from './job.js';

type StoredFile = { readonly sha256: string } | { readonly error: string };

export interface StoredSource extends Omit<Source, 'content' | 'externals'> {
  readonly sha256: string;
  readonly files: Record<string, StoredFile>;
  readonly names: Source['externals']['names'];
}

export async function storeSource(db: Database, source: Source, keepUntil: number): Promise<string> {
  const store = async (bytes: Uint8Array): Promise<string> => {
    const hash = sha256(bytes).toString('hex');
    const known = await db.selectFrom('blobs').select('keep_until').where('sha256', '=', hash).executeTakeFirst();
    const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    if (!known) await db.insertInto('blobs').values({ sha256: hash, keep_until: keepUntil, content }).execute();
    else if (known.keep_until)
      await db.updateTable('blobs').set({ keep_until: keepUntil }).where('sha256', '=', hash).execute();
    return hash;
  };
  const { path, target, firewalls, label, externals } = source;
  const files: [string, StoredFile][] = [];
  for (const [name, file] of Object.entries(externals.files))
    files.push([name, file instanceof Uint8Array ? { sha256: await store(file) } : file]);
  const stored = { sha256: await store(source.content), files: Object.fromEntries(files), names: externals.names };
  return JSON.stringify({ path, target, firewalls, label, ...stored } satisfies StoredSource);
}

export async function keepForEver(db: Database, json: string): Promise<void> {
  const source = JSON.parse(json) as StoredSource;
  const hashes = [source, ...Object.values(source.files)].flatMap((file) => ('sha256' in file ? file.sha256 : []));
  for (const batch of batches(hashes))
    await db
      .updateTable('blobs')
      .set({ keep_until: null })
      .where('sha256', 'in', batch)
      .where('keep_until', 'is not', null)
      .execute();
}

export async function readBlob(db: Database, hash: string): Promise<Buffer> {
  return (await db.selectFrom('blobs').select('content').where('sha256', '=', hash).executeTakeFirstOrThrow()).content;
}

export async function loadSource(db: Database, { sha256, files, names, ...rest }: StoredSource): Promise<Source> {
  const loaded: [string, Uint8Array | { error: string }][] = [];
  for (const [name, file] of Object.entries(files))
    loaded.push([name, 'sha256' in file ? await readBlob(db, file.sha256) : file]);
  return { ...rest, content: await readBlob(db, sha256), externals: { files: Object.fromEntries(loaded), names } };
}
