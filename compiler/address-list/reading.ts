import { AddressCollector } from './entry.js';

export const MAX_TABLE_BYTES = 128 * 1024 * 1024;
export const MAX_TABLE_ENTRIES = 5_000_000;
const KEPT_BAD_LINES = 20;
const KEPT_TEXT = 80;

/** The whole table is unusable. The message never quotes the table, so it is safe to send off the host. */
export class TableError extends Error {
  constructor(
    message: string,
    readonly line = 1,
  ) {
    super(message);
  }
}

export interface BadLine {
  readonly line: number;
  /** The start of the line, as it stands: make it printable before showing it. */
  readonly text: string;
}

/** What a format's reader has found so far. */
export class Reading {
  readonly collector = new AddressCollector();
  readonly badLines: BadLine[] = [];
  badLineCount = 0;

  take(entry: string): boolean {
    const isEntry = this.collector.add(entry);
    if (this.collector.count > MAX_TABLE_ENTRIES) {
      throw new TableError(`it has more than ${MAX_TABLE_ENTRIES} entries`);
    }
    return isEntry;
  }

  reject(line: number, text: string): void {
    // The copy keeps a short quotation from holding the whole table's text in memory.
    if (this.badLineCount++ < KEPT_BAD_LINES)
      this.badLines.push({ line, text: [...text.slice(0, KEPT_TEXT)].join('') });
    if (this.badLineCount > MAX_TABLE_ENTRIES) throw new TableError('most of its lines are not addresses', line);
  }
}

/** Calls `visit` with each line that is neither blank nor a comment, trimmed and whole, until it returns false. */
export function eachLine(
  text: string,
  visit: (line: string, number: number, whole: string) => boolean | void,
  isRow?: (seemingComment: string) => boolean,
): void {
  const separator = text.includes('\n') ? '\n' : '\r';
  for (let from = 0, number = 1; from < text.length; number++) {
    const found = text.indexOf(separator, from);
    const to = found < 0 ? text.length : found;
    const whole = text.slice(from, to);
    const line = whole.trim();
    from = to + 1;
    const isComment = line[0] === '#' || (line[0] === ';' && !isRow?.(line)) || line.startsWith('//');
    if (line !== '' && !isComment && visit(line, number, whole) === false) return;
  }
}
