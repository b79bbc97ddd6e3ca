import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { scriptedFleet } from '../../test/fleet/support/scripted-fleet.js';
import { prune } from '../monitoring/housekeeping.js';
import { accountingCsv } from './csv.js';
import { recordCounters } from './ledger.js';
import { floorTo, STEPS } from './samples.js';

const iso = (time: number) => new Date(time).toISOString();

test('history and accounting stay exact through epochs, downsampling and pruning', async () => {
  const controller = await testController();
  const storage = await controller.storage();
  const now = Date.now();
  const ages = fc.array(
    fc.oneof(...[5 * STEPS.hour, 30 * STEPS.day, 500 * STEPS.day].map((max) => fc.integer({ min: 1000, max }))),
    { minLength: 60, maxLength: 80 },
  );
  for (const [run, sample] of fc.sample(ages, 3).entries()) {
    const firewall = `f${run}`;
    const times = sample.map((age) => now - age).sort((a, b) => a - b);
    await storage.exclusively(async (db) => {
      await db.insertInto('firewalls').values({ name: firewall }).execute();
      // Each report adds one packet, and every third begins a new epoch.
      for (const [index, time] of times.entries()) {
        const packets = BigInt((index % 3) + 1);
        await recordCounters(
          db,
          firewall,
          { epoch: `e${Math.floor(index / 3)}`, totals: [{ ruleId: 'r', packets, bytes: packets << 56n }] },
          time,
        );
      }
      await prune(db, 400, now);
    });
    const between = (from: number, to: number) => times.filter((time) => from <= time && time < to).length;

    for (const [step, age] of [
      ['minute', 5 * STEPS.hour],
      ['hour', 30 * STEPS.day],
      ['day', 399 * STEPS.day],
    ] as const) {
      const { stepSeconds, series } = await controller.get(`/history?firewall=${firewall}&from=${iso(now - age)}`);
      expect(stepSeconds * 1000).toBe(STEPS[step]);
      const { points } = series[0];
      expect(points.map(({ packets }) => Number(packets))).toEqual(
        points.map(({ at }) => between(Date.parse(at), Date.parse(at) + STEPS[step])),
      );
      for (const point of points.slice(0, -1)) expect(point.packetsPerSecond).toBe(Number(point.packets) / stepSeconds);
    }
    const [from, to] = [floorTo(now - 200 * STEPS.day, 'day'), floorTo(now - STEPS.hour, 'minute')];
    const { rows } = await controller.get(`/accounting?all=true&firewall=${firewall}&from=${iso(from)}&to=${iso(to)}`);
    expect(rows[0].bytes).toBe(String(BigInt(between(from, to)) << 56n));
  }
  const oldest = await storage.db
    .selectFrom('counter_samples')
    .select(({ fn }) => ['step', fn.min('at').as('at')])
    .groupBy('step')
    .execute();
  const keptFor = { [STEPS.minute]: 6.1 * STEPS.hour, [STEPS.hour]: 36 * STEPS.day, [STEPS.day]: 402 * STEPS.day };
  for (const { step, at } of oldest) expect(now - at).toBeLessThan(keptFor[step]);
  expect((await controller.call('GET', `/history?from=${iso(now - 500 * STEPS.day)}`)).body.error.code).toBe(
    'not-kept',
  );
});

test('a rule is added up across the fleet, and is unused only if every agent has been there to say so', async () => {
  const { controller, streams } = await scriptedFleet(['a', 'b']);
  streams.a.count('e', { web: [2n, 20n] });
  streams.b.count('e', { web: [3n, 30n], agent: [1n, 1n] });
  const rules = async (query: string) => (await controller.get(`/rules?${query}`)).items;
  await expect
    .poll(() => rules('rule=web'), { timeout: 60_000 })
    .toMatchObject([{ packets: '5', bytes: '50', firewalls: ['a', 'b'] }]);
  expect(await rules('rule=web&label=canary')).toMatchObject([{ packets: '2' }]);

  const unused = async () => (await rules('unusedDays=30')).map(({ ruleId }) => ruleId);
  expect(await unused()).toEqual([]);
  const { db } = await controller.storage();
  const longAgo = Date.now() - 31 * STEPS.day;
  await db.updateTable('agents').set({ enrolled_at: longAgo }).execute();
  for (const { firewall, rules } of await db.selectFrom('rule_books').selectAll().execute()) {
    const aged = JSON.parse(rules).map(([, ...rest]) => [longAgo, ...rest]);
    await db
      .updateTable('rule_books')
      .set({ rules: JSON.stringify(aged) })
      .where('firewall', '=', firewall)
      .execute();
  }
  expect(await unused()).toEqual(['listed', 'rest']);
  await streams.b.finish();
  expect(await unused()).toEqual([]);
  expect(await controller.get('/accounting?all=true&format=csv&firewall=b')).toMatch(
    /^from,to,firewall,[^]*,b,web,.*,3,30\r\n/,
  );
});

test('text stays text in CSV', () => {
  const row = {
    firewall: '=cmd|x',
    ruleId: 'a,"b"\n',
    ruleSet: ' +1',
    position: null,
    action: '@x',
    label: '-2',
    accountingName: 'é',
    packets: '1',
    bytes: '2',
  };
  expect(accountingCsv({ from: null, to: 't', rows: [row] }).split('\r\n')[1]).toBe(
    `,t,'=cmd|x,"a,""b""\n",' +1,,'@x,é,'-2,1,2`,
  );
});
