import { expect, onTestFinished, test } from 'vitest';
import { stringify } from 'yaml';
import { MAX_UNKNOWNS } from '../../compiler/analysis/sets/space.js';
import { checkPolicy, readPolicy } from '../../compiler/index.js';
import { FIRST_SEED, Random } from '../support/random.js';
import { scratch } from '../support/scratch.js';
import { Mutator } from './mutate.js';
import { started } from './parser.js';
import { PARSERS } from './parsers.js';

test.each(Object.keys(PARSERS))('%s takes its samples, and survives changes to them', async (name) => {
  const { samples, attempt, isCostly, close } = await started(PARSERS[name], scratch());
  onTestFinished(() => close?.());
  let accepted = false;
  for (const sample of samples) accepted ||= await attempt(sample);
  expect(accepted).toBe(true);
  const [mutator, random] = [new Mutator(samples), new Random(FIRST_SEED)];
  for (let left = isCostly ? 4 : close ? 30 : 200; left > 0; left--) await attempt(mutator.next(random));
});

test('the analyses have stack enough for as many run-time sets as they allow', () => {
  const names = Array.from({ length: MAX_UNKNOWNS - 10 }, (_, index) => `t${index}`);
  const addresses = Object.fromEntries(names.map((name) => [name, { table: name }]));
  const rules = [{ accept: 'ssh', from: names }];
  const { policy } = readPolicy(Buffer.from(stringify({ glacis: 1, addresses, firewalls: { a: { rules } } })), 'p');
  expect(checkPolicy(policy!).diagnostics).toEqual([]);
});
