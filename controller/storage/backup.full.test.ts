import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { verifyKeyUpdate } from '../../proto/index.js';
import { scratch, testController } from '../../test/fleet/support/controller.js';
import { webFleet } from '../../test/fleet/support/policies.js';
import { databaseFor } from '../../test/fleet/support/postgres.js';
import { scriptedFleet, YAML } from '../../test/fleet/support/scripted-fleet.js';
import { backUp, restore } from './backup.js';

async function newLocation() {
  const dataDir = join(scratch(), 'data');
  return { dataDir, database: await databaseFor(dataDir) };
}

// Where the suite runs on PostgreSQL, this moves from SQLite to it, and then backs that up.
test('after an older backup is restored, everything is there, and agents take the next push', async () => {
  const { controller, agents, streams, push } = await scriptedFleet(['a'], { database: undefined });
  streams.a.count('e', { web: [2n ** 60n + 1n, 5n] });
  await expect
    .poll(async () => (await controller.get('/rules?rule=web')).items[0].bytes, { timeout: 60_000 })
    .toBe('5');
  const file = join(scratch(), 'backup');
  await backUp({ dataDir: controller.dataDir }, file);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await expect(backUp({ dataDir: controller.dataDir }, file)).rejects.toThrow('exists already');
  const paths = ['/revisions/1', '/revisions/1/policy', '/rollouts/1', '/firewalls/a/counters', '/tokens'];
  const before = await Promise.all(paths.map(controller.get));

  await push(81);
  const { running } = await streams.a.accept();
  const rotated = await controller.post('/signing-keys');
  await controller.close();

  const [first, second] = [await newLocation(), await newLocation()];
  await restore(first, file);
  await expect(restore(first, file)).rejects.toThrow('it is in use');
  await backUp(first, `${file}2`);
  await restore(second, `${file}2`);
  const restored = await testController(second, controller.adminToken);
  expect(await Promise.all(paths.map(restored.get))).toEqual(before);

  // The rules of the backup are pushed, which by the database alone would be no change.
  await restored.push(webFleet(['a'], 80), YAML);
  agents.a.address = restored.agentAddresses[0];
  const stream = agents.a.connect({ ...running, keyId: rotated.keyId, keySerial: 2n ** 50n });
  expect(verifyKeyUpdate((await stream.next()).keyUpdate!, agents.a.identity.caPem)).toEqual({
    serial: 2n ** 50n + 1n,
    key: agents.a.keys[0],
  });
  expect((await stream.nextBundle()).serial).toBeGreaterThan(running.serial);
});

test('a damaged, foreign or newer file restores nothing', async () => {
  const { dataDir, databaseUrl } = await testController();
  const file = join(scratch(), 'backup');
  await backUp({ dataDir, database: databaseUrl }, file);
  const good = readFileSync(file);
  const lines = gunzipSync(good).toString().trimEnd().split('\n');
  const location = await newLocation();
  const cases = [
    [good.subarray(0, -20), /cannot read|cut off/],
    [gzipSync(lines.slice(0, -1).join('\n')), /cut off/],
    [gzipSync(lines.toSpliced(2, 1).join('\n')), /cut off/],
    [gzipSync(lines.join('\n').replace('"version":1', '"version":2')), /newer Glacis/],
    [gzipSync(lines.join('\n').replace('"table":"keys"', '"table":"kysely_migration"')), /line \d+ is not a row/],
    [gzipSync([...lines, lines[1]].join('\n')), /line \d+ is not a row/],
    [gzipSync(lines.toSpliced(1, 0, lines[1]).join('\n')), /rows before line \d+ are refused/],
    [
      gzipSync(lines.join('\n').replace('"table":"audit","row":{"id":1,', '"table":"audit","row":{"id":1e18,')),
      /nothing was restored/,
    ],
    [gzipSync('{}'), /not a backup/],
    [Buffer.from('text'), /cannot read/],
  ] as const;
  for (const [content, message] of cases) {
    writeFileSync(`${file}.bad`, content);
    await expect(restore(location, `${file}.bad`)).rejects.toThrow(message);
  }
  await expect(restore(location, `${file}.none`)).rejects.toThrow('no such file');
  await restore(location, file);
});
