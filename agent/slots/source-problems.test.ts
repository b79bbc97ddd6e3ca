import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../settings.js';
import { Interfaces } from './interfaces.js';
import { originFor } from './origins.js';
import { sourceProblems } from './source-problems.js';
import { Source } from './source.js';

test.each([
  ['https://me:se/cret@feed.example/list.txt', 'https://…: its URL is malformed'],
  ['ftp://me:secret@feed.example/list.txt', 'ftp://feed.example/list.txt: its URL is neither HTTP nor HTTPS'],
])('the alert for %s keeps its password back', async (url, start) => {
  const slot = { kind: 'table', label: 'feed', source: url, families: [4] };
  const source = new Source(
    originFor(slot, undefined, DEFAULT_SETTINGS, new Interfaces()).origin(),
    undefined,
    () => {},
  );
  await source.refresh();
  expect(sourceProblems(slot, source)).toMatchObject([{ detail: `${start}; it is empty` }]);
});
