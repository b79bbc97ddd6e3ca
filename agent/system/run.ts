import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, readSync } from 'node:fs';
import { messageOf } from './errors.js';
import { namelessFile } from './nameless-file.js';

const TOOL_SECONDS = 600;
const SCRIPT_SECONDS = 120;
const KEPT_ERROR_TEXT = 600;

export interface RunOptions {
  readonly input?: string | Buffer;
  /** Not one of our tools: it may leave children behind, which must hold neither our lock nor us. */
  readonly foreign?: boolean;
  /** An open file that takes its output. */
  readonly outputTo?: number;
}

export class ToolError extends Error {}

let sharedLock: number | undefined;

/** Tools hold this lock too, so a successor of a killed agent waits until they have finished with the kernel. */
export function shareLockWithTools(descriptor: number | undefined): void {
  sharedLock = descriptor;
}

export function toolEnvironment(): NodeJS.ProcessEnv {
  const PATH = [process.env.PATH, '/usr/sbin', '/usr/bin', '/sbin', '/bin'].filter(Boolean).join(':');
  return { ...process.env, PATH, TZ: 'UTC', LC_ALL: 'C' };
}

/** Huge pages spare a short run of nft most of its page faults. Other C libraries, and glibc before 2.35, ignore this. */
const FEWER_PAGE_FAULTS = { GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304' };
let ourTools: { readonly path?: string; readonly environment: NodeJS.ProcessEnv } | undefined;

/** Copying `process.env` is a good part of what it costs to start a tool. */
function environmentFor({ foreign }: RunOptions): NodeJS.ProcessEnv {
  if (foreign) return toolEnvironment();
  const path = process.env.PATH;
  if (!ourTools || ourTools.path !== path)
    ourTools = { path, environment: { ...FEWER_PAGE_FAULTS, ...toolEnvironment() } };
  return ourTools.environment;
}

/** Runs a program, with no shell, and returns its output. Throws {@link ToolError} unless it succeeds. */
export async function run([tool = '', ...args]: readonly string[], options: RunOptions = {}): Promise<string> {
  // Input never goes through a pipe: if we were killed halfway, the tool would commit the half that it had read.
  const input = options.input === undefined ? undefined : namelessFile(options.input);
  const child = spawn(tool, args, {
    env: environmentFor(options),
    stdio: [
      input ?? 'ignore',
      options.outputTo ?? 'pipe',
      'pipe',
      (options.foreign ? undefined : sharedLock) ?? 'ignore',
    ],
  });
  if (input !== undefined) closeSync(input);
  const [output, errors]: [Buffer[], Buffer[]] = [[], []];
  child.stdout?.on('data', (chunk: Buffer) => options.foreign || output.push(chunk));
  child.stderr?.on('data', (chunk: Buffer) => errors.length > 16 || errors.push(chunk));
  const seconds = options.foreign ? SCRIPT_SECONDS : TOOL_SECONDS;
  const timer = setTimeout(() => child.kill('SIGKILL'), seconds * 1000);
  if (options.foreign) {
    child.once('exit', () => setTimeout(() => [child.stdout, child.stderr].map((pipe) => pipe?.destroy()), 100));
  }
  try {
    await once(child, 'close');
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new ToolError(missing ? `${tool} is not installed` : `cannot start ${tool}: ${messageOf(error)}`);
  } finally {
    clearTimeout(timer);
  }
  if (child.exitCode === 0) return Buffer.concat(output).toString();
  if (child.killed) throw new ToolError(`${tool} took more than ${seconds} s`);
  const said = Buffer.concat(errors)
    .toString()
    .replace(/^[\s^~]+$/gm, '')
    .replace(/\s+/g, ' ')
    .trim();
  const hint = /not permitted|permission denied/i.test(said) && process.getuid?.() !== 0 ? ' (run this as root)' : '';
  const cause = said.slice(0, KEPT_ERROR_TEXT) || `ended with ${child.signalCode ?? `status ${child.exitCode}`}`;
  throw new ToolError(`${tool}: ${cause}${hint}`);
}

/**
 * As `run`, for a tool that only reads, and prints a word at a time: through a pipe, each word would wake us. Its output
 * goes into room that is taken beforehand, since the tool would not tell of a full disk. Output that does not fit is
 * asked for again.
 */
export async function runListing(command: readonly string[], roomBytes: number): Promise<string> {
  const room = Buffer.alloc(roomBytes);
  let outputTo: number;
  try {
    outputTo = namelessFile(room);
  } catch {
    return run(command);
  }
  try {
    await run(command, { outputTo });
    const end = room.subarray(0, readSync(outputTo, room, 0, roomBytes, 0)).indexOf(0);
    if (end >= 0) return room.toString('utf8', 0, end);
  } finally {
    closeSync(outputTo);
  }
  return run(command);
}

export async function runJson<T>(command: readonly string[]): Promise<T[]> {
  return JSON.parse((await run(command)) || '[]') as T[];
}
