import { describe, expect, test } from 'vitest';
import { testController } from '../fleet/support/controller.js';
import { fwb } from '../support/fwb.js';
import { BACKENDS, Lab, soon, TARGETS } from './support/lab.js';
import { ADDRESS, allow, gateway } from './support/policy.js';
import { Traffic } from './support/traffic.js';

const PACKETS = 10_000;
const PACKET_BYTES = 29;

test.each(BACKENDS)(
  '%s: 10,000 packets across reloads, restarts and a partition are counted as 10,000',
  async (backend) => {
    const lab = await Lab.create(backend);
    const controller = await testController({ advertise: [ADDRESS.controller] });
    const port = Number(controller.agentAddresses[0].split(':')[1]);
    await lab.expose(port, port);
    const inSync = () => soon(async () => (await controller.firewall('fw')).state).toBe('in-sync');
    const push = (rules) => controller.push(fwb(gateway(rules)), { target: lab.target });
    const counted = async (ruleId) =>
      (await controller.get('/firewalls/fw/counters')).items.find((rule) => rule.ruleId === ruleId);
    await push([allow(1)]);
    await lab.enrol(await controller.token('fw'));
    await lab.start();
    await inSync();

    let limit = 0;
    const traffic = await Traffic.start(lab, [{ port: 1, burst: 2 }], () => limit);
    const restart = (signal) => () => lab.stop(signal).then(() => lab.start());
    const events = [
      () => push([allow(2), allow(1)]).then(inSync),
      restart('SIGTERM'),
      () => lab.ask('reload', { force: false }),
      restart('SIGKILL'),
      () => push([allow(1), allow(3)]).then(inSync),
      () => lab.partition(true),
      restart('SIGKILL'),
      () => push([allow(4), allow(1)]),
      () => lab.partition(false).then(inSync),
      // The rule leaves the policy while packets arrive. From then on its successor counts them.
      () => push([{ ...allow(1), id: 'successor' }]).then(inSync),
    ];
    for (const event of events) {
      limit += PACKETS / events.length;
      await event();
      await soon(() => traffic.flows[0].sent).toBe(limit);
    }
    expect(await traffic.stop()).toEqual([{ sent: PACKETS, received: PACKETS }]);

    const total = async (part) =>
      Number((await counted('allow-1'))[part]) + Number((await counted('successor'))?.[part] ?? 0);
    await soon(() => total('packets')).toBeGreaterThanOrEqual(PACKETS);
    // A new stream starts with a full report, which must add nothing.
    await restart('SIGKILL')();
    await push([allow(5)]).then(inSync);
    expect([await total('packets'), await total('bytes')]).toEqual([PACKETS, PACKETS * PACKET_BYTES]);
  },
);

describe.each(TARGETS)('%s', (target) => {
  test('a named Accounting rule counts an established connection, both ways if it says so, and across a reboot', async () => {
    const lab = await Lab.create(target);
    const accounting = (name, replies) => ({
      srv: 'udp/7',
      action: 'Accounting',
      options: { rule_name_accounting: name, glacis_count_replies: replies },
    });
    await lab.apply(gateway([accounting('sent', false), accounting('both', true), allow(7)]));
    const totals = async () => {
      const { counters } = JSON.parse((await lab.agent('status', '--json')).stdout);
      return ['sent', 'both'].map((name) =>
        Number(counters.find(({ accountingName }) => accountingName === name).packets),
      );
    };
    const [echo, caller] = [await lab.server.udp(ADDRESS.server, 7), await lab.client.udp(ADDRESS.client)];
    echo.on('message', (message, peer) => echo.send(message, peer.port, peer.address));
    const exchange = async (count) => {
      for (let n = 0; n < count; n++)
        await new Promise((resolve) => caller.once('message', resolve).send('x', 7, ADDRESS.server));
    };
    await exchange(10);
    expect(await totals()).toEqual([10, 20]);
    await lab.reboot();
    await lab.agent('restore');
    await exchange(15);
    expect(await totals()).toEqual([25, 50]);
  });
});
