import { expect, onTestFinished, test } from 'vitest';
import { waitFor } from '../../cli/demo/service.js';
import { webFleet } from './support/policies.js';
import { Postgres } from './support/postgres.js';
import { Site } from './support/site.js';

const NAMES = ['a', 'b', 'c'];

test(
  'through a killed replica, a crashed database and a partition, rollouts end right and counters are exact',
  { timeout: 400_000 },
  async () => {
    const [site, postgres] = [new Site(NAMES), await Postgres.start()];
    onTestFinished(() => Promise.all([site.close(), postgres.remove()]));
    const database = ['--database', await postgres.newDatabase()];
    const first = await (await site.wire()).startController(0, database);
    await Promise.all(NAMES.map((name) => site.enrol(name)));
    await site.until('every agent to connect', ({ agent }) => agent.connected);
    // The agents' tokens do not name this one: they have to be told of it.
    await site.startController(1, database);

    const policy = (port: number) =>
      webFleet(NAMES, port, 'accept: tcp/7443-7444, from: firewall').replace(
        '{ name: rest',
        '{ name: probes, deny: udp/9 }\n      - { name: rest',
      );
    const waves = ['--wave', 'canary', '--wave', 'site=s1', '--soak', '2', '--quick'];
    const allRun = async (revision: number, port: number) => {
      await site.until(`revision ${revision}`, (it) => it.state === 'in-sync' && it.running.revision === revision);
      for (const name of NAMES) expect(await site.ruleset(name)).toContain(`dport ${port}`);
    };
    const canaryRuns = (port: number) =>
      waitFor(
        'the canary',
        () => site.ruleset('a'),
        (rules) => rules.includes(`dport ${port}`),
      );
    const sent = { a: 0, b: 0, c: 0 };
    const flood = (...names: string[]) => Promise.all(names.map((name) => ((sent[name] += 50), site.flood(name, 50))));

    // The replica that takes this push holds none of the streams.
    expect((await site.push(policy(80), '--soak', '0', '--quick')).status).toBe(0);
    await allRun(1, 80);
    // A fixed neighbour, so that no packet waits for ARP in a queue that holds few.
    for (const name of NAMES) {
      const [{ address }] = JSON.parse(await site.hosts[name].run(['ip', '-j', 'link', 'show', 'eth0']));
      await site.hosts.visitor.ip(`neigh replace ${site.addressOf(name)} lladdr ${address} dev eth0 nud permanent`);
    }
    await flood(...NAMES);

    site.use(0);
    expect((await site.push(policy(81), ...waves, '--no-wait')).status).toBe(0);
    await canaryRuns(81);
    await first.stop('SIGKILL');
    expect(await site.ruleset('c')).toContain('dport 80');
    await flood(...NAMES);
    site.use(1);
    expect(await site.glacis('rollout', 'watch')).toMatchObject({ status: 0 });
    await allRun(2, 81);

    await site.startController(0, database);
    const pushing = site.push(policy(82), ...waves);
    await canaryRuns(82);
    await postgres.crash();
    await flood(...NAMES);
    const ready = `fetch('http://127.0.0.1:7481/readyz').then(({ status }) => console.log(status))`;
    await waitFor(
      'it not to be ready',
      () => site.hosts.controller.run([process.execPath, '-e', ready]),
      (out) => out.includes('503'),
    );
    expect(await site.ruleset('c')).toContain('dport 81');
    await postgres.resume();
    expect(await pushing).toMatchObject({ status: 0 });
    await allRun(3, 82);

    // c is cut off unnoticed, so it is sent revision 4 and never confirms. It must end up on 3, as the others do.
    await flood('c');
    await site.plug('c', false);
    const halted = await site.push(policy(83), '--soak', '0', '--timeout', '5', '--quick', '--no-wait');
    expect(halted.status).toBe(0);
    await waitFor(
      'the rollback',
      () => site.json('rollout', 'show'),
      ({ rollout }) => rollout.state === 'rolled-back',
    );
    await flood('a', 'b');
    await site.plug('c');
    await allRun(3, 82);

    // b is known to be away, so the rollout goes on without it, and it catches up.
    await site.plug('b', false);
    await site.until('b to be missed', (it) => it.state === 'offline', ['b']);
    expect(await site.push(policy(84), '--soak', '0', '--quick')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/b +2 +offline/),
    });
    await site.plug('b');
    await allRun(5, 84);
    await flood(...NAMES);

    const counted = async () => {
      const probes = (await site.json('counters')).counters.filter(({ ruleId }) => ruleId === 'probes');
      return Object.fromEntries(probes.map(({ firewall, packets }) => [firewall, Number(packets)]));
    };
    expect(await waitFor('every packet', counted, (seen) => NAMES.every((name) => seen[name] >= sent[name]))).toEqual(
      sent,
    );

    expect((await site.glacis('revoke', 'a')).status).toBe(0);
    await waitFor('its stream to end, on whichever replica', () =>
      site.agents.a.log.includes('no longer accepts this agent'),
    );
  },
);
