import { randomBytes } from 'node:crypto';
import type { Become } from '../../api.js';
import type { Connection } from './connection.js';

const DEFAULT_LIMIT_MS = 120_000;
const MAX_OUTPUT_BYTES = 16 * 1024 * 1024;
const KEPT_ERROR_TEXT = 1000;
const NOT_FOUND = 127;
const [PROMPT, READY] = ['glacis-password:', 'glacis-ready\n'];

const PREFIX_OF: Record<Become, string> = { none: '', sudo: `sudo -S -p ${PROMPT} `, doas: 'doas -n ' };

export const usualBecome = (user: string): Become => (user === 'root' ? 'none' : 'sudo');

export const NEEDS_ROOT = `[ "$(id -u)" = 0 ] || { echo 'this user is not root: give --become sudo or --become doas' >&2; exit 1; }`;

/** The script ran, and failed. */
export class ScriptError extends Error {}

/** Shell text that gives `command` this text as its input, with a newline at its end. */
export function withInput(command: string, text: string): string {
  const end = `END_${randomBytes(12).toString('hex')}`;
  return `${command} <<'${end}'\n${text}${text === '' || text.endsWith('\n') ? '' : '\n'}${end}`;
}

/** Runs scripts as root. They go to the shell's input, as a password does, so neither is in any process's arguments. */
export class RootShell {
  /** `$SSH_CONNECTION`, once a script has run: the client's address and port, then the server's. */
  ends: string[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly become: Become,
    private readonly password?: string,
  ) {}

  async run(script: string, limitMs?: number): Promise<string> {
    return (await this.bytes(script, limitMs)).toString();
  }

  async bytes(script: string, limitMs = DEFAULT_LIMIT_MS): Promise<Buffer> {
    // The login shell may be csh, so this holds nothing that it reads differently.
    const channel = await this.connection.exec(
      `sh -c 'echo "glacis-ends $SSH_CONNECTION"; exec ${PREFIX_OF[this.become]}sh -c "echo ${READY.trim()}; exec sh"'`,
    );
    const output: Buffer[] = [];
    let [size, greeting, errors, prompts, isReady] = [0, '', '', 0, false];
    let timer: NodeJS.Timeout | undefined;
    const status = await new Promise<unknown>((resolve, reject) => {
      const allow = (ms: number): void => {
        clearTimeout(timer);
        timer = setTimeout(() => reject(new Error(`it did not finish within ${ms / 1000} s`)), ms);
      };
      allow(DEFAULT_LIMIT_MS);
      channel.on('close', resolve).on('data', (chunk: Buffer) => {
        if ((size += chunk.length) > MAX_OUTPUT_BYTES) return reject(new Error('it sends too much'));
        if (isReady) return void output.push(chunk);
        // Whatever the login scripts print comes first.
        greeting = (greeting + chunk.toString()).slice(-KEPT_ERROR_TEXT);
        if (!greeting.endsWith(READY)) return;
        [isReady, errors] = [true, ''];
        allow(limitMs);
        this.ends = /glacis-ends (.*)/.exec(greeting)?.[1]?.split(' ') ?? [];
        // The shell reads the braces whole before it runs any of it, so a script that is cut off does nothing.
        channel.end(`{\n${PREAMBLE}\n${script}\n} </dev/null\n`);
      });
      channel.stderr.on('data', (chunk: Buffer) => {
        errors = (errors + chunk.toString()).slice(-4 * KEPT_ERROR_TEXT);
        if (isReady || !errors.includes(PROMPT)) return;
        errors = '';
        if (this.password === undefined)
          reject(new Error('sudo needs a password: give --become-password-file, with - to type it'));
        else if (prompts++ > 0) reject(new Error('sudo does not accept the password'));
        else channel.write(`${this.password}\n`);
      });
    }).finally(() => {
      clearTimeout(timer);
      channel.close();
    });
    if (status === 0 && isReady) return Buffer.concat(output);
    if (typeof status !== 'number') throw new Error('the connection was lost');
    const said = tidy(errors) || `it ended with status ${status}`;
    if (isReady) throw new ScriptError(said);
    const isMissing = status === NOT_FOUND && this.become !== 'none';
    const why = isMissing ? `the host has no ${this.become}: log in as root, or give another --become` : said;
    throw new Error(`cannot start a shell as root: ${why}`);
  }
}

const PREAMBLE = `set -e
umask 077
PATH=$PATH:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:/usr/pkg/bin LC_ALL=C
export PATH LC_ALL`;

export function tidy(errors: string): string {
  return errors
    .replace(/^[\s^~]+$/gm, '')
    .replace(/\s+/g, ' ')
    .trim()
    .slice(0, KEPT_ERROR_TEXT);
}
