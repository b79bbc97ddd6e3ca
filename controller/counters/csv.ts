import type { AccountingView } from '../api.js';

const COLUMNS = [
  'from',
  'to',
  'firewall',
  'rule_id',
  'rule_set',
  'position',
  'action',
  'accounting_name',
  'comment',
  'packets',
  'bytes',
];

type Cell = string | number | null;

/** RFC 4180. Text that a spreadsheet would take for a formula gets an apostrophe in front. */
export function csvOf(lines: readonly (readonly Cell[])[]): string {
  const cell = (value: Cell): string => {
    const text = String(value ?? '').replace(/^(?=[\t\r]|\s*[=+\-@＝＋－＠])/, "'");
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return lines.map((line) => `${line.map(cell).join()}\r\n`).join('');
}

export function accountingCsv({ from, to, rows }: AccountingView): string {
  const lines = rows.map((it) => [
    from,
    to,
    it.firewall,
    it.ruleId,
    it.ruleSet,
    it.position,
    it.action,
    it.accountingName,
    it.label,
    it.packets,
    it.bytes,
  ]);
  return csvOf([COLUMNS, ...lines]);
}
