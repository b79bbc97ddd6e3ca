// The limits of a real agent, and of what the controller sends it.
import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { eventually, running, startAgent } from './limits-host.js';
import { having, ip, list, MIB, planOf, policyOf, type Site, type Trial } from './limits-site.js';

export const hosts = (count: number, first = 0) => list(count, (n) => ip(2 * (first + n)));
export const ipv6 = (n: number) =>
  `2001:db80:${(0x1000 + (n >> 12)).toString(16)}:${(0x1000 + (n & 4095)).toString(16)}`;
/** Each comes to 126 prefixes. */
const WIDE_RANGES = list(10_000, (n) => `${ipv6(n)}::1-${ipv6(n)}:ffff:ffff:ffff:fffe`);

async function blocks(site: Site) {
  const agent = await running(site, policyOf());
  const tooMany = (path: string, addresses: string[]) => () => site.refused(422, /20000/, path, { addresses });
  await site.step('10,001 in a request', () => site.refused(400, /10000/, '/blocks', { addresses: hosts(10_001) }));
  await site.step('ranges of 1,260,000 prefixes', tooMany('/blocks', WIDE_RANGES));
  await site.ok('/blocks', { addresses: ['2001::/16'] });
  await site.step(
    'holes that leave 600,000',
    tooMany(
      '/unblocks',
      list(10_000, (n) => `${ipv6(n)}::1`),
    ),
  );
  await site.ok('/unblocks', { addresses: ['2001::/16'] });
  await site.step('20,000, as far as the kernel', async () => {
    for (const first of [0, 10_000])
      await site.ok('/blocks', { addresses: hosts(10_000, first), reason: 'x'.repeat(500) });
    await agent.holds(20_001);
  });
  await site.step('20,001', tooMany('/blocks', ['203.0.113.1']));
  await site.step('10,000 taken out', async () => {
    await site.ok('/unblocks', { addresses: hosts(10_000) });
    await agent.holds(10_001);
  });
}

async function localEntries(site: Site) {
  const agent = await running(site, policyOf());
  site.measured = agent.daemon;
  const edit = (action: string, addresses: string[], exit: number) => async () => {
    const { status, stderr } = await agent.attempt('table', action, 'bad', ...addresses);
    assert.equal(status, exit, stderr);
    if (exit) assert.match(stderr, /100000 local/);
    return stderr.trim();
  };
  await site.step('50,000 at once', edit('add', hosts(50_000), 0));
  await site.step('to 100,000', edit('add', hosts(50_000, 50_000), 0));
  await site.step('one of them again', edit('add', hosts(1), 0));
  await site.step('50,000 of them again', edit('add', hosts(50_000), 0));
  await site.step('100,001', edit('add', ['203.0.113.1'], 2));
  await site.step('ranges of 1,260,000 prefixes', edit('add', WIDE_RANGES, 2));
  await site.step('50,000 taken out', () => edit('remove', hosts(50_000), 0)().then(() => agent.holds(50_001)));
  const test = (bytes: number) =>
    agent.ask('testTable', { table: 'bad', addresses: [ip(0)], padding: ' '.repeat(bytes) });
  await site.step('a request of 255 MiB to its socket', async () => assert((await test(255 * MIB)).result));
  await site.step('257 MiB', async () => {
    const { error } = await test(257 * MIB);
    assert.match(error, /256 MiB/);
    return error;
  });
}

async function table(site: Site) {
  const agent = await running(site, policyOf());
  site.measured = agent.daemon;
  const entries = hosts(5e6).join('\n');
  await site.step('5,000,000 entries', () => (agent.write(entries), agent.holds(5e6)));
  await site.step('5,000,001', async () => {
    agent.write(`${entries}\n192.0.2.1\n`);
    return agent.alert(/5,?000,?000/).finally(() => agent.holds(5e6));
  });
}

async function downloads(site: Site) {
  const agent = await startAgent(site, { flags: ['--allow-url-network', '127.0.0.0/8'] });
  const body = (bytes: number) => Buffer.alloc(bytes, `192.0.2.1 #${' '.repeat(1012)}\n`);
  const answers = {
    full: (response) => response.end(body(128 * MIB)),
    larger: (response) => (response.write(body(128 * MIB)), response.end('\n')),
    packed: (response) =>
      response.setHeader('content-encoding', 'gzip').end(Buffer.concat(Array(64).fill(gzipSync(body(16 * MIB))))),
    redirect: (response, left) =>
      left > 0 ? response.writeHead(302, { location: `/redirect/${left - 1}` }).end() : response.end('192.0.2.1\n'),
    silent: (response) => response.write('192.0.2.1\n'),
    trickle: (response) => {
      const timer = setInterval(() => response.write('192.0.2.1\n'), 1000);
      response.on('close', () => clearInterval(timer));
    },
  };
  const server = createServer(({ url }, response) => answers[url.split('/')[1]](response, url.split('/')[2]));
  await agent.machine.listen('127.0.0.1', 8080, (socket) => server.emit('connection', socket));
  await agent.machine.sh(
    `nft 'table ip hole { chain in { type filter hook input priority -9; tcp dport 8081 drop; }; }'`,
  );
  site.measured = agent.daemon;
  const from = (name: string, place: string, why?: RegExp) =>
    site.step(name, async () => {
      await site.push(policyOf(`{ table: 'http://127.0.0.1:${place}' }`));
      await agent.inSync();
      return why ? agent.alert(why) : agent.holds(1);
    });
  await from('128 MiB', '8080/full');
  await from('a byte more', '8080/larger', /128 MiB/);
  await from('5 redirects', '8080/redirect/5');
  await from('1 GiB, gzipped', '8080/packed', /128 MiB/);
  await from('6 redirects', '8080/redirect/6', /more than 5/);
  await from('no connection in 5 s', '8081/', /does not answer/);
  await from('silence for 30 s', '8080/silent', /cut off|does not answer/);
  await from('a trickle for 120 s', '8080/trickle', /120 s/);
}

async function bundle(site: Site) {
  const agent = await startAgent(site);
  const policy = policyOf('{ table: bad, compile-time: true }');
  const files = (count: number) => ({ bad: list(count, (n) => `${ipv6(n)}:1111:2222:3333:4444`).join('\n') });
  await site.step('1,620,000 addresses in 63 MiB, planned', () => site.push(policy, files(1_620_000)));
  const controller = site.measured;
  site.measured = agent.daemon;
  await site.step('and loaded by the agent', agent.inSync);
  site.measured = controller;
  await site.step('1,680,000 in 65 MiB', async () => {
    const answer = await site.call('/plans', planOf(policy, files(1_680_000)));
    return /[^"]*pass 64 MiB[^"]*/.exec(JSON.stringify(answer.body))![0];
  });
}

async function script(site: Site) {
  const agent = await startAgent(site, { flags: ['--allow-scripts'] });
  site.measured = agent.daemon;
  await site.step('that never ends', async () => {
    await site.push(having(policyOf(), 'options: { script-before: exec sleep 1000 }'));
    return eventually('its end', async () => /[^"]*more than 120 s/.exec(JSON.stringify(await agent.view()))?.[0]);
  });
}

export const AGENT_TRIALS: Trial[] = [
  { name: 'central blocks', run: blocks, fillsDatabase: true },
  { name: 'agent, local entries', run: localEntries },
  { name: 'agent, a table', run: table },
  { name: 'agent, downloads', run: downloads },
  { name: 'agent, a script', run: script },
  { name: 'bundle', run: bundle, fillsDatabase: true },
];
