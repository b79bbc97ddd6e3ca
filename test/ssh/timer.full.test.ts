// What could keep a host's timer from undoing rules, or undo the wrong ones. A real OpenSSH server, and real nftables.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { waitFor } from '../../cli/demo/service.js';
import { policyOf, SSH_RULE, SshSite } from './support/site.js';

const site = new SshSite();
let host;
beforeAll(async () => {
  await (await site.wire()).startController();
  host = await site.managed('a', 1, { allowScripts: true });
  await site.push(policy(80));
});
afterEach(() => host.sh('rm -f /usr/local/sbin/nft'));
afterAll(() => site.close());

const policy = (port: number, ssh = [SSH_RULE], more = '') =>
  policyOf({ a: 1 }, [...ssh, `{ accept: tcp/${port}, to: firewall }`], more);
const exists = (file: string) => waitFor(file, () => host.sh(`ls ${file} 2>/dev/null || true`));

test('a load that hangs is ended before the earlier rules come back', async () => {
  await host.beforeNft('[ "$1" != -f ] || [ -f /run/hung ] || { echo $$ >/run/hung; exec sleep 600; }');
  const id = await site.start(policy(81));
  await exists('/run/hung');
  await host.endTimer();
  expect(await site.outcome(id)).toMatchObject({ a: 'reverted', reason: expect.stringContaining('took too long') });
  expect(await host.sh('cat /proc/$(cat /run/hung)/cmdline 2>/dev/null || true')).toBe('');
});

test('a trial that starts late does not pass for drift', async () => {
  // The timer's process starts only when the next visit is comparing the rules, and that visit dawdles.
  const late = '(until [ -f /run/comparing ]; do sleep 0.1; done; exec setsid "$@") </dev/null >/dev/null 2>&1 &';
  await host.write('/usr/local/sbin/systemd-run', `#!/bin/sh\nshift 3\ntouch /run/started\n${late}\n`, 755);
  const dawdle = 'touch /run/comparing; until [ -f /etc/glacis-push/trial ]; do sleep 0.1; done; sleep 0.5';
  await host.beforeNft(`[ "$1" != -s ] || [ ! -f /run/started ] || [ -f /run/comparing ] || { ${dawdle}; }`);
  expect(await site.push(policy(82))).toEqual({ state: 'completed', a: 'confirmed' });
  expect([(await site.call('GET', '/firewalls/a')).drift, await site.admits('a', 82)]).toEqual([null, true]);
  await host.standIn('systemd.sh', 'systemd-run');
});

test('a script of the earlier rules that hangs does not hold up their return', async () => {
  const script = `options: { script-before: 'while [ -f /run/hang ]; do touch /run/hanging; sleep 0.1; done' }`;
  await site.push(policy(83, [SSH_RULE], script));
  await host.sh('touch /run/hang');
  const id = await site.start(policy(84, []), { force: true });
  await site.expire('a');
  await exists('/run/hanging');
  expect([await site.admits('a', 83), await site.admits('a', 84)]).toEqual([true, false]);
  await host.sh('rm /run/hang');
  expect(await site.outcome(id)).toMatchObject({ a: 'reverted', reason: expect.stringContaining('timer was ended') });
});
