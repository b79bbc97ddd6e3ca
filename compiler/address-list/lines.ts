import {
  detectEntries,
  detectLayout,
  isEntry,
  LONGEST_LINE,
  rowsAmongComments,
  splitLoosely,
  type Layout,
  type SampleLine,
} from './layout.js';
import { eachLine, TableError, type Reading } from './reading.js';
import { conditionsOf, selectedFields, type Selection } from './selection.js';

const SAMPLED_LINES = 200;
const SAMPLED_LENGTH = 4096;

/** `label:first-last`, the PeerGuardian form. The label may hold anything. */
const LABELLED_RANGE = /:\s?((?:\d{1,3}\.){3}\d{1,3} ?- ?(?:\d{1,3}\.){3}\d{1,3})$/;

/** Reads a plain list, labelled ranges, or columns with or without a header. */
export function readLines(text: string, selection: Selection, reading: Reading): void {
  const sample: SampleLine[] = [];
  eachLine(text, (_, number, whole) => sample.push({ text: whole.slice(0, SAMPLED_LENGTH), number }) < SAMPLED_LINES);
  if (sample.length === 0) return;

  const labelled = sample.filter((line) => LABELLED_RANGE.test(line.text.trim())).length * 2 > sample.length;
  const layout = labelled ? LABELLED : detectLayout(sample);
  const selected = selectedFields(selection).map((field) => columnOf(field, layout));
  const conditions = conditionsOf(selection).map(({ field, holds }) => ({ column: columnOf(field, layout), holds }));
  const entriesOf =
    selected.length > 0 ? (row: string[]) => selected.map((at) => row[at] ?? '') : detectEntries(layout);
  const takesBareEntries = selected.length === 0 && conditions.length === 0;

  const readRow = (line: string, number: number, whole: string): void => {
    if (number <= layout.headerLine || (takesBareEntries && reading.take(line))) return;
    if (whole.length > LONGEST_LINE) throw new TableError(`a line is longer than ${LONGEST_LINE} characters`, number);
    const row = layout.split(whole);
    if (row.every((field) => field === '')) return;
    if (!conditions.every(({ column, holds }) => holds([row[column] ?? '']))) return;
    const entries = entriesOf(row).filter(Boolean);
    const rejected = entries.filter((entry) => !reading.take(entry) && !reading.take(withoutNote(entry)));
    if (rejected.length > 0 || entries.length === 0) reading.reject(number, line);
  };
  eachLine(text, readRow, rowsAmongComments(layout));
}

const LABELLED: Layout = {
  split: (padded) => {
    const line = padded.trim();
    const match = LABELLED_RANGE.exec(line);
    return match ? [match[1]!, line.slice(0, match.index)] : splitLoosely(line);
  },
  header: ['range', 'label'],
  headerLine: 0,
  rows: [['0.0.0.0']],
};

function withoutNote(field: string): string {
  const entry = field.split(/[#;]/, 1)[0]!.trim();
  return isEntry(entry) ? entry : '';
}

function columnOf(field: string, { header }: Layout): number {
  const column = header.findIndex((name) => name.toLowerCase() === field);
  if (column >= 0) return column;
  if (/^[1-9]\d*$/.test(field)) return Number(field) - 1;
  throw new TableError(`it has no column "${field}"${header.length === 0 ? ', and no header: give a number' : ''}`);
}
