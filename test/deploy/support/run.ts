import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** Its exit status and output, whatever they are. */
export function attempt(command: string, args: string[], options = {}) {
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((done) =>
    execFile(command, args, { maxBuffer: 2 ** 26, ...options }, (error, stdout, stderr) =>
      done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ).stdin?.end(),
  );
}

/** Its standard output, if it succeeds. */
export async function run(command: string, args: string[], options = {}) {
  const { status, stdout, stderr } = await attempt(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** Something that `scripts/test-downloads.mjs` has fetched. */
export function downloaded(name: string) {
  const path = resolve('.cache', name);
  if (!existsSync(`${path}.stamp`))
    throw new Error(`${path} is missing: run \`node scripts/setup.mjs --full\` as root`);
  return path;
}
