// What a push sets on a Linux host beside its rules, through a real OpenSSH server.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { policyOf, SSH_RULE, SshSite } from './support/site.js';

const site = new SshSite();
beforeAll(async () => (await site.wire()).startController());
afterAll(() => site.close());

const PLAIN = `glacis: 1
addresses: { Bad: { table: bad.txt } }
firewalls:
  a:
    interfaces: { eth0: { address: [192.0.2.1/24, '2001:db8::1/64'] } }
    rules:
      - { deny: any, from: Bad }
      - ${SSH_RULE}
      - { accept: tcp/80, to: firewall, limit: { rate: 6/minute, per: source } }`;

const FULL = `${PLAIN}
    options:
      add-nat-addresses: true
      script-before: 'echo "$(id -u) before" >>/etc/ran'
      script-after: 'echo oops >&2; exit 3'
    nat: [{ to: 192.0.2.80, dnat: 10.0.0.80 }, { to: 192.0.2.81, dnat: 10.0.0.81 }]
    routes:
      - { to: 10.7.0.0/16, via: [192.0.2.97, 192.0.2.98], metric: 5 }
      - { to: '2001:db8:7::/48', via: '2001:db8::9' }
      - { to: 10.8.0.0/16, via: 203.0.113.1, may-fail: true }
    marking: { before-routing: [{ continue: smtp, route: { via: 192.0.2.96 } }] }`;

test("addresses, routes and scripts come and go, and leave the host's own alone", async () => {
  const host = await site.managed('a', 1, { allowScripts: true });
  await host.sh('ip address add 2001:db8::1/64 dev eth0 nodad; ip address add 192.0.2.81/24 dev eth0');
  const entries = Array.from({ length: 3000 }, (_, n) => `11.${n >> 7}.${(n & 127) * 2}.0/24`);
  await host.write('/etc/glacis/tables/bad.txt', entries.join('\r\n'));
  const state = () =>
    host.sh('ip -br -4 address show eth0; ip rule; for v in 4 6; do ip -$v route show table all proto 71; done');
  const original = await state();

  expect(await site.push(FULL)).toEqual({ state: 'completed', a: 'confirmed' });
  const made = await state();
  for (const text of [
    '192.0.2.80/32',
    'nexthop via 192.0.2.98',
    '2001:db8:7::/48 via',
    'default via 192.0.2.96',
    'fwmark',
  ])
    expect(made).toContain(text);
  expect(await host.sh('cat /etc/ran')).toBe('0 before\n');

  // What a limit has noted of its sources is no drift.
  expect(await site.admits('a', 80)).toBe(true);
  const { agent } = await site.call('GET', '/firewalls/a');
  const view = await site.revisit('a', 'to be visited', (it) => it.agent.lastSeenAt > agent.lastSeenAt);
  expect([view.drift, view.slots[0].entries, await state()]).toEqual([null, entries.length, made]);
  expect(view.alerts.map(({ kind, subject }) => `${kind}: ${subject}`)).toEqual([
    'script-failed: script after the rules',
    'host-setting-failed: route to 10.8.0.0/16',
  ]);

  await site.push(PLAIN);
  expect([await state(), (await site.call('GET', '/firewalls/a')).alerts]).toEqual([original, []]);
});

test("a dynamic interface's set follows its addresses, and a host that cannot keep its rules says so", async () => {
  const host = await site.managed('b', 2);
  await host.sh('rmdir /run/systemd/system');
  const policy = `glacis: 1\nfirewalls: { b: { interfaces: { eth0: dynamic }, rules: [{ accept: ssh, to: eth0.address }] } }`;
  expect(await site.push(policy)).toEqual({ state: 'completed', b: 'confirmed' });
  await site.until('b', 'to warn', ({ alerts }) => alerts[0]?.kind === 'not-kept-for-boot');
  await host.sh('ip address add 192.0.2.22/24 dev eth0; echo "sh /etc/glacis-push/run boot" >/etc/rc.local');
  await site.revisit('b', 'to follow', ({ slots, alerts }) => slots[0].sample.includes('192.0.2.22/32') && !alerts[0]);
  expect(await host.sh('nft list table inet glacis')).toContain('192.0.2.22');
});

test('a host that cannot keep its rules still reports those that it undid, and is not sent them again', async () => {
  const host = await site.managed('c', 3);
  await host.sh('rmdir /run/systemd/system');
  expect(await site.push(policyOf({ c: 3 }, [SSH_RULE]))).toEqual({ state: 'completed', c: 'confirmed' });
  const lockOut = await site.start(policyOf({ c: 3 }, []), { force: true });
  await site.expire('c');
  expect(await site.outcome(lockOut)).toMatchObject({
    c: 'reverted',
    reason: expect.stringContaining('timer was ended'),
  });
});
