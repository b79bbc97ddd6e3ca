import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { webFleet } from '../../test/fleet/support/policies.js';
import { PATIENT } from '../../test/fleet/support/scripted-agent.js';
import { scriptedFleet, YAML } from '../../test/fleet/support/scripted-fleet.js';
import { planWaves } from './waves.js';

const ABC = ['a', 'b', 'c'];
const rules = (bundle) => bundle.artifact.files[0].content;

test('waves hold every firewall once, and the first is never empty', () => {
  const candidates = fc.uniqueArray(
    fc.record({ name: fc.string(), labels: fc.constantFrom({}, { x: '1' }, { x: '2' }), connected: fc.boolean() }),
    { selector: ({ name }) => name },
  );
  fc.assert(
    fc.property(candidates, fc.array(fc.constantFrom('1', '3', '25%', 'x', 'x=2', 'none')), (all, asked) => {
      const waves = planWaves(all, asked);
      expect(waves.flat().sort()).toEqual(all.map(({ name }) => name).sort());
      if (asked[0] === 'none' && all.length > 0) expect(waves[0]).toHaveLength(1);
      if (asked[0] === '1' && all.some(({ connected }) => connected))
        expect(all.find(({ name }) => name === waves[0][0])!.connected).toBe(true);
    }),
  );
});

test("a request can wait for a rollout's state to change", async () => {
  const { controller, streams, push } = await scriptedFleet(['a']);
  await push(81);
  expect(await controller.get('/rollouts/2?waitMs=20')).toMatchObject({ state: 'running' });
  const waiting = controller.get('/rollouts/2?waitMs=10000');
  const early = await Promise.race([waiting, sleep(300, 'still waiting')]);
  expect(early).toBe('still waiting');
  await streams.a.accept();
  expect(await Promise.race([waiting, sleep(8000, 'not woken', { ref: false })])).toMatchObject({ state: 'completed' });
  const finished = controller.get('/rollouts/2?waitMs=10000');
  expect(await Promise.race([finished, sleep(8000, 'held', { ref: false })])).toMatchObject({ state: 'completed' });
});

test('a wave starts only after the one before has confirmed and soaked, through a pause and a restart', async () => {
  const { controller, agents, streams, running, push } = await scriptedFleet(ABC);
  await push(81, { waves: ['canary', 'site=s1'], soakSeconds: 1 });
  expect(await controller.settled(2, 'running')).toEqual({ a: 'sent', b: 'waiting', c: 'waiting' });
  const began = Date.now();
  const a = await streams.a.accept();
  await streams.b.nextBundle();
  expect(Date.now() - began).toBeGreaterThanOrEqual(1000);
  await controller.post('/rollouts/2/pause');
  await controller.close();

  const again = await testController({ dataDir: controller.dataDir });
  for (const name of ABC) agents[name].address = again.agentAddresses[0];
  const [, b, c] = [agents.a.connect(a.running), agents.b.connect(running.b), agents.c.connect(running.c)];
  await b.accept();
  await expect
    .poll(() => again.settled(2, 'paused'), PATIENT)
    .toEqual({ a: 'confirmed', b: 'confirmed', c: 'waiting' });
  expect(c.received).toEqual([]);
  await again.post('/rollouts/2/resume');
  expect(rules(await c.accept())).toContain('81');
  await again.settled(2);
  expect((await again.call('POST', '/rollouts/2/abort', {})).status).toBe(409);
});

test('a failure rolls back every firewall that had the rules, even one that was away, and spares the rest', async () => {
  const { controller, agents, streams, running, push, refuse } = await scriptedFleet([...ABC, 'd', 'e']);
  await streams.d.finish();
  await push(81, { waves: ['canary', 'site=s1'] });
  const applied = await streams.a.accept();
  await refuse('b');
  const back = await streams.a.accept();
  expect([back.revision, back.serial > applied.serial, rules(back).includes('dport 80')]).toEqual([1n, true, true]);
  await streams.b.accept();
  expect(await controller.settled(2, 'rolled-back')).toEqual({
    a: 'reverted',
    b: 'reverted',
    c: 'waiting',
    d: 'offline',
    e: 'waiting',
  });
  expect((await controller.get('/rollouts/2')).reason).toBe('b failed: rolled-back: why');
  expect((await agents.d.connect(running.d).nextBundle()).revision).toBe(1n);
  expect([...streams.c.received, ...streams.e.received]).toEqual([]);
  expect((await controller.get('/audit?limit=3')).items.map(({ actor, action }) => `${actor} ${action}`)).toEqual([
    'the controller rollout.rolled-back',
    'the controller rollout.rolling-back',
    'admin rollout.start',
  ]);
});

test('failures within the threshold pass, but never a wave in which nothing worked', async () => {
  const { controller, streams, push, refuse } = await scriptedFleet(ABC);
  await push(81, { maxFailures: '50%', onFailure: 'pause' });
  await refuse('a');
  expect(await controller.settled(2, 'paused')).toEqual({ a: 'failed', b: 'waiting', c: 'waiting' });
  await controller.post('/rollouts/2/resume');
  await streams.b.accept();
  await refuse('c');
  expect(await controller.settled(2)).toEqual({ a: 'failed', b: 'confirmed', c: 'failed' });
});

test('a canary that goes away during the soak fails, and one that is offline proves nothing', async () => {
  const { controller, streams, push } = await scriptedFleet(['a', 'b']);
  await push(81, { soakSeconds: 3600, timeoutSeconds: 2 });
  await streams.a.accept();
  await streams.a.finish();
  expect(await controller.settled(2, 'rolled-back')).toEqual({ a: 'offline', b: 'waiting' });
  expect((await controller.get('/rollouts/2')).reason).toContain('confirmed, and then went away');

  await push(82, { timeoutSeconds: 1 });
  expect(await controller.settled(3, 'paused')).toEqual({ a: 'offline', b: 'waiting' });
  await controller.post('/rollouts/3/abort', { keep: true });
  expect([(await controller.firewall('a')).wanted.revision, streams.b.received]).toEqual([3, []]);
});

test('one push cannot overwrite another unawares, and any revision can come back', async () => {
  const { controller, streams } = await scriptedFleet(['a']);
  const plan = (port: number, more = {}) =>
    controller.call('POST', '/plans', controller.pushBody(webFleet(['a'], port), { ...YAML, quick: true, ...more }));
  const start = ({ body }) => controller.call('POST', '/rollouts', { plan: body.id });
  const plans = await Promise.all([plan(81), plan(82)]);
  const results = await Promise.all(plans.map(start));
  expect(results.map(({ body }) => body.error?.code).sort()).toEqual(['rollout-in-progress', undefined]);
  await streams.a.accept();
  await controller.settled(2);
  const retries = await Promise.all(plans.map(start));
  expect(retries.map(({ body }) => body.error.code).sort()).toEqual(['plan-used', 'stale-plan']);
  expect((await plan(83, { base: 1 })).body.error).toMatchObject({
    code: 'stale-base',
    message: expect.stringContaining('a (revision 2)'),
  });

  await controller.start(await controller.post('/revisions/1/plans', { base: 2 }));
  expect(rules(await streams.a.nextBundle())).toContain('dport 80');
  expect(await controller.get('/revisions/3')).toMatchObject({ restores: 1 });
  await controller.post('/rollouts/3/abort');
  expect((await streams.a.accept()).revision).toBe(2n);
  await controller.settled(3, 'rolled-back');
});

test('bundles wait their turn, and those in the queue are not late while it moves', async () => {
  const names = [...ABC, 'd', 'e'];
  const { controller, agents, running } = await scriptedFleet(names);
  await controller.close();
  const narrow = await testController({ dataDir: controller.dataDir, deliveriesAtOnce: 1 });
  for (const name of names) agents[name].address = narrow.agentAddresses[0];
  const streams = names.map((name) => agents[name].connect(running[name]));
  for (const name of names)
    await expect.poll(async () => (await narrow.firewall(name)).agent.connected, PATIENT).toBe(true);

  await narrow.push(webFleet(names, 81), { ...YAML, strategy: { waves: [], timeoutSeconds: 3 } });
  const served = () => streams.filter(({ received }) => received.length > 0);
  for (let left = names.length; left > 0; left--) {
    await expect.poll(() => served().length, PATIENT).toBeGreaterThan(0);
    // Together these waits are longer than the timeout.
    await sleep(800);
    expect(served()).toHaveLength(1);
    await served()[0].accept();
  }
  expect(Object.values(await narrow.settled(2))).toEqual(names.map(() => 'confirmed'));
});

test('a rollback does not send a firewall the rules that it has turned down', async () => {
  const { controller, streams, push, refuse } = await scriptedFleet(['a', 'b']);
  await push(8181, { waves: [], maxFailures: '1' });
  await streams.b.accept();
  await refuse('a');
  expect(await controller.settled(2)).toEqual({ a: 'failed', b: 'confirmed' });

  await push(8282, { waves: [] });
  await streams.a.accept();
  await streams.b.nextBundle();
  await controller.post('/rollouts/3/abort', {});
  expect(rules(await streams.a.nextBundle())).not.toMatch(/dport (8181|8282)/);
  expect(rules(await streams.b.nextBundle())).toContain('dport 8181');
});
