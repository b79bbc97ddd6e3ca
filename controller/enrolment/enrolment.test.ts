import { X509Certificate } from 'node:crypto';
import { status } from '@grpc/grpc-js';
import { expect, test } from 'vitest';
import { fetchPinnedCa, formatEnrolmentToken, parseEnrolmentToken } from '../../proto/index.js';
import { testController } from '../../test/fleet/support/controller.js';
import { newKeys, PATIENT, ScriptedAgent } from '../../test/fleet/support/scripted-agent.js';

const refusal = (text: string) => ({ code: status.UNAUTHENTICATED, details: expect.stringContaining(text) });

test('a token gives its firewall a client certificate, and no secret is logged or stored', async () => {
  const controller = await testController();
  const word = await controller.token('edge');
  const agent = await ScriptedAgent.enrol(word);

  expect(agent.firewall).toBe('edge');
  const certificate = new X509Certificate(agent.identity.certificatePem!);
  expect(certificate).toMatchObject({ ca: false, keyUsage: ['1.3.6.1.5.5.7.3.2'], subjectAltName: undefined });
  const stored = JSON.stringify(
    await (await controller.storage()).db.selectFrom('enrolment_tokens').selectAll().execute(),
  );
  for (const secret of [word, parseEnrolmentToken(word).secret, controller.adminToken, 'PRIVATE KEY']) {
    expect(controller.logged.join() + stored).not.toContain(secret);
  }
});

test('of many hosts that race for a token, one wins', async () => {
  const word = await (await testController()).token('edge');
  const results = await Promise.allSettled(Array.from({ length: 12 }, () => ScriptedAgent.enrol(word)));
  const winners = results.filter((result) => result.status === 'fulfilled');
  expect(winners).toHaveLength(1);
  await winners[0].value.confirm();
  for (const loser of results.filter((result) => result.status === 'rejected')) {
    expect(loser.reason).toMatchObject(refusal('has been used'));
  }
});

test('the winner may ask again, as it must if the answer was lost', async () => {
  const word = await (await testController()).token('edge');
  const keys = newKeys();
  expect((await ScriptedAgent.enrol(word, keys)).identity).toEqual((await ScriptedAgent.enrol(word, keys)).identity);
});

test('an unknown or expired token is refused, and a bad key does not use one up', async () => {
  const controller = await testController();
  const word = await controller.token('edge');
  const unknown = formatEnrolmentToken({ ...parseEnrolmentToken(word), secret: 'other' });
  await expect(ScriptedAgent.enrol(unknown)).rejects.toMatchObject(refusal('does not know'));
  for (const keys of [newKeys('P-384'), { ...newKeys(), publicKey: Buffer.from('junk') }]) {
    await expect(ScriptedAgent.enrol(word, keys)).rejects.toMatchObject({ code: status.INVALID_ARGUMENT });
  }
  await ScriptedAgent.enrol(word);

  const late = await controller.token('shop');
  await (
    await controller.storage()
  ).db
    .updateTable('enrolment_tokens')
    .set({ expires_at: Date.now() - 1 })
    .execute();
  await expect(ScriptedAgent.enrol(late)).rejects.toMatchObject(refusal('expired'));
});

test('controllers do not pass for each other, nor do their agents', async () => {
  const [ours, other] = [await testController(), await testController()];
  const word = await ours.token('edge');
  await expect(fetchPinnedCa(other.agentAddresses[0], parseEnrolmentToken(word).caSha256)).rejects.toThrow(
    'is not the controller',
  );

  const agent = await ScriptedAgent.enrol(word);
  const foreign = await ScriptedAgent.enrol(await other.token('edge'));
  const { caPem } = agent.identity;
  await expect(new ScriptedAgent(other.agentAddresses[0], agent.identity).confirm()).rejects.toMatchObject({
    code: status.UNAVAILABLE,
  });
  for (const identity of [{ caPem }, { ...foreign.identity, caPem }]) {
    const stranger = new ScriptedAgent(agent.address, identity);
    await expect(stranger.confirm()).rejects.toMatchObject(refusal('needs a certificate'));
    expect(await stranger.connect().failure).toMatchObject(refusal('needs a certificate'));
  }
});

test('enrolling a firewall again ends the access of its old agent', async () => {
  const controller = await testController();
  const old = await ScriptedAgent.enrol(await controller.token('edge'));
  const stream = old.connect();
  await expect.poll(async () => (await controller.firewall('edge')).state, PATIENT).toBe('no-policy');

  const { body } = await controller.call('POST', '/enrolment-tokens', { firewall: 'edge' });
  expect(body).toMatchObject({ replacesAgent: true, hasPolicy: false });
  await ScriptedAgent.enrol(body.token);
  const denied = { code: status.PERMISSION_DENIED };
  expect(await stream.failure).toMatchObject(denied);
  expect(await old.connect().failure).toMatchObject(denied);
  await expect(old.confirm()).rejects.toMatchObject(denied);
  expect((await controller.firewall('edge')).state).toBe('offline');
});

test('a token carries the advertised addresses, or those asked for', async () => {
  const controller = await testController({ advertise: ['fw.example.com', '[2001:db8::1]:443'] });
  const port = controller.agentAddresses[0].split(':')[1];
  expect(parseEnrolmentToken(await controller.token('a')).addresses).toEqual([
    `fw.example.com:${port}`,
    '[2001:db8::1]:443',
  ]);
  const { body } = await controller.call('POST', '/enrolment-tokens', { firewall: 'a', addresses: ['2001:db8::2'] });
  expect(parseEnrolmentToken(body.token).addresses).toEqual([`[2001:db8::2]:${port}`]);
});

test('revoking an agent ends its stream and its unused tokens, and a firewall can be forgotten', async () => {
  const controller = await testController();
  const agent = await ScriptedAgent.enrol(await controller.token('edge'));
  const [stream, spare] = [agent.connect(), await controller.token('edge')];
  await expect.poll(async () => (await controller.firewall('edge')).state, PATIENT).toBe('no-policy');
  expect((await controller.call('DELETE', '/firewalls/edge/agent')).status).toBe(204);
  expect(await stream.failure).toMatchObject({ code: status.PERMISSION_DENIED });
  await expect(ScriptedAgent.enrol(spare)).rejects.toMatchObject(refusal('does not know'));
  expect((await controller.firewall('edge')).state).toBe('no-agent');
  expect((await controller.call('DELETE', '/firewalls/edge')).status).toBe(204);
  expect((await controller.get('/firewalls')).items).toEqual([]);
});

test('an agent is asked to renew its certificate, and loses its stream if it does not', async () => {
  const controller = await testController({ certificateLifetimeMs: 6000 });
  const stream = (await ScriptedAgent.enrol(await controller.token('edge'))).connect();
  expect(await stream.next()).toEqual({ renewalDue: {} });
  expect(await stream.failure).toMatchObject(refusal('expired'));
});
