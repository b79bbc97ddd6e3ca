// A real controller under the caps, and the means to measure one step of a trial.
import { spawn, type ChildProcess } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { openSync, readFileSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor } from '../../cli/demo/service.js';
import { openStorage } from '../../controller/storage/open.js';
import type { Work } from '../../controller/storage/storage.js';
import { cpuSecondsOf, withPeak } from './measure.js';

export const MIB = 2 ** 20;
export const CAPPED_NODE = ['prlimit', '--cpu=120', '--core=0', process.execPath, '--max-old-space-size=2048'];
export const GLACIS = resolve('dist/glacis.js');

export const list = <T>(count: number, item: (n: number) => T) => Array.from({ length: count }, (_, n) => item(n));
export const ip = (n: number) => `${11 + (n >>> 24)}.${(n >>> 16) & 255}.${(n >>> 8) & 255}.${n & 255}`;

/** Letters of three bytes each, in an order that a database cannot compress. */
export const nameOf = (length: number, seed = 0) =>
  list(length, (n) =>
    String.fromCharCode(0x4e00 + (hash('sha256', `${seed} ${n}`, 'buffer').readUInt16BE() % 20_000)),
  ).join('');

/** Each gets a controller of its own. */
export interface Trial {
  readonly name: string;
  readonly flags?: string[];
  readonly fillsDatabase?: boolean;
  readonly run: (site: Site) => Promise<void>;
}

export function printResult(isMet: boolean, name: string, cost: string, said: string) {
  console.log(`${isMet ? 'ok  ' : 'FAIL'} ${name.padEnd(62)} ${cost.padEnd(17)} ${said.slice(0, isMet ? 110 : 600)}`);
}

export class Site {
  isMet = true;
  token = '';
  /** The process whose cost a step shows. */
  measured!: ChildProcess;
  readonly cleanUps: (() => unknown)[] = [];
  private controller!: ChildProcess;
  private readonly connections = new Agent({ keepAlive: true });

  constructor(
    readonly dir: string,
    private readonly name: string,
    /** A PostgreSQL URL. */
    readonly database?: string,
  ) {}

  get log() {
    return readFileSync(join(this.dir, 'log'), 'utf8');
  }

  async start(flags: string[] = []) {
    const [tool, ...args] = [...CAPPED_NODE, GLACIS, 'controller', '--data-dir', join(this.dir, 'data')];
    const log = openSync(join(this.dir, 'log'), 'w');
    this.measured = this.controller = spawn(tool, [...args, '--agent-listen', '127.0.0.1:7443', ...flags], {
      stdio: ['ignore', log, log],
      env: { ...process.env, GLACIS_DATABASE_URL: this.database },
    });
    const exited = once(this.controller, 'exit');
    this.cleanUps.push(() => (this.connections.destroy(), this.controller.kill('SIGKILL'), exited));
    await waitFor('the controller', () => this.log.includes('controller ready'));
    this.token = readFileSync(join(this.dir, 'data/admin.token'), 'utf8').trim();
  }

  /** `work` asserts the outcome, and may return what was said. The controller must then still answer. */
  async step(name: string, work: () => Promise<unknown>) {
    const { measured } = this;
    writeFileSync(`/proc/${measured.pid}/clear_refs`, '5');
    const before = cpuSecondsOf(measured.pid);
    try {
      const [said, peakMb] = await withPeak(measured.pid, work);
      const cost = `${(cpuSecondsOf(measured.pid) - before).toFixed(1)} s, ${Math.round(peakMb)} MB`;
      await waitFor('an answer', async () => (await this.call('/me')).status === 200);
      printResult(true, `${this.name}: ${name}`, cost, typeof said === 'string' ? said : '');
    } catch (error) {
      this.isMet = false;
      // A process that dies closes its connections before its end is reported.
      await sleep(2000);
      const lastWords = /^FATAL.*/m.exec(this.log)?.[0];
      printResult(false, `${this.name}: ${name}`, measured.signalCode ?? '', lastWords ?? error.message);
    }
  }

  /** The controller's own database, for what would take days to come about. */
  async inDatabase(work: Work<unknown>) {
    const storage = await openStorage({ dataDir: join(this.dir, 'data'), database: this.database });
    await storage.exclusively(work).finally(() => storage.close());
  }

  open(path: string, body?: unknown, token = this.token) {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const options = { method: body === undefined ? 'GET' : 'POST', headers, agent: this.connections };
    return new Promise((resolve, reject) =>
      request(`http://127.0.0.1:7480/api/v1${path}`, options, resolve)
        .on('error', reject)
        .end(typeof body === 'string' ? body : JSON.stringify(body)),
    );
  }

  async call(path: string, body?: unknown, token?: string) {
    const response = await this.open(path, body, token);
    return { status: response.statusCode, body: JSON.parse((await text(response)) || '{}') };
  }

  async ok(path: string, body?: unknown) {
    const answer = await this.call(path, body);
    if (answer.status >= 300) throw new Error(`${path}: ${answer.status} ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  async refused(status: number, why: RegExp, path: string, body?: unknown, token?: string) {
    const answer = await this.call(path, body, token);
    const said = answer.body.error?.message ?? '';
    if (answer.status !== status || !why.test(said)) throw new Error(`it answered ${answer.status} ${said}`);
    return `${status} ${said}`;
  }

  async push(policy: string, files = {}, strategy = {}) {
    const { id } = await this.ok('/plans', planOf(policy, files));
    return this.ok('/rollouts', { plan: id, strategy });
  }

  async close() {
    for (const cleanUp of this.cleanUps.reverse()) await cleanUp();
  }
}

export function planOf(policy: string, files: Record<string, string> = {}, quick = true) {
  const base64 = (content: string) => Buffer.from(content).toString('base64');
  const externals = { files: Object.fromEntries(Object.entries(files).map(([name, it]) => [name, base64(it)])) };
  return { path: 'policy.yaml', content: base64(policy), externals, quick };
}

/** The firewall `a`, which blocks the table `bad` and lets its agent out. */
export const policyOf = (table = '{ table: bad }', rules: string[] = [], more = '') => `glacis: 1
addresses:
  bad: ${table}
${more}
firewalls:
  a:
    rules:
${['{ name: blocked, deny: any, from: bad }', ...rules, '{ accept: any, from: firewall }', '{ accept: any, from: 127.0.0.0/8 }'].map((rule) => `      - ${rule}`).join('\n')}
`;

/** That policy, with more keys of its firewall. */
export const having = (policy: string, ...keys: string[]) =>
  policy.replace('    rules:', [...keys, 'rules:'].map((key) => `    ${key}`).join('\n'));

/** `work` must end after so many seconds: not sooner, and at most `slack` later. */
export async function lasting(seconds: number, work: () => Promise<unknown>, slack = 15) {
  const began = performance.now();
  const said = await work();
  const took = (performance.now() - began) / 1000;
  if (took < seconds - 0.5 || took > seconds + slack) throw new Error(`it took ${took} s: ${said}`);
  return `after ${Math.round(took)} s: ${said}`;
}

/** Of a bucket that holds `burst` and gains `perSecond`. Asks until it is refused. */
export async function emptyBucket(burst: number, perSecond: number, isAllowed: () => Promise<boolean>) {
  const began = performance.now();
  let count = 0;
  const most = () => burst + 1 + (perSecond * (performance.now() - began)) / 1000;
  while (await isAllowed()) if (++count > most()) throw new Error(`${count} were allowed`);
  if (count < burst) throw new Error(`only ${count} were allowed`);
  await waitFor('the bucket to fill', isAllowed);
  return `${count} were allowed, and more after a wait`;
}
