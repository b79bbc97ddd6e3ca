// What fuzzing and `npm run bench -- limits` have found.
import { expect, test } from 'vitest';
import { readTable } from '../../compiler/address-list/index.js';
import { readPolicy } from '../../compiler/index.js';

const errorsOf = (text: string) => readPolicy(Buffer.from(text), 'p').diagnostics.map(({ message }) => message);

test.each([
  ['stray brackets', `glacis: 1\n${']'.repeat(8_000_000)}`, 'not valid YAML'],
  ['stray commas', `glacis: 1\nx: [${','.repeat(50_000)}]`, 'not valid YAML'],
  ['short lines in a dump', `*filter\n${'-A INPUT\n'.repeat(200_001)}`, 'over 200000 lines'],
  ['words in a line of a dump', `*filter\n-A INPUT ${'-m tcp '.repeat(10_000)}`, 'over 65536 characters'],
])('a flood of %s gets one error', (_, text, error) => {
  expect(errorsOf(text)).toEqual([expect.stringContaining(error)]);
});

test('large JSON is measured before it is parsed, and brackets in its strings do not count', () => {
  expect(() => readTable(Buffer.from('['.repeat(11_000_000)))).toThrow('more than 32 deep');
  const quoted = JSON.stringify({ note: `\\"${'['.repeat(11_000_000)}`, list: ['192.0.2.1'] });
  expect(readTable(Buffer.from(quoted)).entries).toBe(1);
});
