import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openSqlite } from '../../controller/storage/sqlite.js';
import { artifactCodec } from '../../proto/index.js';
import { lab } from './support/lab.js';
import { COMPANY, withRule } from './support/policies.js';

test('a real agent refuses a stale and an unloadable bundle: its rules stay, and the controller shows why', async () => {
  const { fleet, hosts, agent, startAgent, push, inSync, reaches } = await lab();
  const db = openSqlite(join(fleet.dataDir, 'glacis.db'));
  onTestFinished(() => db.destroy());
  const office = () => db.selectFrom('firewalls').selectAll().where('name', '=', 'office').executeTakeFirstOrThrow();
  const first = await office();

  // Revision 2 runs. Any bundle that slipped through would bring back revision 1, which blocks port 22.
  expect((await push(withRule('office-git', true))).status).toBe(0);
  const { running } = await inSync();
  const ruleset = () => hosts.office.run(['nft', '--stateless', 'list', 'ruleset']);
  const rules = await ruleset();
  await agent.stop();

  const contents = db.selectFrom('artifact_contents').select('content').where('sha256', '=', first.artifact);
  const { content } = await contents.executeTakeFirstOrThrow();
  const artifact = artifactCodec.decode(content);
  const [file] = artifact.files;
  const unloadable = { ...artifact, files: [{ ...file, content: `${file.content}\nnot nftables\n` }] };
  const store = (bytes: Buffer) =>
    db.updateTable('artifact_contents').set({ content: bytes }).where('sha256', '=', first.artifact).execute();
  const cases = [
    ['stale-serial', first.serial, content],
    ['apply-failed', Date.now(), artifactCodec.encode(unloadable)],
  ] as const;

  for (const [reason, serial, bytes] of cases) {
    await store(bytes);
    await db
      .updateTable('firewalls')
      .set({ ...first, serial })
      .where('name', '=', 'office')
      .execute();
    const restarted = startAgent();
    const view = await fleet.until(
      'office',
      `to refuse with ${reason}`,
      (it) => it.state === 'refused' && it.refusal?.reason === reason,
    );
    expect([view.running, await ruleset(), await reaches(22)], reason).toEqual([running, rules, true]);
    if (reason === 'stale-serial') await restarted.stop();
  }

  expect(await fleet.glacis(['status'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/office +refused +2 \(wants 1\)[^]*apply-failed: /),
  });
  await store(content);
  expect((await push(COMPANY, '--retry')).status).toBe(0);
  expect(await inSync()).toMatchObject({ refusal: null, running: { revision: 3 } });
  expect(await reaches(22)).toBe(false);
});
