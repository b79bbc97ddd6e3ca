import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { codeOf } from '../agent/system/errors.js';
import { causeOf } from '../agent/terminal/program.js';
import type { Unavailable } from '../compiler/resolve/externals.js';

const CHUNK_BYTES = 1 << 16;
const RETRY_MS = 10;

/** A file's bytes, or why they cannot be had. `-` is standard input. */
export function readLimited(path: string, limit: number): Uint8Array | Unavailable {
  const isInput = path === '-' || path === '/dev/stdin';
  try {
    const file = isInput ? fstatSync(0) : statSync(path);
    if (file.isCharacterDevice() || file.isBlockDevice())
      return { error: isInput ? 'nothing is piped in' : 'it is a device' };
    if (file.isDirectory()) return { error: 'it is a folder' };
    const descriptor = isInput ? 0 : openSync(path, 'r');
    try {
      const bytes = file.isFile() ? file.size <= limit && readFileSync(descriptor) : readPipe(descriptor, limit);
      return bytes || { error: `it is over ${limit >> 20} MiB` };
    } finally {
      if (!isInput) closeSync(descriptor);
    }
  } catch (error) {
    return { error: causeOf(error) };
  }
}

/** A pipe has no size, and may have no end. */
function readPipe(descriptor: number, limit: number): Buffer | undefined {
  const [chunks, buffer] = [[] as Buffer[], Buffer.allocUnsafe(CHUNK_BYTES)];
  for (let size = 0; size <= limit;) {
    try {
      const count = readSync(descriptor, buffer);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
      size += count;
    } catch (error) {
      // Whoever shares our standard input may have made it non-blocking.
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
  return undefined;
}

export function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // Reading the file will say what is wrong.
    return 0;
  }
}
