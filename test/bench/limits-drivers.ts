// The sizes that reach the agent's other drivers. iptables is real. pfctl is a STAND-IN, which only keeps what it is given.
import assert from 'node:assert/strict';
import { waitFor } from '../../cli/demo/service.js';
import { dressAsBsd } from '../ssh/support/bsd.js';
import { hosts, ipv6 } from './limits-agent.js';
import { privateDisk, running } from './limits-host.js';
import { having, ip, list, policyOf, type Site, type Trial } from './limits-site.js';

const COMPILED = policyOf('{ table: bad, compile-time: true }');
const addresses = (count: number) => ({ bad: list(count, (n) => `${ipv6(n)}:1111:2222:3333:4444`).join('\n') });
const rules = (count: number) => list(count, (n) => `{ accept: tcp/${1 + n}, from: ${ip(2 * n)} }`);
const largest = (text: string, pattern: RegExp) => Math.max(...Array.from(text.matchAll(pattern), (it) => +it[1]));

/** `holds` asks the kernel, once the agent says that it has read so many entries. */
async function on(site: Site, target: string, count: () => Promise<number>, options?: object) {
  const agent = await running(site, having(policyOf(), `target: ${target}`), options);
  site.measured = agent.daemon;
  const holds = async (wanted: number) => assert.equal(await count(), wanted);
  return {
    agent,
    holds,
    async table(entries: number) {
      agent.write(hosts(entries).join('\n'));
      await agent.holds(entries);
      await waitFor('the kernel', count, (found) => found === entries);
    },
    async load(policy: string, files = {}, ...keys: string[]) {
      await site.push(having(policy, `target: ${target}`, ...keys), files);
      assert.deepEqual((await agent.view()).policy.errors, []);
      await agent.inSync();
    },
  };
}

async function iptables(site: Site) {
  const count = async () => largest(await agent.machine.sh('ipset list -terse'), /entries: (\d+)/g);
  const { agent, holds, table, load } = await on(site, 'iptables', count);
  await site.step('5,000,000 entries', () => table(5e6));
  await site.step('5,000,001', async () => {
    agent.write(hosts(5e6 + 1).join('\n'));
    return agent.alert(/5,?000,?000/).finally(() => holds(5e6));
  });
  await site.step('100,000 taken out, in place', () => table(4.9e6));
  await site.step('a bundle of 63 MiB', () => load(COMPILED, addresses(900_000)).then(() => holds(900_000)));
  await site.step('20,000 rules', async () => {
    await load(policyOf('203.0.113.0/24', rules(20_000)));
    assert.match(await agent.machine.sh('iptables-save'), /--dport 20000 /);
  });
}

async function pf(site: Site) {
  const disk = await privateDisk(site);
  await dressAsBsd(disk);
  await disk.write('/etc/as-bsd.cjs', "Object.defineProperty(process, 'platform', { value: 'freebsd' });");
  const prefix = disk.inside('env', 'NODE_OPTIONS=--require=/etc/as-bsd.cjs', 'PATH=/usr/local/sbin:/usr/bin:/bin');
  const count = async () => largest(await disk.sh('pfctl -vv -s Tables'), /Addresses: +(\d+)/g);
  const { agent, holds, table, load } = await on(site, 'pf', count, { prefix, flags: ['--check-interval', '1h'] });
  // The limit is on all tables together, and the automatic rules have a small one.
  await site.step('1,999,990 entries', () => table(2e6 - 10));
  await site.step('2,000,001', async () => {
    agent.write(hosts(2e6 + 1).join('\n'));
    return agent.alert(/pf_limit_table_entries/).finally(() => holds(2e6 - 10));
  });
  await site.step('the limit raised', () =>
    load(policyOf(), {}, 'options: { platform: { pf_limit_table_entries: 5000010 } }').then(() => holds(2e6 + 1)),
  );
  await site.step('5,000,000', () => table(5e6));
  await table(10);
  await site.step('a bundle of 63 MiB', () => load(COMPILED, addresses(1_500_000)).then(() => holds(1_500_000)));
}

export const DRIVER_TRIALS: Trial[] = [
  { name: 'agent, iptables', run: iptables },
  { name: 'agent, pf', run: pf },
];
