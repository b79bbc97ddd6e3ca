import { expect, onTestFinished, test } from 'vitest';
import { eventsOf, signIn } from './support/browserless.js';
import { testController } from './support/controller.js';
import { Postgres } from './support/postgres.js';
import { PATIENT } from './support/scripted-agent.js';
import { scriptedFleet } from './support/scripted-fleet.js';

test("a session, events and agents' answers all reach another replica", async () => {
  const postgres = await Postgres.start();
  onTestFinished(() => postgres.remove());
  const database = await postgres.newDatabase();
  const { controller: first, streams, running } = await scriptedFleet(['a', 'b'], { database });
  const second = await testController({ database }, first.adminToken);

  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const { call } = await signIn(first.url, first.adminToken);
  const { topics, ended } = eventsOf(await call('GET', '/events', stop.signal, second.url));
  await expect.poll(() => topics.splice(0), PATIENT).toContain('firewalls');

  const table = { name: 't', label: 'Blocklist', kind: 'table' };
  const listing = { ...table, slot: 't', source: 'x'.repeat(9000), blocks: true, listed: 'yes', reasons: ['source'] };
  for (const [name, stream] of Object.entries(streams)) {
    stream.report({ ...running[name], slots: [{ ...table, entries: 9n }] });
    stream.call.on('data', ({ addressQuestion: { id } = {} }) => {
      if (id) stream.call.write({ addressAnswer: { id, listings: [listing] } });
    });
    await expect.poll(async () => (await second.firewall(name)).slots, PATIENT).toHaveLength(1);
  }
  await expect.poll(() => topics, PATIENT).toContain('firewalls');
  await expect
    .poll(() => second.get('/listings?address=198.51.100.7'), PATIENT)
    .toMatchObject({ listings: [{ label: 'Blocklist', firewalls: ['a', 'b'] }], answered: 2, silent: [] });

  await call('DELETE', '/session');
  expect((await call('GET', '/me', undefined, second.url)).status).toBe(401);
  await first.post('/reloads');
  await ended;
});
