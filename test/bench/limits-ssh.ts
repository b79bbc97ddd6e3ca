// The limits on what a host sends over SSH. The host is a real sshd, in a namespace and on a disk of its own.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor } from '../../cli/demo/service.js';
import { privateDisk } from './limits-host.js';
import { ip, list, MIB, policyOf, type Site, type Trial } from './limits-site.js';

/** Each connection to one of its `count` ports reaches the host's loopback through a process in its namespace. */
export async function sshHost(site: Site, count = 1) {
  const server = await privateDisk(site);
  await server.authorize('root', (await site.ok('/ssh-key')).publicKey);
  await server.startSshd();
  const line = { isDead: false, sockets: new Set<Socket>() };
  const relay = (socket: Socket) => {
    line.sockets.add(socket.on('error', () => undefined).on('close', () => line.sockets.delete(socket)));
    if (line.isDead) return void socket.resume();
    const inside = server.net.spawn(['bash', '-c', 'exec 3<>/dev/tcp/127.0.0.1/22; cat <&3 & cat >&3; kill $!']);
    inside.stdin.on('error', () => undefined);
    socket.on('error', () => inside.stdin.end()).pipe(inside.stdin);
    inside.stdout.on('data', (chunk) => line.isDead || socket.write(chunk)).on('end', () => socket.end());
  };
  const logins = list(count, (n) => ({
    host: '127.0.0.1',
    port: 2222 + n,
    user: 'root',
    hostKeys: [server.fingerprint],
  }));
  for (const { host, port } of logins) {
    const listener = createServer(relay).listen(port, host);
    site.cleanUps.push(() => listener.close());
    await once(listener, 'listening');
  }
  return { server, line, logins, login: logins[0] };
}

async function sizes(site: Site) {
  const { server, login } = await sshHost(site);
  const write = (content: string) => server.write('/etc/glacis/tables/bad', content);
  const view = () => site.ok('/firewalls/a');
  const holds = (count: number) => waitFor(`${count} entries`, view, ({ slots }) => slots[0]?.entries === count);
  const alert = (why: RegExp) =>
    waitFor(`${why}`, async () => (await view()).alerts.find(({ detail }) => why.test(detail))?.detail);
  const table = (count: number, bytes: number) =>
    `${list(count, (n) => ip(2 * n)).join('\n')}\n`.padEnd(bytes, `#${' '.repeat(99)}\n`);
  await write(table(1, 0));
  await site.ok('/ssh-hosts', { firewall: 'a', ...login, checkSeconds: 2 });
  await site.push(policyOf());
  await holds(1);

  await site.step('100,000 entries in 8 MiB', () => write(table(100_000, 8 * MIB)).then(() => holds(100_000)));
  await site.step('100,001', () => write(table(100_001, 0)).then(() => alert(/100000 entries/)));
  await site.step('a byte more', () => write(table(1, 8 * MIB + 1)).then(() => alert(/8 MiB/)));
  await site.step('the last good table stays', () => holds(100_000));
  await site.step('a command that prints without end', async () => {
    await server.write('/usr/local/bin/sed', '#!/bin/sh\nexec yes', 755);
    return alert(/sends too much/);
  });
}

async function visits(site: Site) {
  const { line, logins } = await sshHost(site, 34);
  const states = async () => new Set((await site.ok('/firewalls')).items.map(({ state }) => state));
  for (const [n, login] of logins.entries())
    await site.ok('/ssh-hosts', { firewall: `h${n}`, ...login, checkSeconds: 3600 });
  await waitFor('every host', async () => !(await states()).has('offline') && line.sockets.size === 0);
  await site.step('34 hosts that all fall silent', async () => {
    line.isDead = true;
    await site.ok('/reloads', {});
    await waitFor('32 visits', () => line.sockets.size >= 32);
    await sleep(3000);
    assert.equal(line.sockets.size, 32);
    await waitFor('the other two', async () => !(await states()).has('no-policy'));
  });
}

export const SSH_TRIALS: Trial[] = [
  { name: 'ssh, sizes', run: sizes },
  { name: 'ssh, visits at once', run: visits },
];
