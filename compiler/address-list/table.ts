import { gunzipSync } from 'node:zlib';
import { looksLikeJson, readJson } from './json.js';
import { readLines } from './lines.js';
import { PrefixCursor } from './prefixes.js';
import { FAMILIES, type AddressList } from './ranges.js';
import { eachLine, MAX_TABLE_BYTES, MAX_TABLE_ENTRIES, Reading, TableError, type BadLine } from './reading.js';
import type { Selection } from './selection.js';
import { decodeText } from './text.js';

export interface Table {
  readonly addresses: AddressList;
  /** How many entries were read, before merging. */
  readonly entries: number;
  readonly badLineCount: number;
  /** The first few of them. */
  readonly badLines: readonly BadLine[];
  /** It has no text at all, not even a comment. */
  readonly blank: boolean;
}

/**
 * Reads an address table in any of the shapes that `docs/tables.md` lists, gzipped or not. A line that cannot be read
 * is counted and skipped. Throws {@link TableError} for what is no table at all. An empty table is not an error here.
 */
export function readTable(bytes: Uint8Array, selection: Selection = {}, maxBytes = MAX_TABLE_BYTES): Table {
  const text = decodeText(unpack(bytes, maxBytes));
  if (text.includes('\0')) throw new TableError('it is not a text file');
  const reading = new Reading();
  let firstLine = '';
  eachLine(text, (line, number) => {
    firstLine = line.slice(0, 100);
    if (line.startsWith('<')) throw new TableError('it is a web page or XML, not a list of addresses', number);
    return false;
  });
  (looksLikeJson(firstLine) ? readJson : readLines)(text, selection, reading);

  const { collector, badLineCount, badLines } = reading;
  if (badLineCount > collector.count) {
    const problem = collector.count === 0 ? 'it holds no addresses' : 'most of its lines are not addresses';
    throw new TableError(problem, badLines[0]?.line);
  }
  const addresses = collector.finish();
  if (collector.hasRanges) checkPrefixCount(addresses);
  return { addresses, entries: collector.count, badLineCount, badLines, blank: !/\S/.test(text) };
}

function checkPrefixCount(addresses: AddressList): void {
  let count = 0;
  for (const family of FAMILIES) {
    for (const cursor = new PrefixCursor(addresses[family], family); cursor.next();) {
      if (++count > MAX_TABLE_ENTRIES)
        throw new TableError(`its ranges come to more than ${MAX_TABLE_ENTRIES} prefixes`);
    }
  }
}

function unpack(bytes: Uint8Array, maxBytes: number): Uint8Array {
  const tooLarge = new TableError(`it is larger than ${maxBytes / 2 ** 20} MiB`);
  if (bytes.length > maxBytes) throw tooLarge;
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge : new TableError('its gzip data is cut off or damaged');
  }
}
