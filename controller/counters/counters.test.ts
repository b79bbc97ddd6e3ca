import { status } from '@grpc/grpc-js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testController, type TestController } from '../../test/fleet/support/controller.js';
import { withRule } from '../../test/fleet/support/policies.js';
import { ScriptedAgent } from '../../test/fleet/support/scripted-agent.js';
import { readLedger, recordCounters, totalsOf } from './ledger.js';

async function counter(controller: TestController, ruleId: string, firewall = 'edge') {
  const { items } = await controller.get(`/firewalls/${firewall}/counters?limit=1000`);
  return items.find((item) => item.ruleId === ruleId);
}

test('totals are exact however reports are lost, repeated or reordered', async () => {
  const controller = await testController();
  const agent = await ScriptedAgent.enrol(await controller.token('edge'));
  const total = fc.oneof(fc.bigInt(1n, 5n), fc.bigInt(2n ** 53n, 2n ** 63n - 1n));
  const reports = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), total, total), { minLength: 1 });
  let run = 0;
  await fc.assert(
    fc.asyncProperty(reports, async (sent) => {
      const rule = `rule-${run++}`;
      const stream = agent.connect();
      for (const [epoch, packets, bytes] of sent) stream.count(epoch, { [rule]: [packets, bytes] });
      await stream.finish();
      const highest = (epoch: string, at: 1 | 2) =>
        sent.reduce((max, it) => (it[0] === epoch && it[at] > max ? it[at] : max), 0n);
      const sum = (at: 1 | 2) => String(highest('a', at) + highest('b', at) + highest('c', at));
      expect(await counter(controller, rule)).toMatchObject({ packets: sum(1), bytes: sum(2) });
    }),
    { numRuns: 20 },
  );
});

test('totals outlast a restart, a new enrolment and the rule itself, and stay with their firewall', async () => {
  const first = await testController();
  await first.push();
  const before = (await ScriptedAgent.enrol(await first.token('edge'))).connect();
  before.count('one', { 'edge-billing': [10n, 1000n], 'shop-app': [7n, 7n] });
  await before.finish();
  await first.close();

  const controller = await testController({ dataDir: first.dataDir });
  const agent = await ScriptedAgent.enrol(await controller.token('edge'));
  const stream = agent.connect();
  const { running } = await stream.nextBundle();
  stream.report(running);
  stream.count('one', { 'edge-billing': [12n, 1200n] });
  stream.count('two', { 'edge-billing': [3n, 300n] });
  await stream.finish();
  const billing = { packets: '15', bytes: '1500', accountingName: 'shop_traffic', ruleSet: 'Policy', position: 4 };
  expect(await counter(controller, 'shop-app', 'shop')).toMatchObject({ packets: '0', lastHitAt: null });

  await controller.push(withRule('edge-billing', false, withRule('edge-updates', false)));
  expect(await counter(controller, 'edge-billing')).toMatchObject({ ...billing, removed: false });
  const after = agent.connect(running);
  after.report((await after.nextBundle()).running);
  await after.finish();
  expect(await counter(controller, 'edge-billing')).toMatchObject({ ...billing, removed: true });
  expect(await counter(controller, 'edge-updates')).toBeUndefined();
});

test('a large report is stored whole and read in pages, and one over the limits is refused', async () => {
  const controller = await testController();
  const stream = (await ScriptedAgent.enrol(await controller.token('edge'))).connect();
  stream.count('e', Object.fromEntries(Array.from({ length: 2500 }, (_, n) => [`r${n}`, [1n, 60n]])));
  stream.count('e'.repeat(65), {});
  expect(await stream.failure).toMatchObject({ code: status.INVALID_ARGUMENT });

  const ids: string[] = [];
  for (let after = '0'; after !== null;) {
    const page = await controller.get(`/firewalls/edge/counters?limit=1000&after=${after}`);
    ids.push(...page.items.map(({ ruleId }) => ruleId));
    after = page.next;
  }
  expect([ids.length, new Set(ids).size]).toEqual([2500, 2500]);
});

test('a rule with a very long name is counted like any other', async () => {
  const controller = await testController();
  const stream = (await ScriptedAgent.enrol(await controller.token('edge'))).connect();
  stream.count('e', { ['r'.repeat(3000)]: [1n, 60n] });
  expect(await stream.finish()).toMatchObject({ code: status.OK });
  expect((await controller.get('/firewalls/edge/counters')).items).toMatchObject([{ bytes: '60' }]);
});

test('a rule whose id finds no room does not stop the others of its report from counting', async () => {
  const storage = await (await testController()).storage();
  const totals = ['before', 'r'.repeat(32 * 2 ** 20), 'after'].map((ruleId) => ({ ruleId, packets: 1n, bytes: 60n }));
  expect(await storage.exclusively((db) => recordCounters(db, 'edge', { epoch: 'e', totals }, 1))).toBe('full');
  const ledger = await readLedger(storage.db, 'edge');
  expect([ledger.rules, totalsOf(ledger)]).toEqual([
    ['before', 'after'],
    [1n, 60n, 1n, 60n],
  ]);
});
