import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressList } from '../../compiler/address-list/index.js';
import { cidrOf, differenceOf, elementsOf } from './elements.js';

const cidrs = (ranges, family) => [...elementsOf(ranges, family)].map(cidrOf);

test.each([
  [4, (byte, bits) => `10.0.0.${byte}/${32 - bits}`],
  [6, (byte, bits) => `2001:db8::${byte.toString(16)}/${128 - bits}`],
])('the IPv%i difference is exactly what must be added and deleted', (family, text) => {
  const ranges = fc
    .array(fc.tuple(fc.nat(255), fc.nat(4)))
    .map((list) => addressList(list.map((pair) => text(...pair)))[family]);
  fc.assert(
    fc.property(ranges, ranges, (from, to) => {
      const [before, after] = [cidrs(from, family), cidrs(to, family)];
      const { added, removed } = differenceOf(from, to, family, 1000);
      expect(added.map(cidrOf)).toEqual(after.filter((cidr) => !before.includes(cidr)));
      expect(removed.map(cidrOf)).toEqual(before.filter((cidr) => !after.includes(cidr)));
    }),
  );
});

test('a difference beyond the limit is not worked out', () => {
  expect(differenceOf(new Uint32Array(), addressList(['10.0.0.1-10.0.0.254'])[4], 4, 5)).toBeUndefined();
});

test('a /0 becomes two halves', () => {
  expect(cidrs(addressList(['0.0.0.0/0'])[4], 4)).toEqual(['0.0.0.0/1', '128.0.0.0/1']);
});
