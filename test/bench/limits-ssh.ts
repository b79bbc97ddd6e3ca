// The limits on what a host sends over SSH. The host is a real sshd, in a namespace and on a disk of its own.
import { createServer } from 'node:net';
import { once } from 'node:events';
import { join } from 'node:path';
import { waitFor } from '../../cli/demo/service.js';
import { Server } from '../ssh/support/server.js';
import { ip, list, MIB, policyOf, type Site, type Trial } from './limits-site.js';

async function host(site: Site) {
  const server = await Server.create(join(site.dir, 'host'));
  site.cleanUps.push(() => server.close());
  await server.authorize('root', (await site.ok('/ssh-key')).publicKey);
  await server.startSshd();
  // Each connection reaches the host's loopback through a process in its namespace.
  const relay = createServer((socket) => {
    const inside = server.net.spawn(['bash', '-c', 'exec 3<>/dev/tcp/127.0.0.1/22; cat <&3 & cat >&3; kill $!']);
    inside.stdin.on('error', () => undefined);
    socket.on('error', () => inside.stdin.end()).pipe(inside.stdin);
    inside.stdout.pipe(socket);
  });
  await once(relay.listen(2222, '127.0.0.1'), 'listening');
  site.cleanUps.push(() => relay.close());

  const write = (content: string) => server.write('/etc/glacis/tables/bad', content);
  const view = () => site.ok('/firewalls/a');
  const holds = (count: number) => waitFor(`${count} entries`, view, ({ slots }) => slots[0]?.entries === count);
  const alert = (why: RegExp) =>
    waitFor(`${why}`, async () => (await view()).alerts.find(({ detail }) => why.test(detail))?.detail);
  const table = (count: number, bytes: number) =>
    `${list(count, (n) => ip(2 * n)).join('\n')}\n`.padEnd(bytes, `#${' '.repeat(99)}\n`);
  await write(table(1, 0));
  const login = { host: '127.0.0.1', port: 2222, user: 'root', hostKeys: [server.fingerprint] };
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

export const SSH_TRIALS: Trial[] = [{ name: 'ssh', run: host }];
