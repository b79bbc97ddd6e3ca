// Secrets come from files, the terminal or standard input, and never from arguments, which every user can see.
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '../../../compiler/address-list/index.js';
import { printable } from '../../../compiler/diagnostic.js';
import { faultOfKey, NEEDS_PASSPHRASE } from '../../../controller/ssh/transport/private-keys.js';
import { readLimited } from '../../files.js';

const MAX_FILE_BYTES = 64 * 1024 * 1024;

export interface Key {
  readonly privateKey: string;
  readonly passphrase?: string;
}

export const isInteractive = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

export function readText(path: string): string {
  const bytes = readLimited(path, MAX_FILE_BYTES);
  if ('error' in bytes) throw new Error(`cannot read ${path}: ${bytes.error}`);
  return decodeText(bytes).replace(/\r\n?/g, '\n');
}

export async function ask(question: string, isSecret = false): Promise<string> {
  const output = isSecret ? new Writable({ write: (_, __, done) => done() }) : process.stderr;
  const terminal = createInterface({ input: process.stdin, output, terminal: true });
  terminal.on('SIGINT', () => process.exit(130));
  if (isSecret) process.stderr.write(printable(question));
  try {
    return await terminal.question(isSecret ? '' : printable(question));
  } finally {
    terminal.close();
    if (isSecret) process.stderr.write('\n');
  }
}

let inputLines: string[] | undefined;

/** The first line that is not empty. With `-`, each secret takes the next line of standard input. */
export async function readSecret(path: string | undefined, what: string): Promise<string | undefined> {
  if (path === undefined) return undefined;
  const linesOf = (text: string): string[] => text.split(/[\r\n]+/).filter(Boolean);
  let secret: string | undefined;
  if (path !== '-') [secret] = linesOf(readText(path));
  else if (process.stdin.isTTY) secret = await ask(`Type ${what}: `, true);
  else secret = (inputLines ??= linesOf(decodeText(await buffer(process.stdin)))).shift();
  if (!secret) throw new Error(`${path === '-' ? 'standard input' : path} does not hold ${what}`);
  return secret;
}

export async function readKey(path: string, passphraseFile: string | undefined): Promise<Key> {
  const privateKey = `${readText(path)
    .trim()
    .replace(/[ \t]+$/gm, '')
    .replace(/\n(\n+)(?=-)/g, '\n')}\n`;
  const isLocked = faultOfKey(privateKey) === NEEDS_PASSPHRASE;
  const source = passphraseFile ?? (isInteractive() ? '-' : undefined);
  const passphrase = isLocked ? await readSecret(source, `the passphrase of ${path}`) : undefined;
  const fault = faultOfKey(privateKey, passphrase);
  if (fault)
    throw new Error(`cannot use ${path}: ${fault}${fault === NEEDS_PASSPHRASE ? '; give --passphrase-file' : ''}`);
  return { privateKey, passphrase };
}
