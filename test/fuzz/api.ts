// Paths, query strings, cookies and bodies, sent to a real controller in this process.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Agent, request, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pino } from 'pino';
import { startController } from '../../controller/start.js';
import { TEST_SETTINGS } from '../fleet/support/settings.js';
import { assertNoLeak, type Start } from './parser.js';

const POLICY = Buffer.from(
  `glacis: 1
addresses: { bad: { table: bad } }
firewalls:
  a:
    labels: { site: ams }
    interfaces: { wan: { device: eth0, address: 192.0.2.1/24 } }
    rules: [{ name: blocked, deny: any, from: bad }, { name: web, accept: http }, { accept: any, from: firewall }]
`,
).toString('base64');

/** A controller with one revision and one block. `send` has an operator's token, which cannot make it dial a host. */
export async function smallController(dataDir: string) {
  const failures: string[] = [];
  const log = pino({ level: 'error' }, { write: (line) => void failures.push(JSON.parse(line).err?.stack ?? line) });
  const { url, close } = await startController({ ...TEST_SETTINGS, dataDir, log, requestsPerSecond: 1e6 });
  const agent = new Agent({ keepAlive: true });
  let token = readFileSync(join(dataDir, 'admin.token'), 'utf8').trim();

  async function send(path: string, body?: string, cookie?: string) {
    const headers = {
      'content-type': 'application/json',
      ...(cookie ? { cookie } : { authorization: `Bearer ${token}` }),
    };
    const options = { path: `/api/v1/${path}`, method: body === undefined ? 'GET' : 'POST', headers, agent };
    const response = await new Promise<IncomingMessage>((resolve, reject) =>
      request(url, options, resolve).on('error', reject).end(body),
    );
    return { status: response.statusCode!, said: await text(response) };
  }
  const post = async (path: string, body: object) => JSON.parse((await send(path, JSON.stringify(body))).said);
  token = (await post('tokens', { name: 'fuzz', role: 'operator' })).token;
  await post('rollouts', { plan: (await post('plans', { path: 'p.yaml', content: POLICY, quick: true })).id });
  await post('blocks', { addresses: ['198.51.100.0/24'], reason: 'one\u2028two' });
  return { send, failures, close: () => (agent.destroy(), close()) };
}

const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000).toISOString();

/** The first line is the path. The rest is a cookie, or a body to post. */
const SAMPLES = [
  ...['firewalls?limit=10&after=a&label=site=ams', 'firewalls/a/counters?after=1', 'audit?after=3&limit=2'],
  ...[
    'rules?unusedDays=30&rule=web&firewall=a',
    `accounting?from=${hoursAgo(48)}&to=${hoursAgo(1)}&all=true&format=csv`,
  ],
  ...[
    `history?firewall=a&by=rule&step=hour&from=${hoursAgo(5)}`,
    'activity?by=firewall&points=10&limit=5&measure=bytes',
  ],
  ...['blocks?address=198.51.100.7&after=1', 'blocks/reach?address=2001:db8::/32&table=bad', 'listings?address=::1'],
  'trace?firewall=a&src=192.0.2.9&dst=192.0.2.1&proto=tcp&dport=80&flags=syn&in=wan&time=2030-01-31T12:00Z&mark=1',
  ...['revisions/1/grid?firewall=a', 'revisions/1/policy?file=bad', 'revisions/1/diff?firewall=a&base=1'],
  ...['revisions?after=2', 'rollouts/1/firewalls?limit=1', 'me\nCookie: a=b; glacis_00000000=secret'],
  'blocks\n{"addresses": ["203.0.113.1-203.0.113.9", "2001:db8::/64"], "table": "bad", "expiresInSeconds": 5, "reason": "x"}',
  'unblocks\n{"addresses": ["203.0.113.4", "2001:db8::1"], "table": "bad"}',
  'rollouts\n{"plan": "0", "message": "m", "strategy": {"waves": ["10%", "site=ams"], "maxFailures": "1", "soakSeconds": 0}}',
  `checks\n{"path": "p", "content": "${POLICY}", "quick": true, "externalsFrom": 1, "externals": {"files": {"f": "YQ=="}, "names": {"n": ["::1"]}}}`,
  'reloads\n{"firewalls": ["a"]}',
];

export const api: Start = async (dir) => {
  const { send, failures, close } = await smallController(join(dir, 'data'));
  const sendable = (line: string) =>
    line.replace(/[^!-~]/gu, (it) => encodeURIComponent(it.toWellFormed())).slice(0, 15_000);
  async function attempt(input: string) {
    const [path, ...lines] = input.split('\n');
    const cookie = lines[0]?.startsWith('Cookie: ') ? sendable(lines[0].slice(8)) : undefined;
    const body = cookie || lines.length === 0 ? undefined : lines.join('\n');
    const { status, said } = await send(sendable(path).slice(0, cookie ? 100 : undefined), body, cookie);
    assert(status < 500 && failures.length === 0, failures.splice(0).join() || said);
    assertNoLeak(said.replace(/received -?\w+/g, ''), input);
    if (status >= 400) assert(JSON.parse(said).error?.code, `a ${status} has another shape`);
    return status < 400;
  }
  // Starting a worker process is the slowest that it rightly gets.
  return { samples: SAMPLES, attempt, close, isCostly: true };
};
