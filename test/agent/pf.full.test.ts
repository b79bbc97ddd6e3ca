// The real agent, told that it runs on FreeBSD, with STAND-INS for pfctl, ifconfig, route and sysctl.
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { AGENT, GLACIS } from '../../cli/demo/fleet.js';
import { Service, waitFor } from '../../cli/demo/service.js';
import { dressAsBsd } from '../ssh/support/bsd.js';
import type { Server } from '../ssh/support/server.js';
import { SshSite } from '../ssh/support/site.js';

const site = new SshSite();
const AS_BSD = ['env', 'NODE_OPTIONS=--require=/etc/as-bsd.cjs', 'PATH=/usr/local/sbin:/usr/sbin:/usr/bin:/bin'];
let host: Server;
let pf;

beforeAll(async () => {
  host = await (await site.wire()).server('fw', 1);
  pf = await dressAsBsd(host);
  await host.write('/etc/as-bsd.cjs', "Object.defineProperty(process, 'platform', { value: 'freebsd' });");
  await host.write('/etc/glacis/bad.txt', '198.51.100.0/24\n2001:db8::/32\n');
});
afterAll(() => site.close());

const run = (...command: string[]) => host.net.attempt(host.inside(...AS_BSD, ...command));
const status = async () => JSON.parse((await run(...AGENT, 'status', '--json')).stdout);
const packetsOf = async (id: string) => (await status()).counters.find(({ ruleId }) => ruleId === id).packets;
const settings = () => host.sh('cat /run/bsd/routes /run/bsd/aliases; sysctl -n net.inet.ip.forwarding');
const SET_UP = '10.9.0.0/16 192.0.2.99\n192.0.2.80/32\n1\n';

async function apply(port: number, ...flags: string[]) {
  const policy = `glacis: 1
addresses: { Bad: { table: bad.txt, drop-connections: true } }
rule-sets: { Inner${port}: [{ name: inner, accept: tcp/${port} }, { deny: udp/${port} }] }
firewalls:
  fw:
    target: pf
    os: freebsd
    options: { forwarding: true, add-nat-addresses: true }
    interfaces: { eth0: 192.0.2.1/24, eth1: 10.0.0.1/24 }
    routes: [{ to: 10.9.0.0/16, via: 192.0.2.99 }]
    nat: [{ to: 192.0.2.80, dnat: 10.0.0.80 }]
    rules:
      - { name: listed, deny: any, from: Bad }
      - { jump: Inner${port}, from: 10.0.0.0/8 }
      - { name: ssh, accept: ssh }`;
  await host.write('/etc/glacis/policy.yaml', policy);
  return run(...GLACIS, 'apply', '/etc/glacis/policy.yaml', '--firewall', 'fw', ...flags);
}

/** Gives each rule that has this in its text some packets, and returns how many that makes. */
async function count(text: string, packets: number) {
  let total = 0;
  await pf.edit(({ main, anchors }) => {
    for (const rule of [main, ...Object.values(anchors)].flat())
      if (rule.text.includes(text) && rule.text.includes('label')) {
        rule.packets += packets;
        total += packets;
      }
  });
  expect(total).toBeGreaterThan(0);
  return total;
}

test('first rules that nobody confirms are taken away, and pf is off again', async () => {
  const { stdout, stderr } = await apply(8000, '--confirm-within', '0.5');
  expect(stdout, stderr).toContain('In force');
  await waitFor(
    'the rollback',
    pf.read,
    ({ enabled, main, tables }) => !enabled && main.length + Object.keys(tables).length === 0,
  );
  expect([await settings(), (await pf.read()).anchors]).toEqual(['0\n', {}]);
});

test('rules, tables, addresses, routes and forwarding are applied, and a ruleset that pfctl refuses changes nothing', async () => {
  expect(await apply(8001)).toMatchObject({ status: 0 });
  expect([(await pf.read()).enabled, await pf.tables(), await settings()]).toEqual([
    true,
    ['198.51.100.0/24 2001:db8::/32'],
    SET_UP,
  ]);
  const before = await pf.rules();
  expect(before).toContain('8001');
  await pf.edit((kernel) => (kernel.refuses = '8002'));
  expect(await apply(8002)).toMatchObject({ status: 2, stderr: expect.stringContaining('syntax error') });
  expect(await pf.rules()).toBe(before);
});

test("counters are summed over anchors, and go on through a load that resets pf's", async () => {
  const [inner, ssh] = [await count('8001', 5), await count('port 22', 7)];
  const counted = Number(await packetsOf('inner'));
  expect([counted > 0 && counted <= inner, await packetsOf('ssh')]).toEqual([true, String(ssh)]);
  const unseen = await count('port 22', 100);
  await apply(8003);
  const later = await count('port 22', 1000);
  expect([await packetsOf('ssh'), await packetsOf('inner')]).toEqual([String(ssh + unseen + later), String(counted)]);
  expect(JSON.stringify(await pf.read())).not.toContain('8001');
});

test('a running agent replaces tables, drops states, and repairs drift', async () => {
  const command = host.inside(...AS_BSD, ...AGENT, 'run', '--check-interval', '0.3');
  const agent = await new Service(host.net, command, join(site.dir, 'agent.log')).says('agent started');
  const states = [
    'all tcp 10.0.0.80:80 (192.0.2.80:80) <- 203.0.113.7:5000       ESTABLISHED:ESTABLISHED',
    'all tcp 10.0.0.5:4000 -> 203.0.113.7:443       ESTABLISHED:ESTABLISHED',
    'all tcp 2001:db9::1[22] <- 2001:db9::7[5000]       ESTABLISHED:ESTABLISHED',
    'all tcp 192.0.2.1:22 <- 203.0.113.70:5000       ESTABLISHED:ESTABLISHED',
  ];
  await pf.edit((kernel) => (kernel.states = states));
  await host.write('/etc/glacis/bad.txt', '203.0.113.7\n2001:db9::7\n');
  await waitFor('the states to go', pf.read, (kernel) => kernel.states.join() === states[3]);
  expect(await pf.tables()).toEqual(['203.0.113.7 2001:db9::7']);

  const table = (kernel) => Object.values(kernel.tables).find(({ isKept }) => isKept);
  const changes = [
    ['pf was disabled', (kernel) => (kernel.enabled = false)],
    ['replaced or flushed', (kernel) => (kernel.main = [])],
    ['anchor g', (kernel) => Object.values(kernel.anchors)[0].pop()],
    ['the list of translations was changed', (kernel) => kernel.nat.pop()],
    ['the addresses of "Bad" were changed', (kernel) => (table(kernel).entries[0] = '203.0.113.8')],
  ];
  const shape = async () => [(await pf.rules()).replace(/"glacis_.*/, ''), (await pf.read()).nat, await pf.tables()];
  const right = await shape();
  for (const [index, [said, change]] of changes.entries()) {
    await pf.edit(change);
    const repairs = await waitFor(
      said,
      () => agent.log.match(/drift repaired.*/g) ?? [],
      (all) => all.length > index,
    );
    expect([repairs[index], await shape()]).toEqual([expect.stringContaining(said.replaceAll('"', '\\"')), right]);
  }
  await agent.stop();
});

test('a table that outgrows the limit does not keep out the policy that raises it, but a new one is refused', async () => {
  const many = Array.from({ length: 30 }, (_, index) => `198.51.100.${2 * index}`);
  await pf.edit((kernel) => (kernel.limit = 20));
  const policy = await host.sh('cat /etc/glacis/policy.yaml');
  await host.write('/etc/glacis/other.txt', many.join('\n'));
  await host.write('/etc/glacis/other.yaml', policy.replace('bad.txt', 'other.txt'));
  const refused = await run(...GLACIS, 'apply', '/etc/glacis/other.yaml', '--firewall', 'fw');
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('no room for the addresses of "Bad"') });
  expect(await pf.tables()).toEqual(['203.0.113.7 2001:db9::7']);

  await pf.edit((kernel) => (kernel.limit = 20));
  await host.write('/etc/glacis/bad.txt', many.join('\n'));
  expect(await apply(8004)).toMatchObject({ status: 0 });
  expect(await pf.tables()).toEqual([many.join(' ')]);
});

test('after a reboot, as OpenBSD, the rules come back with a table that needs their limit; `remove` restores pf.conf', async () => {
  await host.sh('rm -r /run/bsd /run/glacis-agent.boot; echo "pass all" >/etc/pf.conf');
  const many = Array.from({ length: 50 }, (_, index) => `203.0.113.${2 * index}`);
  await host.write('/etc/glacis/bad.txt', many.join('\n'));
  await host.write('/run/pf.json', JSON.stringify({ enabled: true, isOpenBsd: true, limit: 40 }));
  expect(await run(...AGENT, 'restore')).toMatchObject({ status: 0, stderr: '' });
  expect([await pf.tables(), await settings()]).toEqual([[many.join(' ')], SET_UP]);
  expect(await run(...AGENT, 'remove')).toMatchObject({ status: 0 });
  expect([await pf.rules(), await pf.tables(), await settings()]).toEqual(['pass all\n', [], '0\n']);
});
