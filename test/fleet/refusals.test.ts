import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openSqlite } from '../../controller/storage/sqlite.js';
import { bundleCodec, signBundle, type SignedBundle } from '../../proto/index.js';
import { lab } from './support/lab.js';
import { COMPANY, withRule } from './support/policies.js';

test('a real agent refuses each kind of bad bundle: its rules stay, and the controller shows why', async () => {
  const { fleet, hosts, agent, startAgent, push, inSync, reaches } = await lab();
  const db = openSqlite(join(fleet.dataDir, 'glacis.db'));
  onTestFinished(() => db.destroy());
  const stored = (firewall: string, revision: number) =>
    db
      .selectFrom('bundles')
      .select(['payload', 'signature', 'key_id as keyId'])
      .where('firewall', '=', firewall)
      .where('revision', '=', revision)
      .executeTakeFirstOrThrow();

  // Revision 2 runs. Any bundle that slipped through would bring back revision 1, which blocks port 22.
  expect((await push(withRule('office-git', true))).status).toBe(0);
  const { running } = await inSync();
  const ruleset = () => hosts.office.run(['nft', '--stateless', 'list', 'ruleset']);
  const rules = await ruleset();
  await agent.stop();
  await push(COMPANY);

  const key = await db.selectFrom('keys').selectAll().where('purpose', '=', 'signing').executeTakeFirstOrThrow();
  const ours = createPrivateKey(key.private_key_pem);
  const good = await stored('office', 3);
  const bundle = bundleCodec.decode(good.payload);
  const [file] = bundle.artifact!.files;
  const unloadable = { ...bundle.artifact!, files: [{ ...file, content: `${file.content}\nnot nftables\n` }] };
  const altered = Buffer.from(good.payload.toString('latin1').replace('accept', 'drop  '), 'latin1');
  const cases: [string, SignedBundle][] = [
    ['bad-signature', { ...good, payload: altered }],
    ['unknown-key', signBundle(bundle, generateKeyPairSync('ed25519').privateKey)],
    ['wrong-firewall', await stored('edge', 1)],
    ['stale-serial', await stored('office', 1)],
    ['unsupported-format', signBundle({ ...bundle, formatVersion: 99 }, ours)],
    ['apply-failed', signBundle({ ...bundle, artifact: unloadable }, ours)],
  ];

  for (const [index, [reason, { payload, signature, keyId }]] of cases.entries()) {
    await db
      .updateTable('bundles')
      .set({ payload: Buffer.from(payload), signature: Buffer.from(signature), key_id: keyId })
      .where('firewall', '=', 'office')
      .where('revision', '=', 3)
      .execute();
    const restarted = startAgent();
    const view = await fleet.until(
      'office',
      `to refuse with ${reason}`,
      (it) => it.state === 'refused' && it.refusal?.reason === reason,
    );
    expect(view.running, reason).toEqual(running);
    expect(await ruleset(), reason).toBe(rules);
    expect(await reaches(22), reason).toBe(true);
    if (index < cases.length - 1) await restarted.stop();
  }

  const shown = await fleet.glacis(['status']);
  expect(shown).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/office +refused +2 \(wants 3\)[^]*apply-failed: /),
  });
  expect((await push(COMPANY, '--retry')).status).toBe(0);
  expect(await inSync()).toMatchObject({ refusal: null, running: { revision: 4 } });
  expect(await reaches(22)).toBe(false);
});
