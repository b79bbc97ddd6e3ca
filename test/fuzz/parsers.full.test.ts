import { expect, test } from 'vitest';
import { FIRST_SEED, Random } from '../support/random.js';
import { Mutator } from './mutate.js';
import { PARSERS } from './parsers.js';

/** Each of these is compiled, checked and converted, so they get fewer. */
const COSTLY = ['yaml', 'fwb', 'dump'];

test.each(Object.keys(PARSERS))('%s takes its samples, and survives changes to them', (name) => {
  const { samples, attempt } = PARSERS[name];
  expect(samples.some(attempt)).toBe(true);
  const [mutator, random] = [new Mutator(samples), new Random(FIRST_SEED)];
  for (let left = COSTLY.includes(name) ? 10 : 200; left > 0; left--) attempt(mutator.next(random));
});
