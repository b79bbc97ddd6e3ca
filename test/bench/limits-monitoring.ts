// The limits of the metrics and of the webhook.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json, text } from 'node:stream/consumers';
import { waitFor } from '../../cli/demo/service.js';
import { STEPS } from '../../controller/counters/samples.js';
import { batches } from '../../controller/storage/database.js';
import { enrolled } from './limits-client.js';
import { ip, lasting, list, MIB, policyOf, type Site, type Trial } from './limits-site.js';

/** The values of one metric's series. */
async function scrape(site: Site, name: string) {
  const headers = { authorization: `Bearer ${site.token}` };
  const all = await text((await fetch('http://127.0.0.1:7480/metrics', { headers })).body);
  return Array.from(all.matchAll(new RegExp(`^glacis_${name}\\b.* (\\S+)$`, 'gm')), ([, value]) => Number(value));
}

async function metrics(site: Site) {
  const { accepted } = await enrolled(site);
  const idOf = (n: number) => `r${n}`.padEnd(200, 'x');
  await site.push(
    policyOf(
      undefined,
      list(10_001, (n) => `{ id: ${idOf(n)}, accept: ssh, from: ${ip(2 * n)} }`),
    ),
  );
  for (const count of [10_000, 10_001]) {
    await accepted({ counters: { epoch: 'e', totals: list(count, (n) => ({ ruleId: idOf(n), packets: 1n })) } });
    await site.step(`${count} rules with long ids`, async () => {
      assert.equal((await scrape(site, 'rule_packets_total')).length, 10_000);
      assert.deepEqual(await scrape(site, 'rule_series_limited'), [count - 10_000]);
    });
  }
}

async function webhook(site: Site) {
  const heard: { path: string; event: string }[] = [];
  let answer = (response) => response.end();
  const server = createServer(async (request, response) => {
    heard.push({ path: request.url, ...(await json(request)) });
    answer(response);
  });
  await once(server.listen(8080, '127.0.0.1'), 'listening');
  site.cleanUps.push(() => server.close().closeAllConnections());
  const waiting = async () => (await scrape(site, 'webhook_queue_length'))[0];
  const emptied = () => waitFor('an empty queue', async () => (await waiting()) === 0);
  const logged = (why: RegExp) => waitFor(`${why}`, () => why.exec(site.log)?.[0]);
  const queue = (count: number, age = 0) =>
    site.inDatabase(async (db) => {
      const row = () => ({ id: randomUUID(), created_at: Date.now() - age, due_at: 0, attempts: 0, body: '{}' });
      for (const rows of batches(list(count, row))) await db.insertInto('notices').values(rows).execute();
    });
  const when = (name: string, first: typeof answer, work: () => Promise<unknown>) =>
    site.step(name, async () => {
      [heard.length, answer] = [0, first];
      const said = await work().finally(() => (answer = (response) => response.end()));
      return emptied().then(() => said);
    });

  await when('200 alerts of one agent', answer, async () => {
    await (await enrolled(site)).accepted({ status: { alerts: list(200, (n) => ({ kind: 'k', subject: `s${n}` })) } });
    await emptied();
    assert.equal(heard.filter(({ event }) => event === 'alert').length, 20);
    return '20 notices';
  });
  await when(
    'no answer in 10 s',
    () => undefined,
    () => lasting(10, () => queue(1).then(() => logged(/the webhook failed: [^"]*10 s/))),
  );
  await when(
    'a redirect',
    (response) => response.writeHead(307, { location: '/other' }).end(),
    async () => {
      await queue(1);
      return logged(/the webhook failed: status 307/).finally(() => assert(heard.every(({ path }) => path === '/')));
    },
  );
  await when(
    'an answer that never ends',
    (response) => response.write(Buffer.alloc(64 * MIB)),
    () => queue(1).then(emptied),
  );
  await when(
    '20,000 notices that have failed for a day',
    (response) => response.writeHead(503).end(),
    async () => {
      await queue(1, STEPS.day - STEPS.hour);
      await queue(20_000, STEPS.day + 1000);
      await waitFor('the old notices to go', async () => (await waiting()) === 1);
      return logged(/gave up[^"]*/);
    },
  );
  await when('1,000 waiting when it is back', answer, async () => {
    await queue(1000).then(emptied);
    assert.equal(heard.length, 1000);
  });
}

export const MONITORING_TRIALS: Trial[] = [
  { name: 'metrics', run: metrics, fillsDatabase: true },
  { name: 'webhook', flags: ['--webhook', 'http://127.0.0.1:8080/'], run: webhook, fillsDatabase: true },
];
