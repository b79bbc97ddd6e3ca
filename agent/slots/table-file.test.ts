import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../test/support/scratch.js';
import { parseTable } from './table-content.js';
import { TableFile } from './table-file.js';

test('reads regular files inside the allowed folders, and nothing else', async () => {
  const dir = scratch();
  const allowed = join(dir, 'tables');
  for (const folder of [allowed, `${allowed}2`]) {
    mkdirSync(folder);
    writeFileSync(join(folder, 'list'), '192.0.2.1\n');
  }
  symlinkSync(`${allowed}2/list`, join(allowed, 'link'));
  execFileSync('mkfifo', [join(allowed, 'pipe')]);
  const read = (path) => new TableFile(join(dir, path), [allowed], {}).read(undefined, 'due');

  expect((await read('tables/list')).entries).toBe(1);
  for (const path of ['tables2/list', 'tables2/missing', 'tables/link'])
    await expect(read(path)).rejects.toThrow(/outside/);
  await expect(read('tables/pipe')).rejects.toThrow(/regular file/);
  await expect(read('tables/missing')).rejects.toThrow(/no such file/);
});

test.each([
  ['a blank file', '', 1, false, /blank/],
  ['a file with only a comment', '# none\n', 500, false, undefined],
  ['a feed with only a comment', '# none\n', 1, true, /shrunk from 1 entries to 0/],
  ['a feed that loses nine tenths', '192.0.2.1\n', 100, true, /shrunk/],
  ['a small feed that shrinks', '192.0.2.1\n', 20, true, undefined],
  ['a feed that was empty before', '', 0, true, undefined],
])('%s', (_, text, entries, isFeed, refusal) => {
  const parse = (force) => () => parseTable(Buffer.from(text), {}, { last: { entries }, force, isFeed });
  if (refusal) expect(parse(false)).toThrow(refusal);
  else expect(parse(false)).not.toThrow();
  expect(parse(true)).not.toThrow();
});
