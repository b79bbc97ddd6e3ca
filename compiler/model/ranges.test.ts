import fc from 'fast-check';
import { expect, it } from 'vitest';
import { complement, contains, covers, intersect, members, normalize, overlaps } from './ranges.js';

const DOMAIN = Array.from({ length: 32 }, (_, n) => BigInt(n));
const value = fc.constantFrom(...DOMAIN);
const loose = fc.array(
  fc.tuple(value, value).map(([a, b]) => (a < b ? [a, b] : [b, a])),
  { maxLength: 5 },
);
const has = (ranges, number) => ranges.some(([first, last]) => first <= number && number <= last);

it('agrees with sets of numbers', () => {
  fc.assert(
    fc.property(loose, loose, (one, other) => {
      const [a, b] = [normalize(one), normalize(other)];
      const inA = DOMAIN.filter((number) => has(one, number));
      const inBoth = inA.filter((number) => has(other, number));
      expect(members(a)).toEqual(inA);
      expect(a.every(([first], index) => index === 0 || first > a[index - 1][1] + 1n)).toBe(true);
      expect(DOMAIN.filter((number) => contains(a, number))).toEqual(inA);
      expect(members(intersect(a, b))).toEqual(inBoth);
      expect(members(complement(a, 31n))).toEqual(DOMAIN.filter((number) => !has(one, number)));
      expect([overlaps(a, b), covers(b, a)]).toEqual([inBoth.length > 0, inBoth.length === inA.length]);
    }),
  );
});
