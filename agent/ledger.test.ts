import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../test/support/scratch.js';
import { Ledger } from './ledger.js';

const ARTIFACT = { counters: [{ name: 'c_1', ruleId: 'web' }] };
const reading = (key, packets) => ({ key, name: 'c_1', packets: BigInt(packets), bytes: BigInt(packets) * 60n });

async function open(dir, readings) {
  const ledger = await Ledger.open(dir);
  ledger.register(ARTIFACT);
  ledger.record('nftables', readings);
  return ledger;
}

test('the total is exact through any order of traffic, polls, crashes and replaced counters', async () => {
  const event = fc.oneof(
    fc.integer({ min: 1, max: 1000 }),
    fc.constantFrom('poll', 'save', 'crash', 'replace', 'sweep'),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(event, { maxLength: 25 }), async (events) => {
      const dir = scratch();
      const kernel = new Map([['0', 0]]);
      const readings = () => [...kernel].map(([key, packets]) => reading(key, packets));
      let [ledger, live, sent] = [await open(dir, []), 0, 0];
      await ledger.save();
      for (const step of [...events, 'poll', 'save']) {
        if (typeof step === 'number') {
          kernel.set(String(live), kernel.get(String(live)) + step);
          sent += step;
        }
        if (step === 'poll' || step === 'sweep') ledger.record('nftables', readings());
        if (step === 'save' || step === 'sweep') await ledger.save();
        if (step === 'crash') ledger = await open(dir, readings());
        if (step === 'replace') kernel.set(String(++live), 0);
        if (step === 'sweep') for (const key of kernel.keys()) if (key !== String(live)) kernel.delete(key);
      }
      expect(ledger.totals()).toEqual([{ ruleId: 'web', packets: BigInt(sent), bytes: BigInt(sent) * 60n }]);
    }),
    { numRuns: 30 },
  );
});

test('a counter that someone resets goes on from its total', async () => {
  const ledger = await open(scratch(), []);
  ledger.record('nftables', [reading('a', 100)]);
  expect(ledger.seesReset('nftables', [reading('a', 7)])).toBe(true);
  ledger.record('nftables', [reading('a', 7)]);
  await ledger.save();
  expect(ledger.totals()[0].packets).toBe(107n);
});

test('a lost ledger starts a new epoch, and does not count again what the old one did', async () => {
  const dir = scratch();
  const first = await open(dir, []);
  first.record('nftables', [reading('a', 100)]);
  await first.save();
  for (const name of ['counters.json', 'counters.json.copy']) writeFileSync(join(dir, name), 'garbage');

  const second = await open(dir, [reading('a', 100)]);
  second.record('nftables', [reading('a', 105)]);
  await second.save();
  expect(second.epoch).not.toBe(first.epoch);
  expect(second.totals()[0].packets).toBe(5n);
});
