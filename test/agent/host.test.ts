import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Lab, soon } from './support/lab.js';
import { ADDRESS, allow, gateway } from './support/policy.js';

const { client, neighbour, server, server6, controller } = ADDRESS;
const [SPARE, THEIRS] = ['198.51.100.80', '198.51.100.81'];

const POLICY = gateway([{ srv: 'udp/2', options: { routing: true, ipt_gw: controller } }, allow(1)], {
  options: { manage_virtual_addr: true, linux24_accept_redirects: 1 },
  nat: [SPARE, THEIRS].map((dst) => ({ dst, toDst: server })),
  routes: [
    { via: client },
    { dst: '203.0.113.0/24', via: client, metric: 7 },
    { dst: '203.0.113.0/24', via: neighbour, metric: 7 },
    { dst: '2001:db8:9::/48', via: server6 },
    { dst: '192.0.2.0/24', via: '172.16.0.1', options: { no_fail: true } },
  ],
});

test("routes, NAT addresses and forwarding are set, kept, and undone, and another's are left alone", async () => {
  const lab = await Lab.create('nftables');
  const host = () =>
    lab.sh(`ip -4 -o address | awk '{ print $2, $4 }'; ip -4 route show table all; ip -6 route | grep -v fe80; ip rule
      cd /proc/sys/net; grep . ipv4/ip_forward ipv4/conf/all/accept_redirects ipv6/conf/all/forwarding`);
  await lab.sh('echo 0 > /proc/sys/net/ipv4/ip_forward');
  await lab.fw.host.ip(`address add ${THEIRS}/24 dev wan`, `route add default via ${server}`);
  const before = await host();

  expect((await lab.apply(POLICY)).stderr).toMatch(/warning: route to 192.0.2.0\/24/);
  const applied = await host();
  expect(applied).toMatch(
    /203.0.113.0\/24 proto 71 metric 7 \n\tnexthop via 198.51.100.2 .*\n\tnexthop via 198.51.100.3 /,
  );
  expect(applied).toContain('accept_redirects:1');
  expect(await lab.sh('ip route get 192.0.2.200; ip route get 2001:db8:9::1')).toMatch(
    new RegExp(`via ${client} .*via ${server6} `, 's'),
  );
  expect(await lab.sh(`ip route get 192.0.2.200 mark $(ip rule | grep -o 'fwmark 0x[0-9a-f]*' | cut -c8-)`)).toContain(
    `via ${controller}`,
  );
  expect(await lab.passes(1, client, SPARE, lab.server)).toBe(true);

  const unreachable = gateway([allow(3)], {
    routes: [
      { dst: '192.0.2.0/25', via: server },
      { dst: '192.0.2.128/25', via: '172.16.0.1' },
    ],
  });
  expect(await lab.tryApply(unreachable)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/route to 192.0.2.128/),
  });
  expect([await host(), await lab.open(1, 3)]).toEqual([applied, [1]]);

  await lab.start('--check-interval', '1h');
  await lab.fw.host.ip('route flush proto 71', `address delete ${SPARE}/32 dev wan`);
  await soon(host).toBe(applied);
  await lab.stop();
  expect(await lab.agent('remove')).toMatchObject({ status: 0 });
  expect(await host()).toBe(before);
});

test("a policy's scripts run only when allowed, and a failing first one stops the apply", async () => {
  const lab = await Lab.create('nftables');
  const trace = join(lab.dir, 'trace');
  const scripted = (first, port) =>
    gateway([allow(port)], { options: { prolog_script: first, epilog_script: `nft list tables >> ${trace}` } });
  expect((await lab.apply(scripted(`echo first > ${trace}`, 1))).stderr).toMatch(/not run without --allow-scripts/);
  expect(existsSync(trace)).toBe(false);
  await lab.apply(scripted(`echo first > ${trace}`, 1), '--allow-scripts');
  expect(readFileSync(trace, 'utf8')).toBe('first\ntable inet glacis\n');
  expect(await lab.tryApply(scripted('exit 3', 2), '--allow-scripts')).toMatchObject({ status: 2 });
  expect(await lab.open(1, 2)).toEqual([1]);
});
