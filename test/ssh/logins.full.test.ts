// Bootstrap, and the ways of logging in, against real OpenSSH servers. systemd is a stand-in.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Service, waitFor } from '../../cli/demo/service.js';
import { makeKey, PASSWORD } from './support/server.js';
import { CONTROLLER, policyOf, SSH_RULE, SshSite } from './support/site.js';

const site = new SshSite();
const PASSPHRASE = 'open sesame';
const file = (name: string, text: string | Buffer) => (writeFileSync(join(site.dir, name), text), name);
const locked = makeKey(join(site.dir, 'locked'), '-N', PASSPHRASE);
const held = makeKey(join(site.dir, 'held'));
const AGENT_RULE = '{ name: agent, accept: tcp/7443, from: firewall }';
let [host, bastion] = [];

beforeAll(async () => {
  await site.wire();
  site.env.SSH_AUTH_SOCK = join(site.dir, 'agent.sock');
  await new Service(site.home, ['ssh-agent', '-D', '-a', site.env.SSH_AUTH_SOCK], join(site.dir, 'agent.log')).says(
    'pid',
  );
  execFileSync('ssh-add', ['-q', held.path], { env: { PATH: process.env.PATH, ...site.env } });
  [host, bastion] = await Promise.all([site.server('a', 1), site.server('bastion', 9), site.startController()]);
  await host.standIn('systemd.sh', 'systemctl', 'systemd-run', 'boot');
  await host.sh('mkdir -p /run/systemd/system');
  await host.authorize('deploy', locked.line, held.line);
  await bastion.authorize('deploy', held.line);
  file('passphrase', Buffer.from(`\ufeff${PASSPHRASE}\r\n`, 'utf16le'));
  file('password', `${PASSWORD}\n`);
});
afterAll(() => site.close());

const add = (more: object) =>
  site.call('POST', '/ssh-hosts', { firewall: 'a', host: '192.0.2.1', hostKeys: [host.fingerprint], ...more });

test('nothing is sent to a host whose key is unknown or wrong', async () => {
  for (const command of [['bootstrap'], ['ssh', 'add']]) {
    const unknown = await site.glacis([...command, 'a', 'typist@192.0.2.1', '--password-file', 'password']);
    expect([unknown.status, unknown.stderr]).toEqual([
      2,
      expect.stringContaining(`${host.fingerprint}, which is not known`),
    ]);
  }
  file('known', `192.0.2.1 ${bastion.hostKeys[0].line}\n`);
  const changed = await site.glacis(['bootstrap', 'a', 'typist@192.0.2.1', '--known-hosts', 'known']);
  expect(changed.stderr).toContain('is NOT the one on record');
  const jump = { host: '192.0.2.9', user: 'deploy', useAgent: true, hostKeys: [host.fingerprint] };
  await expect(add({ user: 'typist', password: PASSWORD, jump })).rejects.toThrow('host-key-changed: the jump host');
  expect(host.log + bastion.log).not.toMatch(/typist|deploy/);
  expect((await site.call('GET', '/ssh-hosts')).items).toEqual([]);
});

test('each failure to log in, or to become root, says what is wrong', async () => {
  const typist = { user: 'typist', password: PASSWORD };
  const cases = [
    [{ user: 'root' }, 'accepts no key or password that was offered for root'],
    [{ user: 'deploy', privateKey: locked.text }, 'it needs a passphrase'],
    [{ user: 'deploy', privateKey: locked.text, passphrase: 'guess' }, 'the passphrase is wrong'],
    [{ user: 'deploy', useAgent: true, become: 'none' }, 'this user is not root'],
    [{ user: 'deploy', useAgent: true, port: 2 }, 'nothing listens there'],
    [{ user: 'deploy', useAgent: true, become: 'doas' }, 'the host has no doas'],
    [typist, 'sudo needs a password'],
    [{ ...typist, becomePassword: 'guess' }, 'sudo does not accept the password'],
  ];
  await Promise.all(cases.map(([login, why]) => expect(add(login)).rejects.toThrow(why)));
});

test('a key of any of its types identifies a host', async () => {
  const { fingerprint } = host.hostKeys[1];
  const { hostKeys } = await add({
    user: 'deploy',
    privateKey: locked.text,
    passphrase: PASSPHRASE,
    hostKeys: [fingerprint],
  });
  expect(hostKeys).toEqual([`ecdsa-sha2-nistp256 ${fingerprint}`]);
  await expect(add({ firewall: 'b', user: 'deploy', useAgent: true })).rejects.toThrow('is the host of a already');
});

test('a push through a jump host, with passwords, keeps them to itself', async () => {
  const ownProcesses = 'for pid in /proc/[0-9]*; do [ ! $pid/ns/net -ef /proc/$$/ns/net ] || cat $pid/cmdline; done';
  await host.beforeNft(`${ownProcesses} >>/var/log/arguments 2>&1`);
  file('known', `192.0.2.1 ${host.hostKeys[0].line}\n192.0.2.9 ${bastion.hostKeys[0].line}\n`);
  execFileSync('ssh-keygen', ['-q', '-H', '-f', join(site.dir, 'known')], { stdio: 'ignore' });
  const flags = '--known-hosts known --jump deploy@192.0.2.9 --use-agent --password-file - --become-password-file -';
  const added = await site.glacis(
    ['ssh', 'add', 'a', 'typist@192.0.2.1', ...flags.split(' ')],
    `${PASSWORD}\n${PASSWORD}\n`,
  );
  expect([added.stderr, added.status]).toEqual(['', 0]);
  await waitFor(
    'the path by the jump host',
    async () => (await site.plan(policyOf({ a: 1 }, [SSH_RULE]))).groups[0].access,
    ({ verdict, notes }) => verdict === 'locked-out' && notes[0].includes('from 192.0.2.9'),
  );
  const rules = [`{ accept: ssh, from: [192.0.2.9, ${CONTROLLER}], to: firewall }`, AGENT_RULE];
  expect(await site.push(policyOf({ a: 1 }, rules), { target: 'iptables' })).toEqual({
    state: 'completed',
    a: 'confirmed',
  });
  expect(await site.push(policyOf({ a: 1 }, rules))).toEqual({ state: 'completed', a: 'confirmed' });
  expect(await site.push(policyOf({ a: 1 }, rules), { target: 'iptables' })).toEqual({
    state: 'completed',
    a: 'confirmed',
  });

  expect((await site.glacis(['counters', 'a'])).stdout).toContain('nothing is counted');

  const answers = await Promise.all(
    ['/ssh-hosts', '/ssh-hosts/a', '/firewalls', '/audit'].map((it) => site.call('GET', it)),
  );
  expect(answers[1]).toMatchObject({
    authentication: ['agent', 'password'],
    become: 'sudo',
    jump: { host: '192.0.2.9' },
  });
  const seen = [JSON.stringify(answers), site.controllers[0].log, host.log, await host.sh('cat /var/log/arguments')];
  expect(seen[3]).toContain('glacis-push/run');
  for (const secret of ['battery', PASSPHRASE, locked.text.split('\n')[2]]) expect(seen.join()).not.toContain(secret);
  await host.sh('rm /usr/local/sbin/nft');
});

test('bootstrap changes nothing on a host that cannot run the agent', async () => {
  const flags = ['--host-key', host.fingerprint, '--node', '/opt/none/node'];
  expect((await site.glacis(['bootstrap', 'a', 'deploy@192.0.2.1', ...flags])).stderr).toContain(
    'the host has no Node',
  );
  expect(await host.sh('ls /usr/local/bin')).not.toContain('glacis');
  expect((await site.call('GET', '/firewalls/a')).ssh).not.toBeNull();
});

test('bootstrap installs, enrols and starts an agent, which takes over from the pushes', async () => {
  const flags = ['-i', 'locked', '--passphrase-file', 'passphrase', '--host-key', host.fingerprint];
  const done = await site.glacis([
    'bootstrap',
    'a',
    'deploy@192.0.2.1',
    ...flags,
    '--agent-options',
    '--protect 10.0.0.0/8',
  ]);
  expect([done.stdout, done.status], done.stderr).toEqual(['The agent of a runs revision 3.\n', 0]);
  expect(await site.call('GET', '/firewalls/a')).toMatchObject({ state: 'in-sync', ssh: null, alerts: [] });
  expect((await site.call('GET', '/ssh-hosts')).items).toEqual([]);
  const left = () => host.sh('ls /etc /etc/systemd/system; iptables-save');
  await waitFor('the pushed rules to go', left, (text) => !/glacis-push|GLACIS-0-/.test(text));
  expect(await host.sh('cat /var/lib/glacis-agent/settings.json')).toContain('10.0.0.0/8');
  expect(await host.sh('cat /etc/systemd/system/glacis-agent.service')).toBe(
    readFileSync('deploy/systemd/glacis-agent.service', 'utf8'),
  );
  await expect(add({ user: 'deploy', useAgent: true })).rejects.toThrow('a has an agent');
  await expect(add({ firewall: 'b', user: 'deploy', useAgent: true })).rejects.toThrow('an agent has this host');
  const other = await site.glacis(['bootstrap', 'b', 'deploy@192.0.2.1', ...flags]);
  expect(other.stderr).toContain('that host is enrolled as a');

  const rebootedAt = new Date().toISOString();
  await site.reboot('a');
  expect(await site.admits('a', 80)).toBe(false);
  await waitFor(
    'the agent',
    () => host.sh('cat /var/log/glacis-agent.service'),
    (log) => log.split('agent started').length > 2,
  );
  await site.until('a', 'to be back', ({ agent }) => agent.connected && agent.lastSeenAt > rebootedAt);
  expect(await site.push(policyOf({ a: 1 }, [AGENT_RULE]))).toEqual({ state: 'completed', a: 'confirmed' });
});

test('bootstrap can be run again, and warns where nothing starts the agent at boot', async () => {
  delete site.env.SSH_AUTH_SOCK;
  file('home/.ssh/id_ed25519', held.text.replaceAll('\n', '\r\n'));
  file('home/.ssh/known_hosts', `192.0.2.? ${bastion.hostKeys[1].line}\n`);
  for (let round = 0; round < 2; round++) {
    const { stdout, stderr } = await site.glacis(['bootstrap', 'bastion', 'deploy@192.0.2.9']);
    expect([stdout, stderr]).toEqual([expect.stringContaining('waits for'), expect.stringContaining('a reboot loses')]);
  }
  expect(await bastion.sh('cat /var/log/glacis-agent.log')).not.toContain('already running');
  rmSync(join(site.dir, 'home/.ssh'), { recursive: true });
});
