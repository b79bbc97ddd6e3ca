import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressList } from '../../../compiler/address-list/index.js';
import { cidrOf, elementsOf } from '../elements.js';
import { addCommands } from './bulk-add.js';

const written = (ranges, family) => Array.from(addCommands('s', ranges, family), String);
const expected = (ranges, family) =>
  Array.from(elementsOf(ranges, family), (element) => `add s ${cidrOf(element)}\n`).join('');

test.each([
  [4, fc.tuple(fc.ipV4(), fc.nat(32))],
  [6, fc.tuple(fc.ipV6(), fc.nat(128))],
])('IPv%i lines are the same as those made from strings', (family, prefix) => {
  fc.assert(
    fc.property(fc.array(prefix), (prefixes) => {
      const ranges = addressList(prefixes.map((parts) => parts.join('/')))[family];
      expect(written(ranges, family).join('')).toBe(expected(ranges, family));
    }),
  );
});

test('a long list comes in pieces of whole lines', () => {
  const ranges = addressList(
    Array.from({ length: 50 }, (_, n) => `${n + 1}::1-${n + 1}:ffff:ffff:ffff:ffff:ffff:ffff:fffe`),
  )[6];
  const pieces = written(ranges, 6);
  expect(pieces.length).toBeGreaterThan(1);
  expect(pieces.every((piece) => piece.endsWith('\n'))).toBe(true);
  expect(pieces.join('')).toBe(expected(ranges, 6));
});
