import { expect, test } from 'vitest';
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
