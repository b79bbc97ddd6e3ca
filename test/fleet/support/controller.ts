import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import type { Settings } from '../../../controller/settings.js';
import { startController } from '../../../controller/start.js';
import { openSqlite } from '../../../controller/storage/sqlite.js';
import { COMPANY } from './policies.js';

export function scratch() {
  const dir = mkdtempSync(join(tmpdir(), 'glacis-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

export type TestController = Awaited<ReturnType<typeof testController>>;

/** A real controller in this process, on free loopback ports, that stops with the test. */
export async function testController(settings: Partial<Settings> = {}) {
  const dataDir = settings.dataDir ?? join(scratch(), 'data');
  const logged: string[] = [];
  const running = await startController({
    dataDir,
    listen: { host: '127.0.0.1', port: 0 },
    agentListen: { host: '127.0.0.1', port: 0 },
    advertise: [],
    compileTimeoutMs: 100_000,
    resetAdminToken: false,
    log: pino({ level: 'debug' }, { write: (line) => void logged.push(line) }),
    ...settings,
  });
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= running.close());
  onTestFinished(close);
  const adminToken = readFileSync(join(dataDir, 'admin.token'), 'utf8').trim();

  async function call(method: string, path: string, body?: unknown, token: string | null = adminToken) {
    const response = await fetch(`${running.url}/api/v1${path}`, {
      method,
      headers: {
        ...(token !== null && { authorization: `Bearer ${token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
      },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const json = response.headers.get('content-type')?.includes('json');
    return { status: response.status, body: await (json ? response.json() : response.text()) };
  }
  async function succeed(method: string, path: string, body?: unknown) {
    const answer = await call(method, path, body);
    if (answer.status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(answer)}`);
    return answer.body;
  }
  const pushBody = (policy = COMPANY, more = {}) => ({
    path: 'company.fwb',
    content: Buffer.from(policy).toString('base64'),
    target: 'nftables',
    ...more,
  });

  return {
    ...running,
    dataDir,
    adminToken,
    logged,
    close,
    call,
    pushBody,
    get: (path: string) => succeed('GET', path),
    push: (policy?: string, more?: object) => succeed('POST', '/revisions', pushBody(policy, more)),
    token: async (firewall: string) => (await succeed('POST', '/enrolment-tokens', { firewall })).token as string,
    firewall: (name: string) => succeed('GET', `/firewalls/${encodeURIComponent(name)}`),
    /** A second connection to its database. */
    database() {
      const db = openSqlite(join(dataDir, 'glacis.db'));
      onTestFinished(() => db.destroy());
      return db;
    },
  };
}
