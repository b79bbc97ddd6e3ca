import { expect, test } from 'vitest';
import { verifyBlocks, verifyBundle, verifyKeyUpdate } from '../../proto/index.js';
import { testController } from '../../test/fleet/support/controller.js';
import { webFleet, withText } from '../../test/fleet/support/policies.js';
import { PATIENT } from '../../test/fleet/support/scripted-agent.js';
import { scriptedFleet, YAML } from '../../test/fleet/support/scripted-fleet.js';

test('a block is signed, reaches agents with no bundle, can be cut up, and never covers management', async () => {
  const { controller, agents, streams, running } = await scriptedFleet(['a', 'b']);
  await streams.b.finish();
  const nextList = async (stream = streams.a) => verifyBlocks((await stream.next()).blocks!, agents.a.keys)!;

  const made = await controller.post('/blocks', { addresses: ['198.51.100.9/30', '2001:db8::1'], reason: 'scans' });
  expect(made.firewalls).toMatchObject([
    { firewall: 'a', delivery: 'pending' },
    { firewall: 'b', delivery: 'offline' },
  ]);
  const { serial, blocks } = await nextList();
  expect(blocks.map(({ cidr }) => cidr)).toEqual(['198.51.100.8/30', '2001:db8::1/128']);
  streams.a.report({ ...running.a, blocksSerial: serial });
  const reach = async () => (await controller.get('/blocks/reach?address=198.51.100.9')).items[0];
  await expect.poll(reach, PATIENT).toMatchObject({ effect: 'full', delivery: 'applied' });

  const shorter = await controller.post('/blocks', { addresses: ['198.51.100.8/30'], expiresInSeconds: 5 });
  expect(shorter.blocks).toMatchObject([{ expiresAt: null, reason: 'scans' }]);
  await nextList();
  await controller.post('/unblocks', { addresses: ['198.51.100.9', '2001:db8::/32'] });
  const rest = await nextList();
  expect(rest.blocks.map(({ cidr }) => cidr)).toEqual(['198.51.100.10/31', '198.51.100.8/32']);
  expect(await nextList(agents.b.connect(running.b))).toEqual(rest);
  expect((await controller.get('/blocks?address=198.51.100.11')).items).toHaveLength(1);

  const codeOf = async (path: string, body: object) => (await controller.call('POST', path, body)).body.error.code;
  for (const address of ['127.0.0.0/8', '0.0.0.0/0'])
    expect(await codeOf('/blocks', { addresses: [address] })).toBe('lock-out');
  expect(await codeOf('/blocks', { addresses: ['203.0.113.1'], table: 'Typo' })).toBe('no-effect');
  expect(await codeOf('/blocks', { addresses: ['203.0.113.256'] })).toBe('bad-request');
  expect(await codeOf('/unblocks', { addresses: ['203.0.113.1'] })).toBe('not-found');
  expect((await controller.get('/revisions')).items).toHaveLength(1);

  const plan = await controller.plan(withText(/.*name: listed.*\n/, '', webFleet(['a', 'b'], 80)), {
    ...YAML,
    quick: true,
  });
  expect(plan.groups[0].notes[0]).toContain('central blocks would lose effect here: it has no run-time table');
});

test('a new signing key comes first, with the word of the CA, and no signed message passes for another', async () => {
  const { controller, agents, streams, running, push } = await scriptedFleet(['a', 'b']);
  const { caPem } = agents.a.identity;
  await streams.b.finish();
  await controller.post('/signing-keys');
  await streams.a.next();
  const key = await controller.post('/signing-keys');
  const signed = (await streams.a.next()).keyUpdate!;
  expect(verifyKeyUpdate(signed, caPem)!.key).toEqual(key);
  const stranger = await testController();
  expect(
    verifyKeyUpdate(
      signed,
      (
        await (
          await stranger.storage()
        ).db
          .selectFrom('keys')
          .selectAll()
          .where('purpose', '=', 'ca')
          .executeTakeFirstOrThrow()
      ).certificate_pem!,
    ),
  ).toBeUndefined();

  await push(81, { waves: [] });
  await controller.post('/blocks', { addresses: ['198.51.100.9'] });
  const late = agents.b.connect(running.b);
  expect(verifyKeyUpdate((await late.next()).keyUpdate!, caPem)!.key).toEqual(key);
  const [{ bundle }, { blocks }] = [await late.next(), await late.next()];
  const expectations = { keys: [key], firewall: 'b', minimumSerial: 0n };
  expect(verifyBundle(bundle!, expectations).ok).toBe(true);
  expect(verifyBundle(bundle!, { ...expectations, keys: agents.b.keys })).toMatchObject({ reason: 'unknown-key' });
  expect(verifyBundle(blocks!, expectations)).toMatchObject({ reason: 'bad-signature' });
  expect([verifyBlocks(bundle!, [key]), verifyBlocks(blocks!, [key])?.blocks.length]).toEqual([undefined, 1]);
});
