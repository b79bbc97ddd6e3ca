import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { waitFor } from '../../cli/demo/service.js';
import { webFleet } from './support/policies.js';
import { CONTROLLER, Site, VISITOR } from './support/site.js';

async function running(names: string[], controllerOptions: string[] = []) {
  const site = new Site(names);
  onTestFinished(() => site.close());
  const controller = await (await site.wire()).startController(0, controllerOptions);
  await Promise.all(names.map((name) => site.enrol(name, '--confirm-within', '3')));
  await site.until('every agent to connect', ({ agent }) => agent.connected);
  expect(await site.push(webFleet(names, 80), '--soak', '0')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('access: proved'),
  });
  return { site, controller };
}

test('a bad canary stops a rollout, and the rest never see it', async () => {
  const names = ['a', 'b', 'c'];
  const { site } = await running(names);
  const rulesets = () => Promise.all(names.map(async (name) => (await site.ruleset(name)).match(/dport \d+/g)));
  const [before, { firewalls }] = [await rulesets(), await site.json('status')];

  const bad = webFleet(names, 81, 'accept: tcp/7444, from: firewall');
  expect(await site.push(bad, '--soak', '0')).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect(await site.push(bad, '--soak', '0', '--force')).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(
      /a +1 +back on its earlier rules .*\nb +2 +not sent\nc +2 +not sent\nRollout 2 was rolled back: a failed/,
    ),
  });

  const after = await site.until(
    'all to run revision 1',
    (it) => it.state === 'in-sync' && it.running.revision === 1 && !it.refusal,
  );
  expect(await rulesets()).toEqual(before);
  expect(after.firewalls.slice(1).map((it) => it.running)).toEqual(firewalls.slice(1).map((it) => it.running));
  expect(names.map((name) => site.agents[name].log.includes('"revision":"2"'))).toEqual([true, false, false]);
});

test('a central block stops real packets with no bundle, outlasts a restart, and ends with no controller', async () => {
  const { site, controller } = await running(['a']);
  await site.fleet.serve('a', site.hosts.a, 80);
  const { running: bundle } = await site.json('status', 'a');
  expect(await site.reaches('a', 80)).toBe(true);

  expect(await site.glacis('block', VISITOR)).toMatchObject({ status: 0, stdout: expect.stringMatching(/a +blocked/) });
  expect(await site.reaches('a', 80)).toBe(false);
  expect(await site.glacis('block', '192.0.2.0/24')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(CONTROLLER),
  });
  expect((await site.glacis('unblock', VISITOR)).status).toBe(0);
  expect([await site.reaches('a', 80), (await site.json('status', 'a')).running]).toEqual([true, bundle]);

  expect((await site.glacis('block', '198.51.100.77')).status).toBe(0);
  expect((await site.glacis('block', VISITOR, '--expires-in', '6')).status).toBe(0);
  await Promise.all([controller.stop('SIGKILL'), site.agents.a.stop('SIGKILL')]);
  await site.hosts.a.run(['nft', 'flush', 'ruleset']);
  site.startAgent('a');
  await waitFor(
    'the block to be back',
    () => site.ruleset('a'),
    (rules) => rules.includes('198.51.100.77'),
  );
  await waitFor('the other to expire', () => site.reaches('a', 80));
});

test('certificates renew, the key rotates, an older backup takes over, and a revoked agent is out', async () => {
  const { site, controller } = await running(['a'], ['--certificate-lifetime', '20']);
  const identity = () => readFileSync(join(site.fleet.stateDir('a'), 'identity.json'), 'utf8');
  const { agent } = await site.json('status', 'a');
  expect((await site.glacis('backup', 'old.backup')).status).toBe(0);

  const { keyId } = await site.json('rotate-key');
  await site.until('the new key', (it) => it.agent.keyId === keyId);
  expect(identity()).toContain(keyId);
  // The bundle on disk is signed by the old key, and must still load.
  await site.agents.a.stop('SIGKILL');
  site.startAgent('a');
  await site.until(
    'a new certificate',
    (it) =>
      it.state === 'in-sync' && it.agent.certificateExpiresAt > agent.certificateExpiresAt && it.alerts.length === 0,
  );
  expect((await site.push(webFleet(['a'], 81))).status).toBe(0);

  await controller.stop();
  expect((await site.glacis('restore', 'old.backup', '--data-dir', site.dataDir(1))).status).toBe(0);
  await site.startController(1, [], 7443);
  await site.until(
    'it to keep the later rules',
    (it) => it.state === 'refused' && it.running.revision === 2 && it.agent.keyId === agent.keyId,
  );
  expect(await site.push(webFleet(['a'], 82))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('applied and confirmed'),
  });

  expect((await site.glacis('revoke', 'a')).status).toBe(0);
  await waitFor('the agent to be told', () => site.agents.a.log.includes('no longer accepts this agent'));
  expect(await site.ruleset('a')).toContain('dport 82');
});
