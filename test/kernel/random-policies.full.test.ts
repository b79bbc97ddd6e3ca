import { describe, it } from 'vitest';
import { seeds } from '../support/random.js';
import { BACK_ENDS, expectAgreement } from './agreement.js';

describe.each(Object.keys(BACK_ENDS))('%s agrees with the interpreter', (backEnd) => {
  const more = seeds(10).slice(3);
  it.each(more)('on random policy %i', (seed) => expectAgreement(seed, backEnd, { natOrder: 'split' }));
  it.each(more)('on random policy %i, with NAT before the policy', (seed) =>
    expectAgreement(seed, backEnd, { natOrder: 'before-policy' }),
  );
  it.each(seeds(3))('on long random policy %i', (seed) => expectAgreement(seed, backEnd, { rules: 300 }));
});
