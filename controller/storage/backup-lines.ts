// A backup is gzipped JSON lines: a header, one line for each row, and a count. It is the same for both databases.
import { constants } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { createGunzip } from 'node:zlib';

export type Row = Record<string, unknown>;
export type Line = Partial<{
  format: string;
  version: number;
  migration: string;
  table: string;
  row: Row;
  rows: number;
}>;
export type ReadLine = Line & { readonly number: number; readonly bytes: number };

export async function* readLines(path: string): AsyncGenerator<ReadLine> {
  const [file, unzip] = [createReadStream(path), createGunzip()];
  file.on('error', (error) => unzip.destroy(error)).pipe(unzip);
  let number = 0;
  try {
    for await (const line of splitLines(unzip)) {
      number++;
      yield { ...(JSON.parse(line.toString()) as Line), number, bytes: line.length };
    }
  } catch (error) {
    // A parser's message would quote the file, which holds keys.
    const cause = error instanceof SyntaxError ? `line ${number} is not JSON` : (error as Error).message;
    throw new Error(`cannot read ${path} as a backup: ${cause}`, { cause: error });
  } finally {
    file.destroy();
  }
}

/** Not `readline`, which since Node 24 also ends a line at the U+2028 and U+2029 that JSON leaves in its strings. */
async function* splitLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let [parts, size] = [[] as Buffer[], 0];
  for await (let rest of chunks) {
    for (let end = rest.indexOf(10); end >= 0; end = rest.indexOf(10)) {
      const line = Buffer.concat([...parts, rest.subarray(0, end)]);
      [parts, size, rest] = [[], 0, rest.subarray(end + 1)];
      yield line;
    }
    parts.push(rest);
    if ((size += rest.length) > constants.MAX_STRING_LENGTH) throw new Error('a line is longer than any that we write');
  }
  if (size > 0) yield Buffer.concat(parts);
}

export function isRow(row: unknown): row is Row {
  const isValue = (value: unknown): boolean =>
    Array.isArray(value) ? typeof value[0] === 'string' : value === null || ['string', 'number'].includes(typeof value);
  const entries = typeof row === 'object' && row !== null ? Object.entries(row) : [];
  return entries.length > 0 && entries.every(([column, value]) => /^[a-z]\w{0,62}$/.test(column) && isValue(value));
}

export function rowToJson(row: Row): Row {
  return mapValues(row, (value) => (Buffer.isBuffer(value) ? [value.toString('base64')] : value));
}

export function rowFromJson(row: Row): Row {
  return mapValues(row, (value) => (Array.isArray(value) ? Buffer.from(value[0] as string, 'base64') : value));
}

function mapValues(row: Row, map: (value: unknown) => unknown): Row {
  return Object.fromEntries(Object.entries(row).map(([column, value]) => [column, map(value)]));
}
