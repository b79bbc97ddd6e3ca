import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { webFleet } from '../../test/fleet/support/policies.js';
import { YAML } from '../../test/fleet/support/scripted-fleet.js';
import { recordCounters } from './ledger.js';
import { floorTo } from './samples.js';

test('activity ranks rules and firewalls, and its steps add up to what history says', async () => {
  const controller = await testController();
  await controller.push(webFleet(['a', 'b'], 80), YAML);
  const storage = await controller.storage();
  const start = floorTo(Date.now(), 'minute') - 20 * 60_000;
  for (let minute = 0; minute < 10; minute++) {
    for (const [firewall, rate] of Object.entries({ a: 1n, b: 10n })) {
      const packets = BigInt(minute + 1) * rate;
      const totals = [
        { ruleId: 'rest', packets: 1n, bytes: 60n },
        { ruleId: 'agent', packets, bytes: packets * 1000n },
        { ruleId: 'web', packets: packets * 3n, bytes: packets * 100n },
      ];
      await storage.report(firewall, (db) =>
        recordCounters(db, firewall, { epoch: 'e', totals }, start + minute * 60_000 + 5),
      );
    }
  }
  const period = `from=${new Date(start + 60_000).toISOString()}&to=${new Date(start + 8 * 60_000).toISOString()}`;
  const ask = (more: string) => controller.get(`/activity?${period}&${more}`);

  expect(await ask('points=3')).toMatchObject({
    stepSeconds: 180,
    series: [
      { key: 'web', firewalls: 2, amount: 231, lifetime: '330', values: [99, 99, 33], rule: { action: 'accept' } },
      { key: 'agent', amount: 77 },
      { key: 'rest', amount: 0, lifetime: '2' },
    ],
  });
  expect(await ask('points=1&limit=1&measure=bytes')).toMatchObject({
    series: [{ key: 'agent' }],
    more: 2,
    rest: [7700],
  });
  const { series } = await ask('by=firewall&rule=web');
  const { points } = (await controller.get(`/history?${period}&firewall=b&rule=web`)).series[0];
  expect(series).toMatchObject([{ key: 'b', values: points.map(({ packets }) => Number(packets)) }, { key: 'a' }]);
});
