import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from './errors.js';

const TOOL_SECONDS = 600;
const SCRIPT_SECONDS = 120;
const KEPT_ERROR_TEXT = 600;

export interface RunOptions {
  readonly input?: string | Buffer;
  /** Not one of our tools: it may leave children behind, which must hold neither our lock nor us. */
  readonly foreign?: boolean;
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

/** Runs a program, with no shell, and returns its output. Throws {@link ToolError} unless it succeeds. */
export async function run([tool = '', ...args]: readonly string[], options: RunOptions = {}): Promise<string> {
  const input = options.input === undefined ? undefined : namelessFile(options.input);
  const child = spawn(tool, args, {
    env: toolEnvironment(),
    stdio: [input ?? 'ignore', 'pipe', 'pipe', (options.foreign ? undefined : sharedLock) ?? 'ignore'],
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
 * Input never goes through a pipe: if we were killed halfway, the tool would commit the half that it had read. Folders
 * in memory come first, so that a full disk does not stop a repair.
 */
function namelessFile(content: string | Buffer): number {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  let failure: unknown;
  for (const folder of ['/dev/shm', '/run', tmpdir()]) {
    let descriptor: number | undefined;
    try {
      const path = join(folder, `glacis-${randomUUID()}`);
      descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
      for (let at = 0; at < bytes.length;) at += writeSync(descriptor, bytes, at, bytes.length - at, at);
      return descriptor;
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      failure = error;
    }
  }
  throw new ToolError(`cannot write a temporary file: ${messageOf(failure)}`);
}

export async function runJson<T>(command: readonly string[]): Promise<T[]> {
  return JSON.parse((await run(command)) || '[]') as T[];
}
