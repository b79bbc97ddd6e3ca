import { spawnSync } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { PATIENT } from '../../test/fleet/support/scripted-agent.js';
import { scriptedFleet } from '../../test/fleet/support/scripted-fleet.js';
import { prune } from './housekeeping.js';

test('metrics pass promtool, whatever agents report, and their number is bounded', async () => {
  const { controller, streams, running } = await scriptedFleet(['a', 'b'], { metricsRules: 2 });
  const table = (label: string) => ({
    name: 'n',
    label,
    kind: 'table',
    entries: 7n,
    sample: [],
    badLines: 0n,
    refreshedAtMs: BigInt(Date.now()),
  });
  const slots = ['a"\\\n} 1\n', ...Array.from({ length: 100 }, (_, n) => `t${n}`)].map(table);
  streams.a.report({ ...running.a, slots, drift: { repairs: 2n, lastAtMs: 1n, lastDetail: '' } });
  streams.a.count('e', { listed: [1n, 60n], agent: [2n, 120n], web: [3n, 180n], stranger: [1n, 1n] });
  await streams.a.finish();

  const metrics = await (
    await fetch(`${controller.url}/metrics`, { headers: { authorization: `Bearer ${controller.adminToken}` } })
  ).text();
  expect(spawnSync('promtool', ['check', 'metrics'], { input: metrics, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
  const lines = metrics.split('\n');
  expect(lines).toEqual(
    expect.arrayContaining([
      'glacis_firewalls{state="offline"} 1',
      'glacis_firewall_in_sync{firewall="b"} 1',
      'glacis_firewall_drift_repairs_total{firewall="a"} 2',
      'glacis_table_entries{firewall="a",table="t0"} 7',
      'glacis_rule_bytes_total{firewall="a",rule="agent"} 120',
      'glacis_rule_series_limited 1',
      'glacis_rollouts{state="completed"} 1',
    ]),
  );
  const count = (name: string) => lines.filter((line) => line.startsWith(`glacis_${name}{`)).length;
  expect([count('rule_packets_total'), count('table_age_seconds')]).toEqual([2, 20]);
  for (const path of ['/healthz', '/readyz']) expect((await fetch(controller.url + path)).status).toBe(200);
});

test('the webhook hears of each failure, signed, even if it is down at first', async () => {
  const heard: string[] = [];
  let calls = 0;
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const isSigned =
      request.headers['x-glacis-signature'] === `sha256=${createHmac('sha256', 's3').update(body).digest('hex')}`;
    if (++calls > 1 && isSigned) heard.push(JSON.parse(body).event);
    response.writeHead(calls > 1 ? 204 : 503).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const webhook = { url: `http://127.0.0.1:${server.address().port}/private-path`, secret: 's3' };
  const { controller, agents, streams, push, refuse } = await scriptedFleet(['a'], { webhook, offlineAfterMs: 400 });

  await push(81);
  await refuse('a');
  const { running } = await streams.a.accept();
  streams.a.report({
    ...running,
    alerts: [{ kind: 'table-stale', subject: 't', detail: '', sinceMs: 1n }],
    drift: { repairs: 1n, lastAtMs: 1n, lastDetail: '' },
  });
  await streams.a.finish();
  await expect.poll(() => heard, PATIENT).toContain('agent-offline');
  agents.a.connect(running);
  await expect
    .poll(() => [...heard].sort(), PATIENT)
    .toEqual(['agent-back', 'agent-offline', 'alert', 'bundle-refused', 'drift', 'rollout-halted']);
  expect(controller.logged.join()).not.toContain('private-path');

  // Long after, only the artifact that is in use is left, and every revision can still be read.
  const storage = await controller.storage();
  await storage.exclusively((db) => prune(db, 400, Date.now() + 3 * 86_400_000));
  expect(await storage.db.selectFrom('artifact_contents').select('sha256').execute()).toHaveLength(1);
  expect(await storage.db.selectFrom('plans').select('id').execute()).toEqual([]);
  expect(await controller.get('/revisions/2/policy')).toContain('tcp/81');
});

test('one failure of the webhook gives up all the notices that have waited a day, and no others', async () => {
  const server = createServer((_, response) => response.writeHead(503).end()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const controller = await testController({ webhook: { url: `http://127.0.0.1:${server.address().port}/` } });
  const { db } = await controller.storage();
  const notice = (id: string, hours: number) => ({
    id,
    created_at: Date.now() - hours * 3600_000,
    due_at: 0,
    attempts: 0,
    body: '{}',
  });
  const old = Array.from({ length: 200 }, (_, n) => notice(`old${n}`, 25));
  await db
    .insertInto('notices')
    .values([...old, notice('young', 23)])
    .execute();
  await expect.poll(() => db.selectFrom('notices').select('id').execute(), PATIENT).toEqual([{ id: 'young' }]);
});
