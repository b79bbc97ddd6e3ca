// Rollouts over SSH through the loss of a replica, on PostgreSQL, with real OpenSSH servers.
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { waitFor } from '../../cli/demo/service.js';
import { Postgres } from '../fleet/support/postgres.js';
import { policyOf, SSH_RULE, SshSite } from './support/site.js';

const fleet = (port: number, ssh = [SSH_RULE]) =>
  policyOf({ a: 1, b: 2 }, [...ssh, `{ accept: tcp/${port}, to: firewall }`]);
const strategy = { waves: ['1'], soakSeconds: 0 };

test('waves, a lost replica, and a restored backup', async () => {
  const site = await new SshSite().wire();
  onTestFinished(() => site.close());
  const postgres = await Postgres.start();
  onTestFinished(() => postgres.remove());
  const database = ['--database', await postgres.newDatabase()];
  await site.startController(0, ...database);
  const [a, b] = [await site.managed('a', 1), await site.managed('b', 2)];
  await site.startController(1, ...database);
  expect(await site.push(fleet(80), { strategy })).toEqual({ state: 'completed', a: 'confirmed', b: 'confirmed' });
  expect((await site.glacis(['backup', 'backup', ...database])).status).toBe(0);

  // The canary locks the controller out, and the next wave never sees those rules.
  const release = await b.sh('cat /etc/glacis-push/current');
  const locking = await site.start(fleet(81, []), { strategy, force: true });
  await site.expire('a');
  expect(await site.outcome(locking)).toMatchObject({
    state: 'rolled-back',
    a: 'reverted',
    b: 'waiting',
  });
  expect([await site.admits('a', 81), await b.sh('cat /etc/glacis-push/current')]).toEqual([false, release]);

  // The replica that has loaded the canary's rules dies before it can confirm them.
  const hold = '[ "$1" != -f ] || { touch /run/held; while [ -f /run/hold ]; do sleep 0.1; done; }';
  await a.beforeNft(hold);
  await a.sh('touch /run/hold');
  const id = await site.start(fleet(82), { strategy });
  await waitFor('the load', () => a.sh('ls /run/held || true'));
  await site.controllers[0].stop('SIGKILL');
  await a.sh('rm /run/hold');
  expect(await site.outcome(id)).toEqual({ state: 'completed', a: 'confirmed', b: 'confirmed' });
  expect([await site.admits('a', 82), await site.admits('b', 82)]).toEqual([true, true]);

  // The older database knows the logins, and does not take the firewalls back unasked.
  await site.controllers[1].stop();
  expect((await site.glacis(['restore', 'backup', '--data-dir', join(site.dir, 'controller0')])).stderr).toBe('');
  await site.startController(0);
  for (const name of ['a', 'b'])
    await site.until(name, 'to be ahead', ({ refusal }) => refusal?.reason === 'stale-serial');
  expect(await site.admits('a', 82)).toBe(true);
  expect(await site.push(fleet(80))).toEqual({ state: 'completed', a: 'confirmed', b: 'confirmed' });
  expect(await site.admits('a', 82)).toBe(false);
});
