import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import type { Selection } from '../../compiler/address-list/index.js';
import { formatDiagnostic, type Severity } from '../../compiler/diagnostic.js';
import { whileWaiting } from '../progress.js';

const LINES_PER_WRITE = 10_000;

export function addTableCommand(program: Command): void {
  program
    .command('table')
    .description('show an address table as an agent would load it')
    .argument('<file>', 'a path, an HTTP(S) URL, or - for standard input')
    .option('--select <fields>', 'the column (name or number) or JSON path that holds the addresses')
    .option('--filter <conditions>', 'which rows or objects count, such as "service=EC2,region!=us-east-1"')
    .action(showTable);
}

async function showTable(source: string, selection: Selection): Promise<void> {
  const { cidrsOf, readTable, TableError } = await import('../../compiler/address-list/index.js');
  const report = (severity: Severity, line: number, message: string): void =>
    console.error(formatDiagnostic({ file: source, line, severity, message }));
  try {
    const table = readTable(await bytesOf(source), selection);
    if (table.blank) throw new TableError('it is blank; a table that is meant to be empty needs a comment line');
    for (const { line, text } of table.badLines) report('warning', line, `skipped, not an address: ${text}`);
    const unlisted = table.badLineCount - table.badLines.length;
    if (unlisted > 0) report('warning', table.badLines.at(-1)?.line ?? 1, `skipped ${unlisted} more bad lines`);
    if (table.badLineCount > 0) process.exitCode = 1;
    await print(cidrsOf(table.addresses));
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    report('error', error.line, `table refused: ${error.message}`);
    process.exitCode = 2;
  }
}

async function bytesOf(source: string): Promise<Uint8Array> {
  if (/^https?:\/\//i.test(source)) {
    const { download } = await import('../../agent/slots/download.js');
    return (await whileWaiting('Downloading', download(source, { reach: () => true })))!.bytes;
  }
  const { MAX_TABLE_BYTES } = await import('../../compiler/address-list/index.js');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (source === '-' ? process.stdin : createReadStream(source)) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    // That is enough for the reader to refuse it.
    if ((size += chunk.length) > MAX_TABLE_BYTES) break;
  }
  return Buffer.concat(chunks);
}

async function print(lines: Iterable<string>): Promise<void> {
  let batch: string[] = [];
  for (const line of lines) {
    if (batch.push(`${line}\n`) < LINES_PER_WRITE) continue;
    const failure = await new Promise((done) => process.stdout.write(batch.join(''), done));
    if (failure) return;
    batch = [];
  }
  process.stdout.write(batch.join(''));
}
