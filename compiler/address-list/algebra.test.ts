import { isIP, SocketAddress } from 'node:net';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addressList, cidrsOf, intersect, rangesOf, readEntry, subtract, union } from './index.js';

// Windows of 64 addresses at the places where carries and overflow happen.
const WINDOWS = [
  { family: 4, base: 0n },
  { family: 4, base: 2n ** 31n - 32n },
  { family: 4, base: 2n ** 32n - 64n },
  { family: 6, base: 0n },
  { family: 6, base: 2n ** 96n - 32n },
  { family: 6, base: 2n ** 128n - 64n },
];

function text(family, value) {
  if (family === 4) return [24n, 16n, 8n, 0n].map((shift) => (value >> shift) & 255n).join('.');
  return value.toString(16).padStart(32, '0').match(/..../g).join(':');
}

const spans = fc.array(fc.tuple(fc.nat(63), fc.nat(12)).map(([first, more]) => [first, Math.min(63, first + more)]));
const members = (list) => new Set(list.flatMap(([a, b]) => Array.from({ length: b - a + 1 }, (_, i) => a + i)));

describe.each(WINDOWS)('IPv$family from $base', ({ family, base }) => {
  const build = (list) =>
    addressList(list.map((ends) => ends.map((end) => text(family, base + BigInt(end))).join('-')));
  const of = (numbers) => build([...numbers].map((number) => [number, number]));

  test('set operations agree with sets of numbers', () => {
    fc.assert(
      fc.property(spans, spans, (a, b) => {
        const [inA, inB] = [members(a), members(b)];
        const read = [...rangesOf(build(a))].map(({ first, last }) => [Number(first - base), Number(last - base)]);
        expect(members(read)).toEqual(inA);
        expect(union(build(a), build(b))).toEqual(of([...inA, ...inB]));
        expect(subtract(build(a), build(b))).toEqual(of([...inA].filter((n) => !inB.has(n))));
        expect(intersect(build(a), build(b))).toEqual(of([...inA].filter((n) => inB.has(n))));
      }),
    );
  });

  test('the CIDRs are exact and fewest', () => {
    const fewest = (set, first, size) => {
      const inside = [...set].filter((n) => n >= first && n < first + size).length;
      if (inside === 0 || (inside === size && (base + BigInt(first)) % BigInt(size) === 0n)) return Math.sign(inside);
      return fewest(set, first, size / 2) + fewest(set, first + size / 2, size / 2);
    };
    fc.assert(
      fc.property(spans, (list) => {
        const cidrs = [...cidrsOf(build(list))];
        expect(addressList(cidrs)).toEqual(build(list));
        expect(cidrs).toHaveLength(fewest(members(list), 0, 64));
      }),
    );
  });
});

test('whole address spaces are one prefix each', () => {
  expect([...cidrsOf(addressList(['::/1', '8000::/1', '9.9.9.9/0']))]).toEqual(['0.0.0.0/0', '::/0']);
});

test('a long list is sorted', () => {
  const numbers = fc.sample(fc.bigInt(0n, 2n ** 31n - 1n), { numRuns: 6000, unbiased: true }).map((n) => n * 2n);
  const firsts = [...rangesOf(addressList(numbers.map((n) => text(4, n))))].map(({ first }) => first);
  expect(firsts).toEqual([...new Set(numbers)].sort((a, b) => Number(a - b)));
});

test('addresses are read and written as the system does it', () => {
  const piece = fc.constantFrom(':', ':', '::', '.', '0', '1', 'fF', 'abcd', '255', '256', '1.2.3.4', '1:2:3', 'g');
  const nearMiss = fc.array(piece, { maxLength: 9 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(fc.oneof(fc.ipV4(), fc.ipV6(), nearMiss), (address) => {
      fc.pre(!/^[\d.]+:\d+$/.test(address));
      expect(readEntry(address) !== undefined).toBe(isIP(address) !== 0);
      if (isIP(address) !== 6) return;
      const canonical = new SocketAddress({ address, family: 'ipv6' }).address;
      if (!canonical.includes('.')) expect([...cidrsOf(addressList([address]))]).toEqual([`${canonical}/128`]);
    }),
    { numRuns: 3000 },
  );
});
