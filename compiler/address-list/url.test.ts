import { expect, test } from 'vitest';
import { compileFirewall, readPolicy } from '../index.js';
import { withoutSecrets } from './url.js';

test.each([
  ['https://me:p@ss@feed.example/list.txt?key=1', 'https://feed.example/list.txt'],
  ['https://me:p" s@feed.example:8443/list.txt#key', 'https://feed.example:8443/list.txt'],
  ['https://feed.example?mail=me@example.com&key=1', 'https://feed.example'],
  ['https://feed.example/lists@main/a.txt', 'https://feed.example/lists@main/a.txt'],
  ['https://me:12/34@feed.example/', 'https://…'],
  ['https://me:p@s/s@feed.example/', 'https://…'],
  ['https://me:p#s@feed.example/', 'https://…'],
  ['{table: "https://me:p\\"s@feed.example/a?key=1", refresh: 1h}', '{table: "https://feed.example/a", refresh: 1h}'],
  ['lists/a@b?.txt', 'lists/a@b?.txt'],
])('%s is shown as %s', (text, shown) => expect(withoutSecrets(text)).toBe(shown));

test("tables that are written in place stay apart, and their labels hold no URL's key", () => {
  const rule = (list: number) => `{ deny: any, from: { table: 'https://me:secret@feed.example/?list=${list}' } }`;
  const { policy } = readPolicy(
    Buffer.from(`glacis: 1\nfirewalls: { g: { rules: [${rule(1)}, ${rule(2)}] } }`),
    'p.yaml',
  );
  const { slots } = compileFirewall(policy!, 'g', {}).artifact!;
  expect(slots.map(({ label }) => label)).toEqual(Array(2).fill('{table: "https://feed.example/"}'));
  expect(new Set(slots.map(({ name }) => name)).size).toBe(2);
});
