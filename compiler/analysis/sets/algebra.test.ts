import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomFirewall, resolvedOf } from '../../../test/support/random-policy.js';
import { contains, members, normalize, span } from '../../model/ranges.js';
import { plainView, setOf } from '../walk/view.js';
import { Algebra } from './algebra.js';
import { encloses } from './boxes.js';
import { DecisionList } from './decision-list.js';
import { Names } from './names.js';
import { EMPTY } from './nodes.js';
import { namesIn, Space } from './space.js';
import { readWord, valuesOf, wordIn } from './words.js';

const WORD = { first: 0, bits: 6 };
const ALL = members(span(0, 63));
const ranges = fc
  .array(fc.tuple(fc.nat(63), fc.nat(20)), { maxLength: 5 })
  .map((pairs) => normalize(pairs.flatMap(([first, length]) => span(first, Math.min(63, first + length)))));

test('the operations agree with those on members', () => {
  fc.assert(
    fc.property(ranges, ranges, (one, other) => {
      const sets = new Algebra();
      const [a, b] = [wordIn(sets, WORD, one), wordIn(sets, WORD, other)];
      const those = (fits) => ALL.filter((value) => fits(contains(one, value), contains(other, value)));
      const listed = (set) => members(valuesOf(sets, set, WORD));
      expect(listed(sets.and(a, b))).toEqual(those((x, y) => x && y));
      expect(listed(sets.or(a, b))).toEqual(those((x, y) => x || y));
      expect(listed(sets.minus(a, b))).toEqual(those((x, y) => x && !y));
      expect(sets.meets(a, b)).toBe(those((x, y) => x && y).length > 0);
      expect(sets.within(a, b)).toBe(those((x, y) => x && !y).length === 0);
      expect(sets.not(sets.not(a))).toBe(a);
      if (a !== EMPTY) expect(contains(one, readWord(sets.pick(a, new Uint8Array(6)), WORD))).toBe(true);
    }),
    { seed: 1 },
  );
});

test('freeing leaves the older sets as they were', () => {
  const sets = new Algebra();
  const word = { first: 0, bits: 128 };
  const kept = wordIn(sets, word, span(5, 77));
  sets.forEachFreeing(members(span(1, 6000)), (n) => {
    const single = wordIn(sets, word, span(n * 0x9e3779b97f4a7c15n));
    if (sets.minus(sets.or(kept, single), single) !== kept) throw new Error(`wrong at ${n}`);
  });
  expect(sets.size).toBeLessThan(300_000);
  expect(wordIn(sets, word, span(5, 77))).toBe(kept);
});

test.each([4, 6] as const)('boxes never hide that IPv%i sets meet or nest', (family) => {
  const firewall = resolvedOf({
    ...randomFirewall(1),
    ipv6: true,
    policy: [1, 2, 3, 4, 5, 6, 7, 8].flatMap((seed) => randomFirewall(seed).policy),
  });
  const space = new Space(family, namesIn(firewall, family));
  const items = firewall.families[family].lists
    .get('policy')
    .map(({ match }) => ({ set: setOf(plainView(space), match), ends: true, box: undefined }));
  const list = new DecisionList(space, items);
  expect(items.length).toBeGreaterThan(10);
  for (const one of items) {
    const near = list.near(one.box);
    for (const [index, other] of items.entries()) {
      if (space.meets(one.set, other.set)) expect(near).toContain(index);
      if (other.set !== EMPTY && space.within(other.set, one.set)) expect(encloses(one.box, other.box)).toBe(true);
    }
  }
});

test('wildcards get a class beside the names that they match', () => {
  const names = new Names(['tun0', 'tun*', 'tun1*', 'eth0']);
  const matched = (pattern) => members(names.matching([pattern])).map((index) => names.patterns[Number(index)]);
  expect(matched('tun*')).toEqual(['tun0', 'tun*', 'tun1*']);
  expect(matched('tun0')).toEqual(['tun0']);
  expect(['tun12', 'tun7', 'ppp0'].map((name) => names.patterns[names.numberOf(name)])).toEqual(['tun1*', 'tun*', '*']);
});
