import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from './errors.js';

/** Opens a file that has this content and no name. Folders in memory come first, so that a full disk stops no repair. */
export function namelessFile(content: string | Buffer): number {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  let failure: unknown;
  for (const folder of ['/dev/shm', '/run', tmpdir()]) {
    let descriptor: number | undefined;
    try {
      const path = join(folder, `glacis-${randomUUID()}`);
      descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
      for (let at = 0; at < bytes.length;) at += writeSync(descriptor, bytes, at, bytes.length - at, at);
      return descriptor;
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      failure = error;
    }
  }
  throw new Error(`cannot write a temporary file: ${messageOf(failure)}`);
}
