import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { waitFor } from '../../../cli/demo/service.js';

const run = promisify(execFile);
const INSTALLED = '/usr/lib/postgresql';
const NOBODY = 65_534;

/** A PostgreSQL server of our own. It listens on a Unix socket alone, which every network namespace can reach. */
export class Postgres {
  private server?: ChildProcess;
  private databases = 0;

  private constructor(
    private readonly dir: string,
    private readonly options: string[],
  ) {}

  /** `durable` keeps fsync on, as in real use. */
  static async start(durable = false) {
    const postgres = new Postgres(mkdtempSync(join(tmpdir(), 'glacis-pg-')), durable ? [] : ['-c', 'fsync=off']);
    if (isRealRoot()) chownSync(postgres.dir, NOBODY, NOBODY);
    // A collation that does not sort byte by byte, as most servers have.
    const locale = ['--encoding=UTF8', '--locale=C.UTF-8', '--locale-provider=icu', '--icu-locale=en'];
    const [command, ...args] = unprivileged(
      'initdb',
      '-D',
      join(postgres.dir, 'data'),
      '-U',
      'glacis',
      '-A',
      'trust',
      '--no-sync',
      ...locale,
    );
    await run(command, args, { cwd: '/' });
    await postgres.resume();
    return postgres;
  }

  url(name = 'postgres') {
    return `postgres://glacis@/${name}?host=${this.dir}`;
  }

  async newDatabase() {
    const name = `test${++this.databases}`;
    await this.query(`create database ${name}`);
    return this.url(name);
  }

  async resume() {
    const [command, ...args] = unprivileged(
      'postgres',
      '-D',
      join(this.dir, 'data'),
      '-k',
      this.dir,
      '-h',
      '',
      ...this.options,
    );
    this.server = spawn(command, args, { cwd: '/', stdio: 'ignore' });
    await waitFor('PostgreSQL to start', () =>
      this.query('select 1').then(
        () => true,
        () => false,
      ),
    );
  }

  /** With no checkpoint and no goodbye, so that the next start recovers from the log. */
  async crash() {
    const server = this.server;
    this.server = undefined;
    if (server?.kill('SIGQUIT')) await once(server, 'exit');
  }

  async remove() {
    await this.crash();
    rmSync(this.dir, { recursive: true, force: true });
  }

  private async query(text: string) {
    const client = new pg.Client(this.url()).on('error', () => undefined);
    await client.connect();
    await client.query(text).finally(() => client.end());
  }
}

function isRealRoot() {
  return process.getuid?.() === 0 && /\b4294967295\b/.test(readFileSync('/proc/self/uid_map', 'utf8'));
}

/** PostgreSQL refuses to run as root, even as the root of a user namespace. */
function unprivileged(program: string, ...args: string[]) {
  const [version] = existsSync(INSTALLED) ? readdirSync(INSTALLED).sort((a, b) => Number(b) - Number(a)) : [];
  const command = [
    'setpriv',
    '--pdeathsig',
    'QUIT',
    version ? join(INSTALLED, version, 'bin', program) : program,
    ...args,
  ];
  if (isRealRoot()) return ['setpriv', `--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups', ...command];
  return process.getuid?.() === 0 ? ['unshare', `--map-user=${NOBODY}`, ...command] : command;
}

let shared: Promise<Postgres> | undefined;
const databases = new Map<string, Promise<string>>();

/** Makes `testController` use PostgreSQL for the rest of this test file. Returns how to clean up. */
export function usePostgres() {
  shared = Postgres.start();
  return async () => (await shared!).remove();
}

/** The same for the same data directory, so that a controller can be started again. */
export function databaseFor(dataDir: string) {
  if (shared && !databases.has(dataDir))
    databases.set(
      dataDir,
      shared.then((postgres) => postgres.newDatabase()),
    );
  return databases.get(dataDir);
}
