import { expect, test } from 'vitest';
import { addressList } from '../../compiler/address-list/index.js';
import { scratch } from '../../test/support/scratch.js';
import { LocalEntries } from './local-entries.js';

test('ranges that come to too many prefixes are refused, whether added or cut out, and nothing changes', async () => {
  const entries = await LocalEntries.open(scratch());
  await entries.set('t', addressList(['2001::/16']), { hides: false });
  const ranges = addressList(Array.from({ length: 9999 }, (_, n) => `2001:${n}::1-2001:${n}:ffff::fffe`));
  await expect(entries.set('t', ranges, { hides: false })).rejects.toThrow('at most 100000');
  await expect(entries.set('t', ranges)).rejects.toThrow('at most 100000');
  expect(entries.of('t')).toEqual([{ table: 't', cidr: '2001::/16', hides: false }]);
});
