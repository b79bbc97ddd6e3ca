// A real agent under the caps. It loads its rules in a namespace of its own, and reaches the controller through a relay.
import assert from 'node:assert/strict';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join, resolve } from 'node:path';
import { ask } from '../../agent/control/socket.js';
import { waitFor } from '../../cli/demo/service.js';
import { Machine } from '../agent/support/machine.js';
import { Server } from '../ssh/support/server.js';
import { CAPPED_NODE, type Site } from './limits-site.js';

/** Long loads outlast the usual patience. */
export const eventually = (what: string, look: () => unknown) =>
  waitFor(what, look)
    .catch(() => waitFor(what, look))
    .catch(() => waitFor(what, look));

/** A disk on which an agent can be given other tools. */
export async function privateDisk(site: Site) {
  const server = await Server.create(join(site.dir, 'host'));
  site.cleanUps.push(() => server.close());
  return server;
}

/** `prefix` is a command that runs the agent. */
export async function startAgent(site: Site, { flags = [] as string[], prefix = [] as string[] } = {}) {
  const [machine, stateDir, tables] = [await Machine.create(), join(site.dir, 'state'), join(site.dir, 'tables')];
  site.cleanUps.push(() => machine.close());
  await machine.listen('127.0.0.1', 7443, (socket) =>
    socket.pipe(connect(7443, '127.0.0.1').on('error', () => socket.destroy())).pipe(socket),
  );
  mkdirSync(tables);
  const write = (content: string) => {
    writeFileSync(join(site.dir, 'draft'), content);
    renameSync(join(site.dir, 'draft'), join(tables, 'bad'));
  };
  write('192.0.2.1\n');
  const command = (...args: string[]) => [
    ...prefix,
    ...CAPPED_NODE,
    resolve('dist/glacis-agent.cjs'),
    ...args,
    '--state-dir',
    stateDir,
  ];
  await machine.host.run(command('enrol', (await site.ok('/enrolment-tokens', { firewall: 'a' })).token));
  const daemon = machine.host.spawn(command('run', '--table-dir', tables, ...flags));
  let log = '';
  daemon.stdout.on('data', (chunk) => (log += chunk));
  daemon.stderr.pipe(process.stderr);
  const view = () => site.ok('/firewalls/a');
  await waitFor('the agent', async () => (await view()).state === 'no-policy');
  return {
    ...{ machine, daemon, write, view },
    log: () => log,
    ask: (operation: string, argument?: object) => ask(stateDir, { operation, argument }),
    attempt: (...args: string[]) => machine.host.attempt(command(...args)),
    holds: (count: number) =>
      eventually(`${count} entries`, async () => Number((await view()).slots[0]?.entries) === count),
    alert: (why: RegExp) =>
      eventually(`${why}`, async () => (await view()).alerts.find(({ detail }) => why.test(detail))?.detail),
    async inSync() {
      await eventually(
        'the rules',
        async () => ['in-sync', 'refused'].includes((await view()).state) || daemon.signalCode,
      );
      const { state, refusal } = await view();
      assert.equal(state, 'in-sync', refusal?.detail);
    },
  };
}

export async function running(site: Site, policy: string, options = {}) {
  const agent = await startAgent(site, options);
  await site.push(policy);
  await agent.inSync();
  return agent;
}
