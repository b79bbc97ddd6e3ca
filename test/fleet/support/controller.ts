import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import type { Settings } from '../../../controller/settings.js';
import { startController } from '../../../controller/start.js';
import { openStorage } from '../../../controller/storage/open.js';
import { scratch } from '../../support/scratch.js';
import { COMPANY } from './policies.js';
import { databaseFor } from './postgres.js';
import { PATIENT } from './scripted-agent.js';
import { TEST_SETTINGS } from './settings.js';

export { scratch };

export type TestController = Awaited<ReturnType<typeof testController>>;

/** A real controller in this process, on free loopback ports, that stops with the test. */
export async function testController(settings: Partial<Settings> = {}, sharedToken?: string) {
  const dataDir = settings.dataDir ?? join(scratch(), 'data');
  const database = 'database' in settings ? settings.database : await databaseFor(dataDir);
  const logged: string[] = [];
  const running = await startController({
    dataDir,
    database,
    ...TEST_SETTINGS,
    log: pino({ level: 'debug' }, { write: (line) => void logged.push(line) }),
    ...settings,
  });
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= running.close());
  onTestFinished(close);
  const adminToken = sharedToken ?? readFileSync(join(dataDir, 'admin.token'), 'utf8').trim();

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
    const answer = { status: response.status, body: await (json ? response.json() : response.text()) };
    if (json && response.ok) await checkAgainstOpenApi(running.url, adminToken, method, path, answer);
    return answer;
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
  const plan = (policy?: string, more?: object) => succeed('POST', '/plans', pushBody(policy, more));
  const start = ({ id }, more = {}) => succeed('POST', '/rollouts', { plan: id, ...more });

  return {
    ...running,
    dataDir,
    databaseUrl: database,
    adminToken,
    logged,
    close,
    call,
    pushBody,
    get: (path: string) => succeed('GET', path),
    post: (path: string, body: object = {}) => succeed('POST', path, body),
    plan,
    start,
    /** Returns the revision. A rollout has the number of its revision. */
    push: async (policy?: string, { message, strategy, ...more } = {}) =>
      succeed(
        'GET',
        `/revisions/${(await start(await plan(policy, { quick: true, ...more }), { message, strategy })).revision}`,
      ),
    /** Waits for a rollout to be in a state, and returns each firewall's. */
    async settled(id: number, state = 'completed') {
      await vi.waitUntil(async () => (await succeed('GET', `/rollouts/${id}`)).state === state, PATIENT);
      const { items } = await succeed('GET', `/rollouts/${id}/firewalls`);
      return Object.fromEntries(items.map((it) => [it.firewall, it.state]));
    },
    token: async (firewall: string) => (await succeed('POST', '/enrolment-tokens', { firewall })).token as string,
    firewall: (name: string) => succeed('GET', `/firewalls/${encodeURIComponent(name)}`),
    /** A second connection to its database. */
    async storage() {
      const storage = await openStorage({ dataDir, database });
      onTestFinished(() => storage.close());
      return storage;
    },
  };
}

let openApi;

/** Every answer in every test must be what the document promises. */
async function checkAgainstOpenApi(url: string, token: string, method: string, path: string, { status, body }) {
  openApi ??= await (
    await fetch(`${url}/api/v1/openapi.json`, { headers: { authorization: `Bearer ${token}` } })
  ).json();
  const route = Object.keys(openApi.paths).find((it) =>
    new RegExp(`^${it.replace(/{\w+}/g, '[^/]+')}$`).test(new URL(`${url}/api/v1${path}`).pathname),
  );
  const promise = openApi.paths[route!][method.toLowerCase()].responses[status];
  (promise.checker ??= z.fromJSONSchema(promise.content['application/json'].schema)).parse(body);
}
