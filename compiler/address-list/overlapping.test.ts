import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressList, intersect, isEmpty, overlapping } from './index.js';

const entry = fc
  .tuple(fc.constantFrom('0.0.0.', '::'), fc.nat(9), fc.nat(9))
  .map(([stem, a, b]) => `${stem}${Math.min(a, b)}-${stem}${Math.max(a, b)}`);

test('the sweep finds what comparing every pair finds', () => {
  const meet = (a: string, b: string) => !isEmpty(intersect(addressList([a]), addressList([b])));
  fc.assert(
    fc.property(fc.array(entry), fc.array(entry), (asked, entries) => {
      const pairs = asked.map((one) => entries.flatMap((other, place) => (meet(one, other) ? [place] : [])));
      expect(overlapping(asked, entries)).toEqual(pairs);
    }),
    { seed: 1 },
  );
});
