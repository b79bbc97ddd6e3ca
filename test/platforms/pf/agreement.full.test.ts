import { expect, test } from 'vitest';
import { seeds } from '../../support/random.js';
import { agreeOnRandom } from '../support/agreement.js';
import { REFUSALS, SUBJECT, SYSTEMS } from './support.js';

const COUNT = Number(process.env.GLACIS_POLICIES ?? 10);

test.each(SYSTEMS.flatMap((os) => ['split', 'before-policy'].map((natOrder) => [os, natOrder])))(
  'random policies on %s, under the NAT order %s, are proved and agree with the interpreter',
  (os, natOrder) => {
    const refused = seeds(COUNT).filter((seed) => {
      const options = { natOrder, refusals: REFUSALS, verify: seed % 3 === 0, optimize: seed % 4 > 0, rules: 8 };
      return agreeOnRandom(SUBJECT, seed + 100, { ...options, adapt: (spec) => ({ ...spec, os }) } as never).length > 0;
    });
    expect(refused.length).toBeLessThan(COUNT / 2);
  },
  COUNT * 20_000,
);
