import { status } from '@grpc/grpc-js';
import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { withRule } from '../../test/fleet/support/policies.js';
import { PATIENT, ScriptedAgent } from '../../test/fleet/support/scripted-agent.js';

async function office() {
  const controller = await testController();
  const agent = await ScriptedAgent.enrol(await controller.token('office'));
  const becomes = (expected: object) =>
    expect.poll(() => controller.firewall('office'), PATIENT).toMatchObject(expected);
  return { controller, agent, becomes };
}

test('a firewall goes from no policy to in sync, and gets each bundle once', async () => {
  const { controller, agent, becomes } = await office();
  await becomes({ state: 'offline', wanted: null, running: null });
  const stream = agent.connect();
  await becomes({ state: 'no-policy', agent: { connected: true, address: '127.0.0.1', hostname: 'host' } });

  await controller.push();
  const { running, artifact } = await stream.nextBundle();
  expect(artifact.files[0].content).toContain('table inet glacis');
  stream.report({});
  await becomes({ state: 'pending', wanted: { revision: 1, target: 'nftables' } });
  stream.report({ ...running, confirmed: false });
  await becomes({ state: 'confirming' });
  stream.report(running);
  await becomes({ state: 'in-sync', running: { revision: 1, confirmed: true } });

  await stream.finish();
  await becomes({ state: 'offline', running: { revision: 1 } });
  const again = agent.connect(running);
  await again.finish();
  expect([...stream.received, ...again.received]).toEqual([]);
});

test('an agent that was away gets only the newest bundle', async () => {
  const { controller, agent } = await office();
  await controller.push();
  await controller.settled(1);
  await controller.push(withRule('office-git', true));
  const stream = agent.connect();
  expect((await stream.nextBundle()).revision).toBe(2n);
  await stream.finish();
  expect(stream.received).toEqual([]);
});

test('a bundle that was rolled back is sent again only when a person asks', async () => {
  const { controller, agent, becomes } = await office();
  await controller.push();
  const first = agent.connect();
  const bundle = await first.nextBundle();
  const refusal = bundle.refusal('rolled-back');
  await first.finish();

  const second = agent.connect({ refusal });
  await becomes({ state: 'refused', refusal: { reason: 'rolled-back', detail: 'why' } });
  const only = { firewalls: ['office'] };
  expect((await controller.push(undefined, only)).firewalls[0].outcome).toBe('unchanged');
  expect((await controller.push(undefined, { ...only, retry: true })).firewalls[0].outcome).toBe('changed');
  expect((await second.nextBundle()).serial).toBeGreaterThan(bundle.serial);
  await becomes({ state: 'pending' });
});

test('an agent that is ahead of the database is overtaken by the next push', async () => {
  const { controller, agent, becomes } = await office();
  await controller.push();
  const ahead = { serial: BigInt(Date.now()) * 2n, revision: 9n };
  const stream = agent.connect(ahead);
  stream.report({ ...ahead, refusal: (await stream.nextBundle()).refusal('stale-serial') });
  await becomes({ state: 'refused' });
  await controller.push();
  expect((await stream.nextBundle()).serial).toBe(ahead.serial + 1n);
});

test('slots, alerts and drift are shown, and odd or huge values do no harm', async () => {
  const { agent, becomes } = await office();
  const slot = { name: 't', label: 'Blocklist', kind: 'table', entries: 3n, sample: ['192.0.2.1'], badLines: 2n };
  agent.connect({
    slots: [{ ...slot, refreshedAtMs: 1000n }],
    alerts: [{ kind: 'table', subject: 'a\0b', detail: '😀'.repeat(500_000), sinceMs: 2n ** 64n - 1n }],
    drift: { repairs: 2n, lastAtMs: 2000n, lastDetail: 'flushed' },
  });
  await becomes({
    slots: [{ ...slot, entries: 3, badLines: 2, refreshedAt: '1970-01-01T00:00:01.000Z' }],
    alerts: [{ subject: 'a\0b', detail: `${'😀'.repeat(999)}…`, since: null }],
    drift: { repairs: 2, lastAt: '1970-01-01T00:00:02.000Z', lastDetail: 'flushed' },
  });
});

test('a newer stream replaces the older, and gets the reloads', async () => {
  const { controller, agent, becomes } = await office();
  await ScriptedAgent.enrol(await controller.token('away'));
  const older = agent.connect();
  await becomes({ agent: { connected: true } });
  const newer = agent.connect();
  expect(await older.failure).toMatchObject({ code: status.ABORTED });

  expect(await controller.call('POST', '/reloads', {})).toEqual({
    status: 202,
    body: { asked: ['office'], unreachable: ['away'] },
  });
  expect(await newer.next()).toEqual({ reload: {} });
});

test('a stream starts with a status, skips what it does not know, and ends when the controller stops', async () => {
  const { controller, agent, becomes } = await office();
  const rude = agent.connect(null);
  rude.count('epoch', {});
  expect(await rude.failure).toMatchObject({ code: status.FAILED_PRECONDITION });

  const stream = agent.connect(null);
  stream.call.write({});
  stream.report({});
  await becomes({ agent: { connected: true } });
  await controller.close();
  expect(await stream.failure).toMatchObject({ code: status.UNAVAILABLE });
  expect(controller.logged.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
});

test('firewalls with any name can be listed in pages and looked up', async () => {
  const controller = await testController();
  const names = ['%41 ?x#y', "a/b'; drop table firewalls", 'é'.repeat(300)];
  for (const name of names) await ScriptedAgent.enrol(await controller.token(name));
  const first = await controller.get('/firewalls?limit=2');
  const second = await controller.get(`/firewalls?limit=2&after=${encodeURIComponent(first.next)}`);
  expect([...first.items, ...second.items].map(({ name }) => name)).toEqual(names);
  expect(second.next).toBeNull();
  for (const name of names) expect((await controller.firewall(name)).name).toBe(name);
});
