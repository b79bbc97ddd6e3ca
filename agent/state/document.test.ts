import { mkdirSync, readFileSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../test/support/scratch.js';
import { Document } from './document.js';

async function saved() {
  const dir = scratch();
  const open = () => Document.open(dir, 'it', { serial: 0 });
  const document = await open();
  await document.commit({ serial: 55 });
  return { open, document, path: join(dir, 'it.json') };
}

test.each([
  ['emptied', () => ''],
  ['cut short', (text) => text.slice(0, 30)],
  ['changed by one digit', (text) => text.replace(':55', ':54')],
  ['other JSON', () => 'null\n'],
])('a file that is %s is restored from its copy, and lost only with it', async (_, damage) => {
  const { open, path } = await saved();
  const text = readFileSync(path, 'utf8');
  writeFileSync(path, damage(text));
  expect(await open()).toMatchObject({ origin: 'repaired', value: { serial: 55 } });
  expect(await open()).toMatchObject({ origin: 'read', value: { serial: 55 } });
  for (const file of [path, `${path}.copy`]) writeFileSync(file, damage(text));
  expect(await open()).toMatchObject({ origin: 'lost', value: { serial: 0 } });
});

test('a newer format is refused, and left as it is', async () => {
  const { open, path } = await saved();
  writeFileSync(path, '{"format":2}\n');
  await expect(open()).rejects.toThrow(/format 2 .* upgrade/);
  expect(readFileSync(path, 'utf8')).toBe('{"format":2}\n');
});

test('only the owner can read it', async () => {
  expect(statSync((await saved()).path).mode & 0o077).toBe(0);
});

test('while it cannot be written, a commit changes nothing and an update waits', async () => {
  const { open, document, path } = await saved();
  mkdirSync(`${path}.new`);
  await expect(document.commit({ serial: 56 })).rejects.toThrow(/cannot write/);
  expect(document.value.serial).toBe(55);
  await document.update({ serial: 57 });
  expect(document.problems()).toMatchObject([{ kind: 'state-unwritable' }]);
  rmdirSync(`${path}.new`);
  await document.retry();
  expect(document.problems()).toEqual([]);
  expect((await open()).value.serial).toBe(57);
});
