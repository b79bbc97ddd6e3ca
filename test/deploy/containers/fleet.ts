import { GenericContainer, Network, Wait } from 'testcontainers';
import type { ExpectStatic } from 'vitest';
import { OPEN_PORTS, PATIENT, SERVE, shellOf, webPolicy } from '../support/containers.js';
import { BASE } from '../support/docker.js';
import { run } from '../support/run.js';

export async function fleet(expect: ExpectStatic) {
  const network = await new Network().start();
  const container = (image: string, name: string) =>
    new GenericContainer(image).withNetwork(network).withNetworkAliases(name).withStartupTimeout(PATIENT.timeout);
  const agent = (name: string) =>
    container('glacis-agent', name)
      .withDroppedCapabilities('ALL')
      .withAddedCapabilities('NET_ADMIN', 'NET_RAW', 'NET_BIND_SERVICE')
      .withWaitStrategy(Wait.forLogMessage('agent started'));
  const [controller, client, nftables, iptables] = await Promise.all(
    [
      container('glacis-controller', 'controller')
        .withCommand(['controller', '--listen', '7480', '--advertise', 'controller'])
        .withWaitStrategy(Wait.forLogMessage('controller ready')),
      container(BASE, 'client').withCommand(['sleep', 'infinity']),
      agent('nftables'),
      agent('iptables'),
    ].map((it) => it.start()),
  );
  const [glacis, probe] = [shellOf(controller), shellOf(client)];
  const agents = Object.entries({ nftables, iptables });
  const openPorts = () => Promise.all(agents.map(([name]) => probe(OPEN_PORTS, name)));
  const states = async () => (await controller.exec(['glacis', 'status'])).stdout.match(/in.sync/g)?.length;
  const push = (port: number) =>
    glacis(
      'echo "$1" >/tmp/p.yaml; for name in nftables iptables; do glacis push /tmp/p.yaml --firewall $name --target $name; done',
      webPolicy(port, ['nftables', 'iptables']),
    );

  expect(await glacis('id -u')).toBe('7480');
  for (const [name, host] of agents)
    await shellOf(host)(`glacis-agent enrol "$1"; ${SERVE}`, await glacis('glacis enrol-token "$1"', name));
  await expect.poll(() => glacis('glacis status --json || true'), PATIENT).not.toMatch(/"state": "offline"/);
  expect(await push(80)).toContain('applied and confirmed');
  expect(await openPorts()).toEqual(['80', '80']);
  expect(await shellOf(iptables)('iptables-save')).toContain('GLACIS-');

  // Each is a new network namespace, so the agents must bring their rules back with no controller.
  await controller.stop({ remove: false, timeout: 30_000 });
  for (const [, host] of agents) {
    await host.restart({ timeout: 30_000 });
    await shellOf(host)(SERVE);
  }
  await client.restart({ timeout: 0 });
  expect(await openPorts()).toEqual(['80', '80']);
  await run('docker', ['start', controller.getId()]);
  await expect.poll(states, PATIENT).toBeGreaterThanOrEqual(2);

  await push(81);
  expect(await openPorts()).toEqual(['81', '81']);
  const counted = async () => (await glacis('glacis counters')).match(/ (accept|reject) .* (web|rest)$/gm);
  await expect.poll(counted, PATIENT).toEqual(Array(4).fill(expect.stringMatching(/ 3 +180\b/)));
  const health = () => run('docker', ['inspect', '--format', '{{.State.Health.Status}}', controller.getId()]);
  await expect.poll(health, PATIENT).toBe('healthy\n');
}
