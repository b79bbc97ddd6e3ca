// Agentless pushes to real OpenSSH servers, with the real nftables and iptables.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { waitFor } from '../../cli/demo/service.js';
import { CONTROLLER, policyOf, SSH_RULE, SshSite, VISITOR } from './support/site.js';

const site = new SshSite();
beforeAll(async () => (await site.wire()).startController());
afterAll(() => site.close());

const web = (port: number) => `{ name: web, accept: tcp/${port}, to: firewall }`;
const kinds = ({ alerts }) => alerts.map(({ kind }) => kind);

describe.each([
  ['nftables', 1, 'nft -s list table inet glacis', 'nft insert rule inet glacis input accept'],
  ['iptables', 2, 'iptables-save | grep GLACIS', 'iptables -I INPUT -j ACCEPT'],
])('%s', (target, number, list, tamper) => {
  const name = target;
  const HOST = `options: { forwarding: true }
    routes: [{ to: 10.9.0.0/16, via: 192.0.2.99 }]`;
  const SETS = 'addresses: { Bad: { table: bad.txt }, Friend: { dns: friend.test } }';
  const withSets = [`{ deny: any, from: Bad }`, SSH_RULE, web(80), '{ accept: tcp/81, from: Friend, to: firewall }'];
  const push = (rules, { more = HOST, ...options } = {}) =>
    site.push(policyOf({ [name]: number }, rules, more, SETS), { target, ...options });
  const host = () => site.servers[name];
  const hostState = () => host().sh('cat /proc/sys/net/ipv4/ip_forward; ip route show proto 71');
  const SET_UP = '1\n10.9.0.0/16 via 192.0.2.99 dev eth0 \n';

  beforeAll(async () => {
    await site.managed(name, number);
    await host().sh('echo 0 >/proc/sys/net/ipv4/ip_forward');
    // Debian's sh is dash, and that of many others is bash.
    if (target === 'iptables') await host().sh('ln -s /bin/bash /usr/local/sbin/sh');
  });

  test('a table that is not on the host refuses the rules', async () => {
    expect((await push(withSets)).reason).toContain(
      'the run-time set "Bad" cannot be filled: /etc/glacis/tables/bad.txt is missing on the host',
    );
    await expect(host().sh(list)).rejects.toThrow();
  });

  test('first rules that shut the controller out are caught by the plan, and if forced undo themselves', async () => {
    const { groups } = await site.plan(policyOf({ [name]: number }, [web(80)]), { target });
    expect(groups[0].access).toEqual({
      verdict: 'locked-out',
      notes: [`the controller connects to 192.0.2.${number}:22 from ${CONTROLLER}, and no rule accepts it`],
    });
    await expect(push([web(80)])).rejects.toThrow('lock-out');

    await site.add(name, { confirmWithinSeconds: 1 });
    expect(await push([web(80)], { force: true })).toMatchObject({
      state: 'rolled-back',
      reason: expect.stringContaining('rolled-back: the controller could not log in anew within 1 s'),
    });
    await expect(host().sh(list)).rejects.toThrow();
    expect(await hostState()).toBe('0\n');
    await site.add(name);
  });

  test('rules, sets, routes and settings arrive, and are there after a reboot', async () => {
    await host().write('/etc/glacis/tables/bad.txt', `198.51.100.0/24\n2001:db8::/32\n${CONTROLLER}\n`);
    await host().sh(`echo '${VISITOR} friend.test' >>/etc/hosts`);
    expect(await push(withSets, { retry: true })).toEqual({ state: 'completed', [name]: 'confirmed' });
    const view = await site.until(name, 'to show its sets', ({ slots }) => slots.length > 0);
    expect(view).toMatchObject({ state: 'in-sync', refusal: null, ssh: { endpoint: `root@192.0.2.${number}:22` } });
    expect(view.slots.map(({ label, sample }) => [label, ...sample])).toEqual([
      ['Bad', '198.51.100.0/24', '2001:db8::/32'],
      ['Friend', `${VISITOR}/32`],
    ]);
    expect(kinds(view)).toEqual(['table-covers-management']);

    const check = async () => {
      for (const port of [80, 81, 82]) expect(await site.admits(name, port), String(port)).toBe(port !== 82);
      expect(await hostState()).toBe(SET_UP);
    };
    await check();
    await site.reboot(name);
    await check();
    await host().startSshd();
  });

  test('sets follow their sources and the central blocks, and keep their addresses when a source fails', async () => {
    await host().write('/etc/glacis/tables/bad.txt', `${VISITOR}\n`);
    await site.revisit(name, 'to have the new table', ({ slots }) => slots[0].sample.join() === `${VISITOR}/32`);
    expect(await site.admits(name, 80)).toBe(false);

    await host().write('/etc/glacis/tables/bad.txt', '<html>Not found</html>');
    await site.revisit(name, 'to complain', (view) => kinds(view).includes('table-stale'));
    expect(await site.admits(name, 80)).toBe(false);

    await host().write('/etc/glacis/tables/bad.txt', '# nobody\n');
    await site.revisit(name, 'to have an empty table', ({ slots }) => slots[0].entries === 0);
    expect(await site.admits(name, 80)).toBe(true);

    const delivered = () =>
      waitFor(
        'the blocks',
        () => site.call('GET', `/blocks/reach?address=${VISITOR}`),
        ({ items }) => items.find((it) => it.firewall === name).delivery === 'applied',
      );
    await site.call('POST', '/blocks', { addresses: [VISITOR] });
    await delivered();
    expect(await site.admits(name, 80)).toBe(false);
    const lookup = await site.call('GET', `/listings?address=${VISITOR}`);
    expect(JSON.stringify(lookup)).toContain('"reasons":["central"]');
    await site.call('POST', '/unblocks', { addresses: [VISITOR] });
    await delivered();
    expect((await site.call('GET', `/firewalls/${name}`)).drift).toBeNull();
  });

  test('a change on the host is put back', async () => {
    await host().sh(`ip route flush proto 71; ${tamper}`);
    await site.revisit(name, 'to be repaired', ({ drift }) => drift?.repairs === 1);
    expect([await site.admits(name, 80), await site.admits(name, 82), await hostState()]).toEqual([
      true,
      false,
      SET_UP,
    ]);
  });

  test('rules that the host cannot load leave the earlier ones', async () => {
    const before = await host().sh(list);
    const unreachable = 'routes: [{ to: 10.8.0.0/16, via: 203.0.113.1 }]';
    expect(await push([SSH_RULE, web(82)], { more: unreachable })).toMatchObject({
      reason: expect.stringContaining('apply-failed: cannot add the route to 10.8.0.0/16'),
      [name]: 'reverted',
    });
    expect([await host().sh(list), await hostState()]).toEqual([before, SET_UP]);
  });
});

test('a change of target takes the old rules away, and `remove` takes all', async () => {
  const host = site.servers.iptables;
  const fail2ban = '*filter\n:f2b -\n-F INPUT\n-A f2b -s 203.0.113.9 -j DROP\n-A INPUT -j f2b\nCOMMIT\n';
  await host.sh('iptables-restore --noflush', fail2ban);
  await site.revisit('iptables', 'to be repaired', ({ drift }) => drift.repairs === 2);
  expect(await host.sh('iptables -S INPUT')).toBe('-P INPUT ACCEPT\n-A INPUT -j f2b\n-A INPUT -j GLACIS-INPUT\n');

  const script = `options: { script-after: 'touch /etc/ran' }`;
  await site.push(policyOf({ iptables: 2 }, [SSH_RULE, web(83)], script), { target: 'nftables' });
  expect(await host.sh('iptables-save; ipset list -n; ls /etc')).not.toMatch(/GLACIS|glacis_|^ran$/m);
  expect([await site.admits('iptables', 83), await site.admits('iptables', 80)]).toEqual([true, false]);
  expect(kinds(await site.call('GET', '/firewalls/iptables'))).toEqual(['script-skipped']);

  expect((await site.glacis(['ssh', 'remove', 'iptables'])).stdout).toContain('It keeps its rules');
  await site.until('iptables', 'to be let go', ({ state, ssh }) => state === 'no-agent' && ssh === null);
  await host.sh('sh /etc/glacis-push/run remove');
  const left = await host.sh('nft list tables; ls /etc /etc/systemd/system; cat /etc/enabled-units; iptables -S');
  expect(left).not.toMatch(/inet glacis|glacis-push/);
  expect(left).toContain('-A INPUT -j f2b');
});

test('a reboot in the middle of a trial brings back the confirmed rules', async () => {
  const host = site.servers.nftables;
  const id = await site.start(policyOf({ nftables: 1 }, [web(84)]), { force: true });
  await waitFor('the trial', () => host.sh('ls /etc/glacis-push/*/loaded || true'));
  expect(await site.admits('nftables', 84)).toBe(true);
  await site.reboot('nftables');
  expect([await site.admits('nftables', 84), await site.admits('nftables', 80)]).toEqual([false, true]);
  await host.startSshd();
  expect(await site.outcome(id)).toMatchObject({ reason: expect.stringContaining('the host restarted') });
});

test('a host that never starts its timer gets no rules', async () => {
  const host = site.servers.nftables;
  await host.write('/usr/local/sbin/systemd-run', '#!/bin/sh\nrm -r "$7"\n', 755);
  const id = await site.start(policyOf({ nftables: 1 }, [SSH_RULE, web(86)]), { strategy: { onFailure: 'pause' } });
  await site.until('nftables', 'to refuse', ({ refusal }) => refusal?.detail.includes('does not start the process'));
  expect(await site.admits('nftables', 86)).toBe(false);
  await host.standIn('systemd.sh', 'systemd-run');
  await site.call('POST', `/rollouts/${id}/abort`, {});
  await site.outcome(id);
});

test('a changed host key stops everything until someone trusts it', async () => {
  const host = site.servers.nftables;
  host.newHostKeys();
  await host.startSshd();
  const logins = () => host.log.split('Accepted ').length;
  const before = logins();
  const { alerts } = await site.revisit('nftables', 'to be offline', ({ state }) => state === 'offline');
  expect(alerts[0]).toMatchObject({ kind: 'host-key-changed', detail: expect.stringContaining(host.fingerprint) });
  expect(await site.push(policyOf({ nftables: 1 }, [SSH_RULE, web(85)]))).toMatchObject({ nftables: 'offline' });
  const wrong = await site.glacis(['ssh', 'trust', 'nftables', site.servers.iptables.fingerprint]);
  expect([wrong.status, logins()]).toEqual([2, before]);

  expect((await site.glacis(['ssh', 'trust', 'nftables', host.fingerprint])).status).toBe(0);
  await site.until('nftables', 'to catch up', ({ state, alerts }) => state === 'in-sync' && alerts.length === 0);
  expect(await site.admits('nftables', 85)).toBe(true);
  const { items } = await site.call('GET', '/audit');
  expect(items[0]).toMatchObject({ action: 'ssh-host.trust', detail: { to: [`ssh-ed25519 ${host.fingerprint}`] } });
});
