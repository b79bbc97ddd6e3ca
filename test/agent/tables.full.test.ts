import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { serveFeed } from './support/feed.js';
import { Lab, soon, TARGETS } from './support/lab.js';
import { ADDRESS, allow, denyFrom, gateway } from './support/policy.js';
import { Traffic } from './support/traffic.js';

const { client, neighbour, server } = ADDRESS;
const TABLE = 'table:list.txt';
const hosts = (first, count) =>
  Array.from({ length: count }, (_, n) => `${first}.${n >> 15}.${(n >> 7) & 255}.${(n & 127) * 2}\n`).join('');

describe.each(TARGETS)('%s', (target) => {
  test('a large table is never empty, and is not reloaded, while it and the rules change', async () => {
    const lab = await Lab.create(target);
    const policy = (port) => gateway([denyFrom(TABLE), allow(53), allow(port)]);
    const sets = () =>
      lab.sh(target === 'nftables' ? 'nft -ta list ruleset | grep "set agent_.*_32"' : 'ipset list -t | grep -A3 _4$');
    const listed = async (address) => (await lab.ask('testTable', { table: TABLE, addresses: [address] }))[0].listed;
    lab.write('list.txt', `${client}\n${hosts(11, 60_000)}`);
    await lab.apply(policy(1));
    const loaded = await sets();
    const traffic = await Traffic.start(lab, [
      { from: client, port: 53 },
      { from: neighbour, port: 53 },
    ]);

    await lab.apply(policy(2));
    expect(await lab.agent('table', 'add', TABLE, '12.0.0.1')).toMatchObject({ status: 0 });
    await lab.start();
    lab.write('list.txt', `${client}\n13.0.0.0/8\n${hosts(11, 59_900)}`);
    await soon(() => listed('13.1.1.1')).toBe('yes');
    await lab.apply(policy(3));
    expect(await sets()).toBe(loaded);

    lab.write('list.txt', `${client}\n${hosts(14, 110_000)}`);
    await soon(() => listed('14.0.0.2')).toBe('yes');
    await lab.ask('check');
    expect(await sets()).not.toBe(loaded);
    expect((await sets()).match(/set agent_|Name:/g).length).toBeLessThanOrEqual(1);

    const [denied, allowed] = await traffic.stop();
    expect(denied.received).toBe(0);
    expect(allowed.received).toBe(allowed.sent);
    const { counters, drift } = await lab.status();
    expect(counters.find(({ ruleId }) => ruleId === 'blocked').packets).toBe(String(denied.sent));
    expect(drift.repairs).toBe(0);

    await lab.sh(
      target === 'nftables'
        ? `nft flush set inet glacis ${/agent_\w+/.exec(await sets())}`
        : 'ipset flush $(ipset list -n | grep _4$)',
    );
    await soon(async () => (await lab.status()).drift.repairs).toBe(1);
    expect(await lab.passes(53)).toBe(false);
  });

  test('a table that has never loaded is reported, or on request refused, and is fetched until it loads', async () => {
    const lab = await Lab.create(target);
    const feed = await serveFeed(lab, (_, response) => response.writeHead(500).end());
    const policy = gateway([denyFrom(`table:${feed.url} refresh=1`), allow(53)]);
    await lab.apply(gateway([]));
    expect(await lab.tryApply(policy, '--require-tables')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/answered 500/),
    });
    expect(await lab.passes(53)).toBe(false);
    expect((await lab.apply(policy)).stderr).toMatch(/block nothing/);
    await lab.start();
    expect(await lab.alerts()).toEqual(['table-never-loaded']);

    feed.answer = (request, response) =>
      request.headers['if-none-match'] === '"1"'
        ? response.writeHead(304).end()
        : response.setHeader('etag', '"1"').end(client);
    await soon(() => feed.requests.at(-1)['if-none-match']).toBe('"1"');
    await soon(() => lab.passes(53)).toBe(false);
    expect(await lab.alerts()).toEqual([]);
  });

  test('a newly listed address loses its open connections only with the option', async () => {
    const lab = await Lab.create(target);
    const [gentle, harsh] = ['table:gentle.txt', 'table:harsh.txt drop-connections'];
    for (const name of ['gentle.txt', 'harsh.txt']) lab.write(name, '# nobody\n');
    await lab.apply(gateway([{ src: [gentle, harsh], action: 'Deny', id: 'blocked' }, { srv: 'tcp/80' }]));
    await lab.start();
    const heard = [];
    await lab.server.listen(server, 80, (socket) =>
      socket.on('data', (data) => heard.push(String(data))).write('hello'),
    );
    const [kept, dropped] = await Promise.all([client, neighbour].map((from) => lab.client.connect(server, 80, from)));
    kept.write('before');
    await soon(() => heard).toEqual(['before']);

    await lab.ask('editTable', { table: gentle, addresses: [client], action: 'add' });
    await lab.ask('editTable', { table: harsh, addresses: [neighbour], action: 'add' });
    dropped.write('dropped');
    await soon(async () => (await lab.status()).counters.find(({ ruleId }) => ruleId === 'blocked').packets).not.toBe(
      '0',
    );
    kept.write('kept');
    await soon(() => heard).toEqual(['before', 'kept']);
    expect(await lab.alerts()).toEqual([]);
  });
});

test('a bundle cannot read files or reach services that the host has not opened to it', async () => {
  const lab = await Lab.create('nftables');
  let requests = 0;
  await lab.fw.listen('127.0.0.1', 8080, (socket) => {
    requests++;
    void once(socket, 'data').then(() => socket.end(`HTTP/1.1 200 OK\r\n\r\n${client}\n`));
  });
  const other = await Lab.create('nftables');
  const sources = [other.write('private.txt', client), 'http://127.0.0.1:8080/'];
  await lab.join();
  await lab.push(
    gateway([{ src: sources.map((source) => `table:${source}`), action: 'Deny' }, { itf: 'lo' }, allow(53)]),
  );
  expect(lab.controller.status.slots).toMatchObject([{ sample: [] }, { sample: [] }]);
  expect(lab.controller.status.alerts.map(({ detail }) => detail).join()).toMatch(/--table-dir.*--allow-url-network/);
  expect(requests).toBe(0);

  await lab.stop();
  await lab.start('--table-dir', other.dir, '--allow-url-network', '127.0.0.1');
  await soon(() => lab.controller.status.slots).toMatchObject([
    { sample: [`${client}/32`] },
    { sample: [`${client}/32`] },
  ]);
});
