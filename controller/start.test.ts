import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { scratch, testController } from '../test/fleet/support/controller.js';
import { ScriptedAgent } from '../test/fleet/support/scripted-agent.js';

const mode = (path: string) => (statSync(path).mode & 0o777).toString(8);

test('the first start makes all that it needs, for its owner alone, whatever the umask', async () => {
  const umask = process.umask(0);
  onTestFinished(() => void process.umask(umask));
  const { dataDir, adminToken, close } = await testController();

  expect(mode(dataDir)).toBe('700');
  const names = readdirSync(dataDir);
  expect(names).toEqual(expect.arrayContaining(['admin.token', 'ca.pem', 'client.json', 'glacis.db', 'glacis.db-wal']));
  expect(names.filter((name) => mode(join(dataDir, name)) !== '600')).toEqual([]);

  await close();
  expect(existsSync(join(dataDir, 'client.json'))).toBe(false);
  expect(readFileSync(join(dataDir, 'glacis.db')).includes(adminToken)).toBe(false);
});

test('a restart keeps the keys, the token and the agents, and closes files that were opened up', async () => {
  const first = await testController();
  const agent = await ScriptedAgent.enrol(await first.token('edge'));
  await first.close();
  chmodSync(first.dataDir, 0o755);
  chmodSync(join(first.dataDir, 'glacis.db'), 0o644);

  const second = await testController({ dataDir: first.dataDir });
  expect(second.adminToken).toBe(first.adminToken);
  expect([mode(first.dataDir), mode(join(first.dataDir, 'glacis.db'))]).toEqual(['700', '600']);
  agent.address = second.agentAddresses[0];
  await agent.confirm();
  expect((await second.firewall('edge')).agent.confirmedAt).not.toBeNull();
  expect((await ScriptedAgent.enrol(await second.token('shop'))).keys).toEqual(agent.keys);
});

test('resetting the admin token revokes the old one', async () => {
  const first = await testController();
  await first.close();
  const second = await testController({ dataDir: first.dataDir, resetAdminToken: true });
  expect((await second.call('GET', '/firewalls', undefined, first.adminToken)).status).toBe(401);
  expect((await second.call('GET', '/firewalls')).status).toBe(200);
});

test('a second controller cannot share a data directory, and does not disturb the first', async () => {
  const { dataDir } = await testController();
  await expect(testController({ dataDir })).rejects.toThrow('another controller is running');
  expect(existsSync(join(dataDir, 'client.json'))).toBe(true);
});

test('a port in use is explained, and the directory is released', async () => {
  const taken = { host: '127.0.0.1', port: Number(new URL((await testController()).url).port) };
  const dataDir = scratch();
  await expect(testController({ dataDir, listen: taken })).rejects.toThrow(/another program.*--listen/);
  await expect(testController({ dataDir, agentListen: taken })).rejects.toThrow(/another program.*--agent-listen/);
  await testController({ dataDir });
});

test('a shared directory with other files in it is left alone', async () => {
  const dataDir = join(scratch(), 'shared');
  mkdirSync(dataDir);
  chmodSync(dataDir, 0o755);
  writeFileSync(join(dataDir, 'notes.txt'), '');
  await expect(testController({ dataDir })).rejects.toThrow('a directory of its own');
  expect([mode(dataDir), readdirSync(dataDir)]).toEqual(['755', ['notes.txt']]);
});

test('a database from a newer release is refused', async () => {
  const first = await testController();
  await sql`insert into kysely_migration values ('9999-future', '2099-01-01T00:00:00.000Z')`.execute(
    (await first.storage()).db,
  );
  await first.close();
  await expect(testController({ dataDir: first.dataDir })).rejects.toThrow(/a newer Glacis.*9999-future/);
});

test('a damaged database is refused, and not replaced', async () => {
  const dataDir = scratch();
  const junk = 'this is no database\n'.repeat(100);
  writeFileSync(join(dataDir, 'glacis.db'), junk);
  await expect(testController({ dataDir })).rejects.toThrow(/cannot open .*glacis.db: file is not a database/);
  expect(readFileSync(join(dataDir, 'glacis.db'), 'utf8')).toBe(junk);
});
