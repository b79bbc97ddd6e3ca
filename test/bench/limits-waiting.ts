// The time limits of requests, of the agent's tools and of SSH. Each is waited out in real time.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor } from '../../cli/demo/service.js';
import { eventually, privateDisk, running } from './limits-host.js';
import { having, lasting, list, policyOf, type Site, type Trial } from './limits-site.js';
import { sshHost } from './limits-ssh.js';

/** Node looks for requests that are over their time twice a minute. */
const HTTP_SLACK = 45;
/** Shell text that hangs once, when the file is there. */
const HANG = '[ ! -e /run/hang ] || { rm /run/hang; exec sleep 1000; }';

async function requests(site: Site) {
  const body = '{"firewall": "a"}';
  const head = [
    'POST /api/v1/enrolment-tokens HTTP/1.1',
    ...['Host: localhost', 'Connection: close', `Authorization: Bearer ${site.token}`],
    ...['Content-Type: application/json', `Content-Length: ${body.length}`],
  ].join('\r\n');
  const send = (start: string) => {
    const socket = connect(7480, '127.0.0.1');
    socket.write(start);
    return socket;
  };
  const cutOff = (seconds: number, start: string) => () =>
    lasting(
      seconds,
      async () => {
        const answer = await text(
          send(start).setTimeout(400_000, function () {
            this.destroy();
          }),
        );
        assert.match(answer, /^HTTP\/1.1 408 /);
        return JSON.parse(answer.split('\r\n\r\n')[1]).error.message;
      },
      HTTP_SLACK,
    );
  const events = (await site.open('/events')).on('error', () => undefined).resume();
  await Promise.all([
    site.step('a connection that says nothing', cutOff(60, '')),
    site.step('headers that never end', cutOff(60, head)),
    site.step('a body that never ends', cutOff(300, `${head}\r\n\r\n{`)),
    site.step('one that takes 290 s', async () => {
      const socket = send(`${head}\r\n\r\n`);
      socket.write(await sleep(290_000, body));
      assert.match(await text(socket), /^HTTP\/1.1 201 /);
    }),
  ]);
  await site.step('an event stream outlasts them', async () => assert(!events.destroyed));
}

async function tools(site: Site) {
  const disk = await privateDisk(site);
  await disk.beforeNft(HANG);
  const agent = await running(site, policyOf(), { prefix: disk.inside('env', 'PATH=/usr/local/sbin:/usr/bin:/bin') });
  site.measured = agent.daemon;
  await site.step('an nft that hangs', () =>
    lasting(
      600,
      async () => {
        await disk.sh('touch /run/hang');
        await sleep(590_000);
        return eventually('its end', () => /nft took more than 600 s/.exec(agent.log())?.[0]);
      },
      30,
    ),
  );
  await site.step('the next policy', () => site.push(policyOf(undefined, ['{ accept: ssh }'])).then(agent.inSync));
}

/** A port whose queue is full, so that the kernel answers no more connections. */
async function deafPort(site: Site, port: number) {
  const listen = `net.createServer().listen(${port}, '127.0.0.1', 1, () => (console.log(), process.kill(process.pid, 'SIGSTOP')))`;
  const holder = spawn(process.execPath, ['--eval', listen]);
  site.cleanUps.push(() => holder.kill('SIGKILL'));
  await once(holder.stdout, 'data');
  await Promise.all(
    list(2, () =>
      once(
        connect(port, '127.0.0.1').on('error', () => undefined),
        'connect',
      ),
    ),
  );
  return port;
}

async function logins(site: Site) {
  const { server, line, login } = await sshHost(site);
  const fails = (name: string, seconds: number, why: RegExp, more = {}) =>
    site.step(name, () =>
      lasting(seconds, () => site.refused(422, why, '/ssh-hosts', { firewall: 'a', ...login, ...more })),
    );
  await fails('no connection', 10, /does not answer/, { port: await deafPort(site, 2221) });
  await server.sh(`nft 'table ip hole { chain in { type filter hook input priority 0; tcp dport 23 drop; }; }'`);
  await fails('none from the jump host', 10, /jump host cannot reach it/, { port: 23, jump: login });
  await server.write('/usr/local/bin/id', `#!/bin/sh\ntouch /run/hung\nexec sleep 1000`, 755);
  await fails('a command that hangs', 120, /within 120 s/);
  await server.sh('rm /run/hung');
  const cut = waitFor(
    'the command',
    () => server.sh('ls /run'),
    (names) => names.includes('hung'),
  );
  await Promise.all([fails('a line that goes dead', 40, /connection was lost/), cut.then(() => (line.isDead = true))]);
  await fails('no handshake', 20, /does not answer/);
}

async function loads(site: Site) {
  const { server, login } = await sshHost(site);
  const view = () => site.ok('/firewalls/a');
  const policy = (port: number) => policyOf('203.0.113.0/24', [`{ accept: tcp/${port} }`]);
  await site.ok('/ssh-hosts', { firewall: 'a', ...login, allowScripts: true });
  await site.push(policy(8001));
  await waitFor('the rules', view, ({ state }) => state === 'in-sync');
  const undone = (name: string, seconds: number, next: string) =>
    site.step(name, () =>
      lasting(
        seconds,
        async () => {
          const { id } = await site.push(next, {}, { timeoutSeconds: 900 });
          await sleep(1000 * (seconds - 10));
          const refusal = async () => (await site.ok(`/rollouts/${id}/firewalls`)).items[0].detail;
          const detail = await waitFor('the refusal', refusal, (it) => /took too long/.test(it));
          assert.match(await server.sh('nft list ruleset'), /dport 8001/);
          await waitFor(
            'the rollout',
            () => site.ok(`/rollouts/${id}`),
            ({ finishedAt }) => finishedAt,
          );
          return detail;
        },
        60,
      ),
    );
  await undone('a script that hangs', 120, having(policy(8002), 'options: { script-before: exec sleep 1000 }'));
  await server.beforeNft(`[ "$1" != -f ] || ${HANG}`);
  await server.sh('touch /run/hang');
  await undone('an nft that hangs', 300, policy(8003));
}

export const WAITING_TRIALS: Trial[] = [
  { name: 'waiting, requests', run: requests },
  { name: 'waiting, tools', run: tools },
  { name: 'waiting, SSH logins', run: logins },
  { name: 'waiting, SSH loads', run: loads },
];
