// Works out, from a text table's first lines, how its lines divide into fields and which of those hold addresses.
import { addressList, boundsOf, maskLength, readEntry } from './entry.js';
import { cidrsOf } from './prefixes.js';
import { TableError } from './reading.js';
import { nameRangeEnds, namesMask } from './selection.js';

export const LONGEST_LINE = 1024 * 1024;

export interface SampleLine {
  /** With the blanks around it. */
  readonly text: string;
  readonly number: number;
}

type Row = readonly string[];

export interface Layout {
  readonly split: (line: string) => string[];
  /** Empty if the table has no header. */
  readonly header: Row;
  /** Lines up to this one are the title and the header. */
  readonly headerLine: number;
  readonly rows: readonly Row[];
}

export const isEntry = (field: string | undefined): boolean => field !== undefined && readEntry(field) !== undefined;

/** Fields divided by blanks or commas, up to a comment. `first - last` stays one field. */
export function splitLoosely(line: string): string[] {
  const comment = line.search(/[#;]|\s\/\//);
  return (comment < 0 ? line : line.slice(0, comment))
    .replace(/(?<=[\da-f:])\s{0,8}([-\u2013/])\s{0,8}(?=\d|[\da-f]{0,4}:)/gi, '$1')
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((field) => field.replace(/^(["'])(.*)\1$/, '$2'));
}

function splitAt(delimiter: string): (line: string) => string[] {
  const field = new RegExp(` *"((?:[^"]|"")*)" *(?=[${delimiter}]|$)|[^${delimiter}]*`, 'y');
  return (padded) => {
    const line = padded.trim();
    // An entry with a note is one field, whatever the note holds.
    const noted = /^([^\s#]+)(?:\s*#| +;)/.exec(line)?.[1];
    if (noted && isEntry(noted)) return [noted];
    const fields: string[] = [];
    for (let at = 0; at <= line.length; at = field.lastIndex + 1) {
      field.lastIndex = at;
      const [bare, quoted] = field.exec(line)!;
      fields.push((quoted?.replaceAll('""', '"') ?? bare).trim());
    }
    return fields;
  };
}

/** Tabs before a row are empty cells, unless every row has them, or the row is as wide as the table without them. */
function splitAtTabs(sample: readonly SampleLine[]): (line: string) => string[] {
  const split = splitAt('\t');
  const tabsIn = (text: string): number => text.split('\t').length - 1;
  const tabsBefore = (line: string): number => tabsIn(line.slice(0, line.length - line.trimStart().length));
  const lines = sample.map(({ text }) => text).filter((text) => text.includes('\t'));
  const indent = Math.min(...lines.map(tabsBefore));
  const width = 1 + Math.max(...lines.map((line) => tabsIn(line.trimStart())));
  return (line) => {
    const row = split(line);
    const empty = Math.min(tabsBefore(line) - indent, width - row.length);
    return empty > 0 ? [...Array<string>(empty).fill(''), ...row] : row;
  };
}

/** The way of splitting that finds addresses in the most lines; of equals, a true delimiter. */
export function detectLayout(sample: readonly SampleLine[]): Layout {
  const score = (split: Layout['split'], fewest: number): number =>
    sample.map(({ text }) => split(text)).filter((row) => row.length >= fewest && row.some(isEntry)).length;
  const candidates = [splitAtTabs(sample), ...[',', ';', '|'].map(splitAt)].map((split) => ({
    split,
    score: score(split, 2),
  }));
  candidates.push({ split: splitLoosely, score: score(splitLoosely, 1) });
  const { split } = candidates.reduce((best, next) => (next.score > best.score ? next : best));

  const rows = sample.map(({ text }) => split(text));
  const firstData = rows.findIndex((row) => row.some(isEntry));
  const header = rows[firstData - 1] ?? [];
  const isHeader = header.some((name) => /\p{L}/u.test(name)) && !header.some((name) => /^\d+\.\d+|::/.test(name));
  const dataRows = rows.filter((row) => row.some(isEntry));
  if (!isHeader) return { split, header: [], headerLine: 0, rows: dataRows };
  return { split, header, headerLine: sample[firstData - 1]!.number, rows: dataRows };
}

/**
 * Among semicolons, a row with an empty first cell starts as a comment does. A row that was commented out is one cell wider,
 * which tells them apart if all rows are as wide. In a plain list that starts with addresses, nothing does.
 */
export function rowsAmongComments({ split, header, rows }: Layout): ((line: string) => boolean) | undefined {
  const width = rows[0]?.length ?? 0;
  const holdsAddresses = Array.from({ length: width }, (_, column) => rows.some((row) => isEntry(row[column])));
  if (rows.some((row) => row.length !== width) || (header.length === 0 && holdsAddresses[0])) return undefined;
  return (line) => {
    const row = line.length > LONGEST_LINE ? [] : split(line);
    return row.length === width && row[0] === '' && row.some((cell, at) => holdsAddresses[at] && isEntry(cell));
  };
}

/** Chooses how a row gives its entries. It refuses to guess where a wrong guess would add addresses. */
export function detectEntries({ split, header, rows }: Layout): (row: Row) => Row {
  const width = Math.max(0, ...rows.map((row) => row.length));
  const counts = Array.from({ length: width }, (_, column) => rows.filter((row) => isEntry(row[column])).length);
  const most = Math.max(0, ...counts);
  const columns = counts.flatMap((count, column) => (count * 2 > most ? [column] : []));
  const name = (column: number): string => header[column] ?? '';
  if (columns.length === 2 && nameRangeEnds(name(columns[1]!), name(columns[0]!))) columns.reverse();
  const [first = 0, second] = columns;

  if (split === splitLoosely && first > 0 && rows.length < 3 && header.length !== width) {
    throw new TableError('it reads like a message, not a list of addresses');
  }
  if (second !== undefined && columns.length === 2) {
    const pairs = rows.filter((row) => isEntry(row[first]) && isEntry(row[second]));
    const holdsMasks = (column: number): boolean =>
      namesMask(name(column)) && pairs.every((row) => maskLength(row[column]!) > 0);
    if (holdsMasks(second) || pairs.every((row) => isMasked(row[first]!, row[second]!))) return withMask(first, second);
    if (holdsMasks(first)) return withMask(second, first);
    const ranges = pairs.map((row) => `${row[first]}-${row[second]}`);
    if (nameRangeEnds(name(first), name(second)) || (header.length === 0 && width > 2 && lookLikeRanges(ranges))) {
      return (row) => [row[second] ? `${row[first]}-${row[second]}` : (row[first] ?? '')];
    }
  }
  if (header.length === 0 && first === 0 && rows.every((row) => row.filter(Boolean).every(isEntry))) return listed;
  if (second !== undefined) {
    throw new TableError(`columns ${columns.map((column) => column + 1).join(' and ')} hold addresses: select one`);
  }
  const maskColumn = header.findIndex((text, column) => column !== first && namesMask(text));
  if (maskColumn >= 0) return withMask(first, maskColumn);
  return first === 0 && header.length === 0 ? listed : (row) => [row[first] ?? ''];
}

/** `192.0.0.0` and `224.0.0.0` are addresses too. As masks they take in so much that the network must be exact. */
function isMasked(address: string, mask: string): boolean {
  const length = maskLength(mask);
  if (length <= 0 || length >= 8) return length > 0;
  return isEntry(`${address}/${length}`) && boundsOf(`${address}/${length}`).first === boundsOf(address).first;
}

function withMask(address: number, mask: number): (row: Row) => Row {
  return (row) => {
    const [text = '', length] = [row[address], row[mask]?.replace(/^\//, '')];
    return [length && !text.includes('/') ? `${text}/${length}` : text];
  };
}

/** A line of a plain list: several entries, an address and its netmask, or one entry and a note. */
function listed(row: Row): Row {
  if (row.length === 2 && isMasked(row[0]!, row[1]!)) return withMask(0, 1)(row);
  const filled = row.filter(Boolean);
  return filled.every(isEntry) ? filled : row.slice(0, 1);
}

/** Pairs of unrelated addresses are neither whole networks nor a sorted list of disjoint ranges. */
function lookLikeRanges(ranges: readonly string[]): boolean {
  if (!ranges.every(isEntry)) return false;
  if (ranges.every((range) => [...cidrsOf(addressList([range]))].length === 1)) return true;
  const ends = ranges.flatMap((range) => range.split('-'));
  return (
    ranges.length >= 5 &&
    ends.slice(1).every((end, at) => at % 2 === 0 || (end !== ends[at] && isEntry(`${ends[at]}-${end}`)))
  );
}
