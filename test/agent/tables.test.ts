import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { serveFeed } from './support/feed.js';
import { Lab, soon, TARGETS } from './support/lab.js';
import { ADDRESS, allow, denyFrom, gateway } from './support/policy.js';

const { client, neighbour, client6 } = ADDRESS;
const NO_POLLING = ['--check-interval', '1h', '--counter-interval', '1h'];
const blocking = (table) => gateway([denyFrom(table), allow(53)]);

async function blocked(lab) {
  const sources = [client, neighbour, client6];
  const passed = await Promise.all(sources.map((from) => lab.passes(53, from)));
  return sources.filter((_, index) => !passed[index]);
}

describe.each(TARGETS)('%s', (target) => {
  test('a file is merged, followed through edits, and edited locally', async () => {
    const lab = await Lab.create(target);
    const table = 'table:list.txt';
    lab.write('list.txt', `${client}\n${client}/32\n203.0.113.9/20\n203.0.113.0/24\n${client6}/127\nnonsense\n`);
    expect((await lab.apply(blocking(table))).stderr).toMatch(/1 skipped, first on line 6/);
    expect(await blocked(lab)).toEqual([client, client6]);
    await lab.start(...NO_POLLING);
    expect((await lab.status()).slots[0].sample).toEqual([`${client}/32`, '203.0.112.0/20', `${client6}/127`]);

    lab.write('list.txt', `${client}/31\n`);
    await soon(() => blocked(lab)).toEqual([client, neighbour]);
    renameSync(lab.write('list.txt~', neighbour), join(lab.dir, 'list.txt'));
    await soon(() => blocked(lab)).toEqual([neighbour]);
    lab.write('list.txt', '');
    await soon(() => lab.alerts()).toEqual(['table-stale']);
    expect(await blocked(lab)).toEqual([neighbour]);

    expect(await lab.agent('table', 'add', table, client6)).toMatchObject({ status: 0 });
    expect(await lab.agent('table', 'remove', table, neighbour)).toMatchObject({ status: 1 });
    expect(await blocked(lab)).toEqual([neighbour, client6]);
    await lab.ask('editTable', { table, addresses: [neighbour], action: 'hide' });
    expect(await blocked(lab)).toEqual([client6]);
    await lab.ask('editTable', { table, addresses: [neighbour], action: 'hide', expiresInSeconds: 0.2 });
    await soon(() => blocked(lab)).toEqual([neighbour, client6]);

    lab.write('list.txt', '# nobody\n');
    await soon(() => blocked(lab)).toEqual([client6]);
    expect(await lab.alerts()).toEqual([]);
  });

  test('a broken feed keeps the last good table, also across a reboot', async () => {
    const lab = await Lab.create(target);
    const feed = await serveFeed(lab, `${client}\n`);
    await lab.join(...NO_POLLING);
    await lab.push(blocking(`<AddressTable filename="${feed.url}?key=SECRET" run_time="True"/>`));
    expect(await blocked(lab)).toEqual([client]);

    const cutOff = (request) => request.socket.end(`HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n${neighbour}\n`);
    for (const [answer, reason] of [
      [`<html>\n${neighbour}\n</html>`, /web page/],
      ['', /blank/],
      ['# 0 entries\n', /shrunk/],
      [cutOff, /cut off/],
    ]) {
      feed.answer = answer;
      lab.controller.stream.write({ reload: {} });
      await soon(() => lab.controller.status.alerts).toMatchObject([
        { kind: 'table-stale', detail: expect.stringMatching(reason) },
      ]);
      expect(await blocked(lab)).toEqual([client]);
    }
    feed.answer = `${neighbour}\n`;
    lab.daemon.kill('SIGHUP');
    await soon(() => blocked(lab)).toEqual([neighbour]);
    await soon(() => lab.controller.status.alerts).toEqual([]);
    expect(lab.log + JSON.stringify(await lab.status())).not.toContain('SECRET');

    await lab.ask('reload', { force: false });
    feed.answer = (request) => request.socket.destroy();
    await lab.reboot();
    const requests = feed.requests.length;
    expect(await lab.agent('restore')).toMatchObject({ status: 0, stderr: '' });
    expect(await blocked(lab)).toEqual([neighbour]);
    expect(feed.requests).toHaveLength(requests);
  });

  test("a table that comes to hold the controller and the firewall's networks cuts off no management", async () => {
    const lab = await Lab.create(target);
    const table = 'table:list.txt';
    const rules = [denyFrom(table), { dst: table, action: 'Deny' }, allow(53)];
    lab.write('list.txt', '203.0.113.1\n');
    await lab.join();
    await lab.push(gateway(rules));
    lab.write('list.txt', `10.0.0.0/8\n${ADDRESS.wan}\n`);
    await soon(() => lab.controller.status.alerts).toMatchObject([
      { kind: 'table-covers-management', detail: expect.stringContaining(ADDRESS.controller) },
      { kind: 'table-covers-own-address', detail: expect.stringContaining(ADDRESS.wan) },
    ]);
    expect(await lab.passes(53)).toBe(false);
    // A bundle is confirmed only over a new connection.
    await lab.push(gateway([...rules, allow(54)]));
    expect(await lab.passes(54)).toBe(false);
  });
});
