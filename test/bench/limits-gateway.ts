// The limits on what agents send.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { promisify } from 'node:util';
import { deflateRawSync } from 'node:zlib';
import { status as code } from '@grpc/grpc-js';
import { Session } from '../../agent/link/session.js';
import { waitFor } from '../../cli/demo/service.js';
import { floorTo, STEPS } from '../../controller/counters/samples.js';
import { ADDRESS, enrolled } from './limits-client.js';
import { emptyBucket, list, MIB, policyOf, type Site, type Trial } from './limits-site.js';

const isLetIn = (call: Promise<unknown>) =>
  call.then(
    () => true,
    (error) => error.code !== code.RESOURCE_EXHAUSTED,
  );

async function messages(site: Site) {
  const { enrol, send, accepted, connect: open } = await enrolled(site);
  const long = 'x'.repeat(2001);
  await site.step('a message of 16 MiB', () => accepted({ status: { hostname: 'x'.repeat(16 * MIB - 20) } }));
  await site.step('a larger one', async () => {
    const { code: outcome, details } = await send({ status: { hostname: 'x'.repeat(16 * MIB) } });
    assert.equal(outcome, code.RESOURCE_EXHAUSTED);
    return details;
  });
  await site.step('999,000 empty sets', () => accepted({ status: { slots: Array(999_000).fill({}) } }));
  await site.step('3,000,000', async () => {
    const { details } = await send({ status: { slots: Array(3e6).fill({}) } });
    assert.match(details, /deserializing/);
    return details;
  });
  await site.step('1,001 sets and 201 long alerts', async () => {
    await accepted({
      status: { slots: list(1001, () => ({ label: 's' })), alerts: list(201, () => ({ detail: long })) },
    });
    const { slots, alerts } = await site.ok('/firewalls/a');
    assert.deepEqual([slots.length, alerts.length, alerts[0].detail.length], [1000, 200, 2000]);
  });
  await site.step('500 messages at once', async () => {
    const began = performance.now();
    await accepted(
      ...list(500, (n) => ({ counters: { epoch: 'e', totals: [{ ruleId: 'r', packets: BigInt(n + 1) }] } })),
    );
    assert(performance.now() - began > 4000, 'they were read too fast');
    assert.equal((await site.ok('/firewalls/a/counters')).items[0].packets, '500');
  });
  await site.step('33 questions that it does not answer', async () => {
    await site.push(policyOf());
    const stream = open();
    const { wanted } = await site.ok('/firewalls/a');
    stream.write({ status: { serial: BigInt(wanted.serial), confirmed: true, slots: [{ kind: 'table' }] } });
    await waitFor('the status', async () => (await site.ok('/firewalls/a')).state === 'in-sync');
    const answers = await Promise.all(list(33, () => site.call('/listings?address=::1')));
    assert.deepEqual(answers.map(({ status }) => status).sort(), [...Array(32).fill(200), 429]);
    stream.cancel();
  });
  const client = (await enrolled(site, 'b')).dial();
  await site.step('calls', () => emptyBucket(200, 10, () => isLetIn(promisify(client.confirm.bind(client))({}, {}))));
  await site.step('failed enrolments', () => emptyBucket(100, 1, () => isLetIn(enrol('wrong'))));
  await site.step('a connection that says nothing', async () => {
    await once(connect(7443, '127.0.0.1').resume(), 'close', { signal: AbortSignal.timeout(20_000) });
  });
}

async function counters(site: Site) {
  const { dial } = await enrolled(site);
  const session = await Session.open(dial(), ADDRESS, () => undefined);
  site.cleanUps.push(() => session.close('done'));
  session.sendStatus({});
  const idOf = (n: number) => `${'a rule with a long name '.repeat(4)}${n}`;
  const report = (count: number, packets: bigint) =>
    session.sendTotals(
      'e',
      list(count, (n) => ({ ruleId: idOf(n), packets, bytes: 1500n * packets })),
    );
  const stored = async (packets: string) => {
    // A status is dealt with after the reports before it, and is cheap to ask for.
    session.sendStatus({ hostname: packets });
    await Promise.race([
      waitFor('the totals', async () => (await site.ok('/firewalls/a')).agent.hostname === packets),
      session.ended.then((reason) => Promise.reject(new Error(reason))),
    ]);
    assert.equal((await site.ok('/firewalls/a/counters?after=199999')).items[0].packets, packets);
  };
  await site.step('200,000 rules in 22 MiB', () => (report(200_000, 1000n), stored('1000')));
  await site.step('200,001 rules', async () => {
    report(200_001, 2000n);
    await stored('2000');
    return /"msg":"([^"]*over the limits[^"]*)/.exec(site.log)![1];
  });
}

async function longIds(site: Site) {
  const { accepted } = await enrolled(site);
  // With its quotes and its comma, each takes 1 KiB.
  const total = (n: number, packets: bigint) => ({ ruleId: String(n).padEnd(1021, '.'), packets, bytes: packets });
  const report = (epoch: string, totals: object[]) => ({ counters: { epoch, totals } });
  const page = async (after: number) =>
    (await site.ok(`/firewalls/a/counters?after=${after}&limit=2`)).items.map(({ packets }) => packets);
  await site.step('32 MiB of ids', async () => {
    await accepted(
      ...list(4, (part) =>
        report(
          'e',
          list(8192, (n) => total(8192 * part + n, 1n)),
        ),
      ),
    );
    assert.deepEqual(await page(32_767), ['1']);
  });
  await site.step('one more, beside a rule that is known', async () => {
    await accepted(report('e', [total(32_768, 1n), total(0, 10n ** 9n)]));
    assert.deepEqual([await page(0), await page(32_767)], [['1000000000', '1'], ['1']]);
    return /"msg":"([^"]*over the limits[^"]*)/.exec(site.log)![1];
  });
  await site.step('a new epoch', async () => {
    await accepted(report('f', [total(32_767, 5n)]));
    assert.deepEqual(await page(32_767), ['6']);
  });
}

async function history(site: Site) {
  const { accepted } = await enrolled(site);
  const totals = (count: number) => list(count, (n) => ({ ruleId: `r${n}`, packets: 10n ** 9n, bytes: 10n ** 12n }));
  await accepted({ counters: { epoch: 'e', totals: totals(200) } });
  const now = floorTo(Date.now(), 'day');
  const days = (count: number) =>
    `step=day&from=${new Date(now - count * STEPS.day).toISOString()}&to=${new Date(now).toISOString()}`;
  await site.step('2,000 steps', () => site.ok(`/history?${days(2000)}`));
  await site.step('2,001', () => site.refused(400, /2000 steps/, `/history?${days(2001)}`));
  await site.step('200,000 points', () => site.ok(`/history?firewall=a&by=rule&${days(1000)}`));
  await site.step('200,200', () => site.refused(400, /200000 points/, `/history?firewall=a&by=rule&${days(1001)}`));

  await accepted({ counters: { epoch: 'e', totals: totals(10_000) } });
  const sample = (day: number) => ({
    ...{ firewall: 'a', at: now - (2000 - day) * STEPS.day, step: STEPS.day },
    totals: deflateRawSync(`${day * 1000},${day * 1_000_000},`.repeat(10_000).slice(0, -1), { level: 1 }),
  });
  await site.inDatabase((db) => db.insertInto('counter_samples').values(list(2000, sample)).execute());
  await site.step('2,000 busy steps of 10,000 rules', async () => {
    const { series } = await site.ok(`/history?${days(2000)}`);
    assert.equal(series[0].points[1000].packets, '10000000');
  });
}

export const GATEWAY_TRIALS: Trial[] = [
  { name: 'agents, messages', run: messages, fillsDatabase: true },
  { name: 'agents, counters', run: counters, fillsDatabase: true },
  { name: 'agents, long ids', run: longIds, fillsDatabase: true },
  { name: 'api, history', flags: ['--history-days', '2100'], run: history, fillsDatabase: true },
];
