// Pushes to a real OpenSSH server on which FreeBSD's tools are STAND-INS: no real pf, IPFilter or ipfw has been run.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { dressAsBsd } from './support/bsd.js';
import { policyOf, SSH_RULE, SshSite } from './support/site.js';

const site = new SshSite();
beforeAll(async () => (await site.wire()).startController());
afterAll(() => site.close());

test.each([
  [
    'pf',
    1,
    "pfctl -a '*' -s rules",
    'cat /run/pf.json',
    'pfctl -d',
    'pfctl -e; echo "pass all # theirs" | tee /etc/pf.conf | pfctl -f -',
  ],
  [
    'ipfilter',
    2,
    'ipfstat -io',
    'cat /run/bsd/pools/*',
    'ipf -s',
    'ipf -E; echo "pass in all # theirs" >/run/bsd/ipf.active',
  ],
  [
    'ipfw',
    3,
    'ipfw list',
    'cat /run/bsd/ipfw-tables/*',
    'ipfw set swap 0 1',
    'echo "00100 allow ip from any to any // theirs" >/run/bsd/ipfw.0',
  ],
])('%s', async (target, number, rules, sets, tamper, theirs) => {
  const name = target;
  const host = await site.server(name, number);
  const pf = await dressAsBsd(host);
  await host.sh(`uname -s; ${theirs}`);
  const original = await host.sh(rules);
  await host.write('/etc/glacis/tables/bad.txt', '198.51.100.0/24\n');
  await host.authorize('root', (await site.call('GET', '/ssh-key')).publicKey);
  await site.add(name);
  const more = `target: ${target}\n    os: freebsd\n    options: { forwarding: true }\n    routes: [{ to: 10.9.0.0/16, via: 192.0.2.99 }]`;
  const policy = (port: number) =>
    policyOf(
      { [name]: number },
      ['{ deny: any, from: Bad }', SSH_RULE, `{ accept: tcp/${port}, to: firewall }`],
      more,
      'addresses: { Bad: { table: bad.txt } }',
    );
  const settings = () => host.sh('cat /run/bsd/routes; sysctl -n net.inet.ip.forwarding');

  expect(await site.push(policy(8001))).toEqual({ state: 'completed', [name]: 'confirmed' });
  const pushed = await host.sh(rules);
  expect([pushed.includes('8001'), await settings()]).toEqual([true, '10.9.0.0/16 192.0.2.99\n1\n']);
  expect(await host.sh(sets)).toContain('198.51.100.0/24');

  await host.sh(tamper);
  await site.revisit(name, 'to be repaired', ({ drift, alerts }) => drift?.repairs === 1 && alerts.length === 0);
  expect(await host.sh(rules)).toBe(pushed);

  await host.write('/etc/glacis/tables/bad.txt', '203.0.113.0/25\n');
  await site.revisit(name, 'to have the new table', ({ slots }) => slots[0].sample[0] === '203.0.113.0/25');
  await host.sh(
    'rm -r /run/bsd /run/pf.json 2>/dev/null || true; /etc/rc.d/glacis_push_rules faststart; /etc/rc.d/glacis_push faststart',
  );
  expect(await host.sh(sets)).toMatch(/^(?![^]*198\.51\.100)[^]*203\.0\.113\.0\/25/);
  expect([(await host.sh(rules)).includes('8001'), await settings()]).toEqual([true, '10.9.0.0/16 192.0.2.99\n1\n']);

  await Promise.all([host.write('/run/bsd/refuses', '8002\n'), pf.edit((kernel) => (kernel.refuses = '8002'))]);
  expect((await site.push(policy(8002))).reason).toMatch(/apply-failed: .*(syntax error|unrecognised)/);
  expect(await host.sh(rules)).toContain('8001');

  await site.call('DELETE', `/firewalls/${name}`);
  await host.sh('sh /etc/glacis-push/run remove');
  expect([await host.sh(rules), await settings()]).toEqual([original, '0\n']);
  expect(await host.sh('ls /etc /etc/rc.d; cat /etc/pf.conf 2>/dev/null || true')).not.toMatch(/glacis[-_]|-glacis/);
});

test("after a change of target, the host's start-up no longer loads the earlier one's rules", async () => {
  const host = site.servers.pf;
  await site.add('pf');
  for (const target of ['pf', 'ipfw']) {
    const policy = policyOf({ pf: 1 }, [SSH_RULE], `target: ${target}\n    os: freebsd`);
    expect(await site.push(policy)).toEqual({ state: 'completed', pf: 'confirmed' });
    expect((await host.sh('cat /etc/pf.conf')).includes('# theirs')).toBe(target !== 'pf');
  }
});

test('rules for another system, and a table that only an agent can fetch, are refused', async () => {
  expect((await site.push(policyOf({ pf: 1 }, [SSH_RULE]))).reason).toContain(
    'are for nftables, and the host runs FreeBSD',
  );
  const feed = policyOf(
    { pf: 1 },
    ['{ deny: any, from: Bad }', SSH_RULE],
    'target: pf',
    'addresses: { Bad: { table: "http://127.0.0.1:1/list" } }',
  );
  expect((await site.plan(feed)).groups[0].notes.join()).toContain('will be refused');
  expect((await site.push(feed)).reason).toContain('the table "Bad" is a URL');
});
