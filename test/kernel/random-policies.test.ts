import { describe, it } from 'vitest';
import { seeds } from '../support/random.js';
import { BACK_ENDS, expectAgreement } from './agreement.js';

describe.each(Object.keys(BACK_ENDS))('%s agrees with the interpreter', (backEnd) => {
  it.each(seeds(1))('through the lookups of long policy %i', (seed) => expectAgreement(seed, backEnd, { rules: 150 }));
  describe.each(['split', 'before-policy'])('under the NAT order %s', (natOrder) => {
    it.each(seeds(3))('on random policy %i', (seed) => expectAgreement(seed, backEnd, { natOrder }));
  });
});
