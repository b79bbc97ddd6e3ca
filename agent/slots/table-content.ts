import { readTable, TableError, type Selection, type Table } from '../../compiler/address-list/index.js';
import type { Snapshot } from './source.js';

/** A feed of at least this many entries that loses nine tenths at once has more likely broken than shrunk. */
const SIZEABLE_FEED = 100;

export interface Circumstances {
  readonly last: Snapshot | undefined;
  /** Accept a table that has suddenly emptied. */
  readonly force: boolean;
  /** Someone else publishes it. A file's owner can show that it is empty on purpose, by leaving a comment in it. */
  readonly isFeed: boolean;
}

/** Throws where the last good table should stay. */
export function parseTable(bytes: Uint8Array, selection: Selection, { last, force, isFeed }: Circumstances): Snapshot {
  let table: Table;
  try {
    table = readTable(bytes, selection);
  } catch (error) {
    throw error instanceof TableError && error.line > 1 ? new Error(`${error.message} (line ${error.line})`) : error;
  }
  const { addresses, entries, badLineCount, badLines, blank } = table;
  const before = last?.entries ?? 0;
  const accept = 'if that is right, run `glacis-agent reload --force`';
  if (!force && blank && (before > 0 || !last)) {
    throw new Error(`it is blank; ${accept}${isFeed ? '' : ', or leave a comment line in the file'}`);
  }
  if (!force && isFeed && entries * 10 < before && (entries === 0 || before >= SIZEABLE_FEED)) {
    throw new Error(`it has shrunk from ${before} entries to ${entries}; ${accept}`);
  }
  return { addresses, entries, badLineCount, badLines: badLines.map(({ line }) => line) };
}
