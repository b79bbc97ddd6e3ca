import { styleText } from 'node:util';
import stringWidth from 'string-width';
import { span } from '../../../agent/commands/text.js';
import { printable } from '../../../compiler/diagnostic.js';

export { printJson } from '../../../agent/terminal/json.js';
export { plural } from '../../../compiler/wording.js';

export type Style = 'bold' | 'dim' | 'green' | 'yellow' | 'red' | 'cyan';
export type Cell = string | { readonly text: string; readonly style?: Style; readonly right?: boolean };

/** Text for standard output that a terminal cannot act on, in colour where that is wanted. */
export function styled(style: Style | undefined, text: string): string {
  const { stdout, env } = process;
  const colour = env.FORCE_COLOR ? env.FORCE_COLOR !== '0' : stdout.isTTY && stdout.hasColors();
  return style && colour && text ? styleText(style, printable(text), { validateStream: false }) : printable(text);
}

export function print(...lines: string[]): void {
  printAll(lines);
}

export function printAll(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

/** Prints plain lines that hold text from elsewhere. */
export function say(...lines: string[]): void {
  printAll(lines.map(printable));
}

/** The same on standard error, for remarks that are no part of the result. */
export function tell(...lines: string[]): void {
  for (const line of lines) console.error(printable(line));
}

/** A file or pipe gets the exact bytes; a terminal gets nothing that it would act on. */
export function printFile(file: Buffer): void {
  if (process.stdout.isTTY) printAll(file.toString().trimEnd().split(/\r?\n/).map(printable));
  else process.stdout.write(file);
}

export function right(text: string, style?: Style): Cell {
  return { text, style, right: true };
}

export function heading(...cells: Cell[]): Cell[] {
  return cells.map((cell) => ({ ...(typeof cell === 'string' ? { text: cell } : cell), style: 'dim' }));
}

/** Lines with their columns aligned. */
export function table(rows: readonly (readonly Cell[])[], indent = ''): string[] {
  const widths: number[] = [];
  const measured = rows.map((row) =>
    row.map((cell, column) => {
      const full = typeof cell === 'string' ? { text: cell } : cell;
      const width = stringWidth(printable(full.text));
      widths[column] = Math.max(widths[column] ?? 0, width);
      return { ...full, width };
    }),
  );
  return measured.map((row) => {
    const cells = row.map(({ text, style, right, width }, column) => {
      const padding = ' '.repeat((widths[column] ?? 0) - width);
      return right ? padding + styled(style, text) : styled(style, text) + padding;
    });
    return (indent + cells.join('  ')).trimEnd();
  });
}

export function grouped(count: number | string): string {
  return BigInt(count).toLocaleString('en-US');
}

export function ago(time: string | null, now = Date.now()): string {
  if (time === null) return 'never';
  const ms = now - Date.parse(time);
  return ms < 2000 ? 'just now' : `${span(ms)} ago`;
}

export function utc(time: string): string {
  return `${time.slice(0, 19).replace('T', ' ')} UTC`;
}
