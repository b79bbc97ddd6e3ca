import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Fleet } from '../../../cli/demo/fleet.js';
import { ADDRESS, createHosts, wire } from '../../../cli/demo/network.js';
import { sweep } from '../../../cli/demo/sweep.js';
import { scratch } from './controller.js';
import { COMPANY } from './policies.js';

/** The demo's network with a real controller, and the real agent of `office` running the example policy. */
export async function lab(...agentOptions: string[]) {
  const dir = scratch();
  const hosts = await createHosts();
  const fleet = new Fleet(dir, hosts.controller);
  onTestFinished(async () => {
    await sweep(Object.values(hosts));
    await Promise.all(Object.values(hosts).map((host) => host.close()));
  });
  await wire(hosts);
  appendFileSync(join(dir, 'blocklist.txt'), '198.51.100.250\n');

  const startController = () => fleet.startController('--advertise', ADDRESS.controller, '--log-level', 'debug');
  const startAgent = () => fleet.startAgent('office', hosts.office, ...agentOptions);
  const push = (policy: string, ...options: string[]) => {
    writeFileSync(join(dir, 'company.fwb'), policy);
    return fleet.glacis(['push', 'company.fwb', '--target', 'nftables', ...options]);
  };
  const inSync = (name = 'office') => fleet.until(name, 'to be in sync', ({ state }) => state === 'in-sync');

  const [controller] = await Promise.all([startController(), fleet.serve('internet', hosts.internet, 22, 80)]);
  const [token] = await Promise.all([fleet.enrol('office', hosts.office), push(COMPANY)]);
  const agent = startAgent();
  await inSync();

  /** Whether the laptop gets through to a port on the internet. */
  const reaches = async (port: number) =>
    (await fleet.connect(hosts.laptop, ADDRESS.gitServer, port)).includes('answers');
  return { dir, hosts, fleet, controller, agent, token, startController, startAgent, push, inSync, reaches };
}
