import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ADDRESS } from '../../cli/demo/network.js';
import { waitFor } from '../../cli/demo/service.js';
import { parseEnrolmentToken } from '../../proto/index.js';
import { lab } from './support/lab.js';
import { withRule } from './support/policies.js';

/** Sends datagrams that a stateless rule decides one by one. */
const FLOOD = `
  const socket = require('node:dgram').createSocket('udp4');
  const send = (left) => left ? socket.send('x', 9, '${ADDRESS.officeWan}', () => send(left - 1)) : socket.close();
  send(Number(process.argv[1]));`;

test('through crashes and restarts of both ends, the rules hold and every packet is counted once', async () => {
  const { dir, fleet, hosts, controller, agent, token, startController, startAgent, push, inSync, reaches } =
    await lab();
  // The first packet would otherwise wait for ARP, in a queue that holds few.
  await fleet.connect(hosts.visitor, ADDRESS.officeWan, 1194);
  const send = (count: number) => hosts.visitor.run([process.execPath, '-e', FLOOD, String(count)]);
  const counted = (packets: number) =>
    waitFor(
      `${packets} packets`,
      async () => (await fleet.counters('office')).find(({ ruleId }) => ruleId === 'office-stealth')!,
      (rule) => Number(rule.packets) >= packets,
    );

  await send(100);
  await counted(100);
  await controller.stop('SIGKILL');
  await send(200);
  expect([await reaches(80), await reaches(22)]).toEqual([true, false]);

  const second = await startController();
  await inSync();
  expect((await push(withRule('office-git', true))).stdout).toMatch(/office +1 +applied and confirmed/);
  await send(300);
  await agent.stop('SIGKILL');
  await send(400);
  startAgent();
  await inSync();
  expect(await counted(1000)).toMatchObject({ packets: '1000', bytes: String(1000 * 29) });
  expect(await reaches(22)).toBe(true);

  const open = readdirSync(dir, { recursive: true, encoding: 'utf8' })
    .filter((path) => /^(controller|agents\/office)/.test(path))
    .filter((path) => statSync(join(dir, path)).mode & 0o077);
  expect(open).toEqual([]);

  expect(await second.stop()).toBe(0);
  const logs = second.log + agent.log;
  expect(logs).toContain('enrolled an agent');
  const adminToken = readFileSync(join(fleet.dataDir, 'admin.token'), 'utf8').trim();
  for (const secret of [adminToken, token, parseEnrolmentToken(token).secret, 'PRIVATE KEY'])
    expect(logs).not.toContain(secret);
});

test('a push that locks the agent out is refused, and if forced is rolled back', async () => {
  const { push, inSync, reaches } = await lab('--confirm-within', '3');
  const lockOut = withRule('office-agent', false, withRule('office-git', true));
  expect(await push(lockOut)).toMatchObject({
    status: 2,
    stdout: expect.stringContaining(`LOCKED OUT; its agent connects to ${ADDRESS.controller}:7443`),
  });
  expect(await push(lockOut, '--force')).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/office .* back on its earlier rules \(rolled-back/),
  });
  expect(await reaches(22)).toBe(false);
  expect(await inSync()).toMatchObject({ refusal: null, running: { revision: 1 } });
});

test('status shows drift, tables and alerts, and a reload reaches the agent', async () => {
  const { dir, fleet, hosts, inSync, reaches } = await lab();
  await hosts.office.run(['nft', 'flush', 'ruleset']);
  await fleet.until('office', 'to repair the drift', ({ drift }) => drift?.repairs);
  expect([await reaches(80), await reaches(22)]).toEqual([true, false]);

  await fleet.enrol('edge', hosts.edge);
  fleet.startAgent('edge', hosts.edge);
  await inSync('edge');
  const table = ({ slots }) => slots.find(({ label }) => label === 'Blocklist');
  const before = table(await fleet.until('edge', 'to load its table', (view) => table(view)?.entries === 1));
  expect(await fleet.glacis(['reload', 'edge'])).toMatchObject({ status: 0, stdout: 'edge  asked to reload\n' });
  await fleet.until('edge', 'to read its table again', (view) => table(view).refreshedAt > before.refreshedAt);

  rmSync(join(dir, 'blocklist.txt'));
  expect(table(await fleet.until('edge', 'to raise an alert', ({ alerts }) => alerts.length)).entries).toBe(1);
  const { status, stdout } = await fleet.glacis(['status']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/edge +alert .*blocklist/i);
  expect(stdout).toMatch(/office +drift +1 repair/);
});

test('the controller notices an agent that vanishes in silence, and it catches up afterwards', async () => {
  const { fleet, hosts, push, inSync, reaches } = await lab();
  await hosts.internet.ip(
    `route add blackhole ${ADDRESS.officeWan}/32`,
    `rule add from ${ADDRESS.officeWan} blackhole`,
  );
  await fleet.until('office', 'to be offline', ({ state }) => state === 'offline');
  expect(await push(withRule('office-git', true))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/office .* offline/),
  });

  await hosts.internet.ip(
    `route del blackhole ${ADDRESS.officeWan}/32`,
    `rule del from ${ADDRESS.officeWan} blackhole`,
  );
  expect(await inSync()).toMatchObject({ running: { revision: 2 } });
  expect(await reaches(22)).toBe(true);
});

test('a push can move a firewall to its own platform, iptables, and its counters go on', async () => {
  const { fleet, hosts, reaches } = await lab();
  expect(await reaches(80)).toBe(true);
  expect(await fleet.glacis(['push', 'company.fwb', '--firewall', 'office'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/office: new rules for iptables[^]*office +1 +applied and confirmed/),
  });
  expect(await hosts.office.run(['nft', 'list', 'tables'])).not.toContain('inet glacis');
  expect([await reaches(80), await reaches(22)]).toEqual([true, false]);
  const browsing = async () => (await fleet.counters('office')).find(({ ruleId }) => ruleId === 'office-browsing')!;
  expect(await waitFor('both connections', browsing, ({ packets }) => Number(packets) >= 2)).toMatchObject({
    packets: '2',
  });
});
