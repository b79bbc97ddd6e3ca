// The limits that many firewalls meet, or those with long names.
import assert from 'node:assert/strict';
import { waitFor } from '../../cli/demo/service.js';
import { enrolled } from './limits-client.js';
import { lasting, list, nameOf, planOf, type Site, type Trial } from './limits-site.js';

const fleetOf = (names: string[]) =>
  `glacis: 1\nfirewalls:\n${names.map((name) => `  ${name}: { rules: [accept: any] }\n`).join('')}`;

/** Connects agents that never confirm by themselves. The list grows as they are sent their bundles. */
async function receivers(site: Site, names: string[]) {
  const received: { confirm: () => unknown }[] = [];
  for (const name of names) {
    const stream = (await enrolled(site, name)).connect();
    const confirm = async () => {
      const { wanted } = await site.ok(`/firewalls/${encodeURIComponent(name)}`);
      stream.write({ status: { serial: BigInt(wanted.serial), confirmed: true } });
    };
    stream.on('data', ({ bundle }) => bundle && received.push({ confirm })).write({ status: {} });
    await waitFor('the agent', async () => (await site.ok(`/firewalls/${encodeURIComponent(name)}`)).agent.connected);
  }
  return received;
}

async function deliveries(site: Site) {
  const names = list(41, (n) => `f${n}`);
  const received = await receivers(site, names);
  const { id } = await site.ok('/plans', planOf(fleetOf(names)));
  const reaches = (count: number) => waitFor(`${count} bundles`, () => received.length >= count);
  await site.step('20 at once, one more for a confirmation, and the rest in 10 s', () =>
    lasting(
      10,
      async () => {
        await site.ok('/rollouts', { plan: id });
        await reaches(20);
        assert.equal(received.length, 20);
        await received[0].confirm();
        await reaches(21);
        assert.equal(received.length, 21);
        await reaches(22);
        return reaches(41).then(() => 'all 41');
      },
      5,
    ),
  );
}

async function names(site: Site) {
  // PostgreSQL cannot index more than 2,704 bytes, and a notification holds 8,000.
  const longest = site.database ? 860 : 1000;
  const all = list(20, (n) => nameOf(longest, n));
  await site.step(`20 of ${longest} letters`, async () => {
    const received = await receivers(site, all);
    await site.push(fleetOf(all));
    await waitFor('the bundles', () => received.length === all.length);
  });
  await site.step('1,001', () => site.refused(400, /1000/, '/enrolment-tokens', { firewall: 'x'.repeat(1001) }));
  if (!site.database) return;
  await site.step('1,000 of three bytes each', async () => {
    const { id } = await site.ok('/plans', planOf(fleetOf([nameOf(1000)])));
    return site.refused(422, /too long for PostgreSQL/, '/rollouts', { plan: id });
  });
}

async function manyFirewalls(site: Site) {
  // In one statement, their rows would be over the 65,535 parameters that PostgreSQL takes.
  await site.step('14,000 in a push', async () => {
    await site.push(fleetOf(list(14_000, (n) => `f${n}`)));
    assert.equal((await site.ok('/firewalls/f13999')).wanted.revision, 1);
  });
}

export const FLEET_TRIALS: Trial[] = [
  { name: 'fleet, --deliveries 20', flags: ['--deliveries', '20'], run: deliveries, fillsDatabase: true },
  { name: 'fleet, names', run: names, fillsDatabase: true },
  { name: 'fleet, firewalls', run: manyFirewalls, fillsDatabase: true },
];
