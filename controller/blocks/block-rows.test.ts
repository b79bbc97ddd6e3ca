import { expect, test } from 'vitest';
import { fewCidrsIn, remainsOf } from './block-rows.js';
import { spansOfEntries } from './spans.js';

test('a few ranges, or a few holes, that come to too many prefixes are refused before they are stored', () => {
  const wide = spansOfEntries(Array.from({ length: 300 }, (_, n) => `2001:${n}::1-2001:${n}:ffff::fffe`));
  expect(() => fewCidrsIn(wide)).toThrow('20000 central blocks');
  const holes = spansOfEntries(Array.from({ length: 300 }, (_, n) => `2001:${n}::1`));
  expect(() => [...remainsOf([{ cidr: '2001::/16' }], holes)]).toThrow('20000 central blocks');
});
