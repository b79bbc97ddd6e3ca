// Every file in the state directory is one line of JSON, with its format's version and a checksum, and then any
// binary part. It is replaced in one step, so a crash or a full disk leaves the old one.
import { closeSync, fsync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { digest } from '../system/digest.js';
import { codeOf, messageOf } from '../system/errors.js';

const FORMAT = 1;

export class NewerFormatError extends Error {}

export type Stored<T> =
  | { readonly status: 'ok'; readonly data: T; readonly blob: Buffer }
  | { readonly status: 'missing' | 'corrupt'; readonly data?: undefined };

export async function writeRecord(path: string, data: unknown, ...blobs: NodeJS.ArrayBufferView[]): Promise<void> {
  const json = JSON.stringify(data);
  const header = `{"format":${FORMAT},"checksum":"${digest(json, ...blobs)}","data":${json}}\n`;
  const draft = `${path}.new`;
  try {
    await durably(create(draft), [header, ...blobs]);
    renameSync(draft, path);
    await durably(openSync(dirname(path), 'r'), []);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw new UnwritableError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

function create(path: string): number {
  try {
    return openSync(path, 'w', 0o600);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    mkdirSync(dirname(path), { mode: 0o700 });
    return openSync(path, 'w', 0o600);
  }
}

/** Writes and closes. Only the wait for the disk is worth another thread: the other calls cost less than the handover. */
async function durably(descriptor: number, parts: readonly (string | NodeJS.ArrayBufferView)[]): Promise<void> {
  try {
    for (const part of parts) writeFileSync(descriptor, part);
    await promisify(fsync)(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export class UnwritableError extends Error {}

export async function readRecord<T>(path: string): Promise<Stored<T>> {
  let header: { format?: unknown; checksum?: unknown; data: T };
  let blob: Buffer;
  try {
    const bytes = await readFile(path);
    const end = bytes.indexOf('\n');
    header = { ...(JSON.parse(bytes.toString('utf8', 0, end)) as typeof header) };
    blob = bytes.subarray(end + 1);
  } catch (error) {
    if (codeOf(error) === 'EACCES') throw new Error(`cannot read ${path}: run this as root`, { cause: error });
    return { status: codeOf(error) === 'ENOENT' ? 'missing' : 'corrupt' };
  }
  if (typeof header.format === 'number' && header.format > FORMAT) {
    throw new NewerFormatError(
      `${path} has format ${header.format} and this agent reads format ${FORMAT}: upgrade the agent`,
    );
  }
  const intact = header.data !== undefined && header.checksum === digest(JSON.stringify(header.data), blob);
  return intact ? { status: 'ok', data: header.data, blob } : { status: 'corrupt' };
}
