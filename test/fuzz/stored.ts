// What we wrote to a disk ourselves, and may find damaged.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { NewerFormatError, readRecord, writeRecord } from '../../agent/state/record.js';
import { backUp, restore } from '../../controller/storage/backup.js';
import { smallController } from './api.js';
import { assertNoLeak, refusing, type Start } from './parser.js';

export const stateFile: Start = async (dir) => {
  const [path, data] = [join(dir, 'state'), { serial: '17', entries: [{ cidr: '192.0.2.1', hides: false, at: 5 }] }];
  await writeRecord(path, data, Buffer.from('ranges\nand more'));
  const samples = [readFileSync(path, 'utf8')];
  const attempt = refusing(NewerFormatError, async (input) => {
    writeFileSync(path, input);
    const stored = await readRecord(path);
    if (stored.status !== 'ok') return false;
    assert.deepEqual([stored.data, String(stored.blob)], [data, 'ranges\nand more'], 'damage goes unnoticed');
    return true;
  });
  return { samples, attempt };
};

export const backup: Start = async (dir) => {
  const [source, target, file, good] = ['source', 'target', 'backup', 'good'].map((name) => join(dir, name));
  await (await smallController(source)).close();
  await backUp({ dataDir: source }, good);
  const sample = gunzipSync(readFileSync(good)).toString();
  const secrets = [...sample.matchAll(/PRIVATE KEY-----\\n([\w+/]{40})/g)].map(([, start]) => start);
  assert(secrets.length > 0);

  async function attempt(input: string) {
    writeFileSync(file, gzipSync(input, { level: 1 }));
    const failure = await restore({ dataDir: target }, file).catch((error: Error) => error);
    if (failure) {
      const { message } = failure;
      if (failure.constructor !== Error || !message.includes(file)) throw failure;
      assert(message.length < 1000 && !secrets.some((secret) => message.includes(secret)), 'it quotes the file');
      assertNoLeak(message, input);
      // A refusal leaves the database empty, which the next input shows by not being told that it is in use.
    } else rmSync(target, { recursive: true });
    return !failure;
  }
  return { samples: [sample], attempt, isCostly: true };
};
