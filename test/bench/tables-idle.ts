import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { ScriptedController } from '../agent/support/controller.js';
import { artifactOf } from '../support/fwb.js';
import { policy } from './tables-data.js';
import { memoryOf } from './measure.js';

export const AGENT = resolve('dist/glacis-agent.cjs');
const IDLE_SECONDS = 60;

/** The memory of bare Node, and of an enrolled, connected agent with its default intervals over a minute. */
export async function idleMemory(dir: string, table: string): Promise<{ agentMb: number; bareMb: number }> {
  const controller = await ScriptedController.start();
  const state = ['--state-dir', join(dir, 'idle')];
  const command = (...args) => promisify(execFile)(AGENT, [...args, ...state]);
  await command('enrol', controller.token(`127.0.0.1:${controller.port}`));
  const agent = spawn(AGENT, ['run', '--table-dir', dir, ...state], { stdio: 'ignore' });
  const bare = spawn('node', ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'ignore' });
  try {
    const until = async (condition) => {
      while (!condition()) {
        if (agent.exitCode !== null || controller.status?.refusal) throw new Error('the agent did not take its bundle');
        await sleep(50);
      }
    };
    await until(() => controller.stream);
    controller.send(controller.sign(artifactOf({ ...policy(table), name: 'fw' }, 'nftables')));
    await until(() => controller.status.confirmed);
    const samples = [];
    for (let second = 0; second < IDLE_SECONDS; second++)
      samples.push(await sleep(1000).then(() => memoryOf(agent.pid, 'VmRSS')));
    // The 90th percentile leaves out the moments in which a check runs a tool.
    return {
      agentMb: samples.sort((a, b) => b - a)[Math.floor(IDLE_SECONDS / 10)],
      bareMb: memoryOf(bare.pid, 'VmRSS'),
    };
  } finally {
    for (const child of [agent, bare]) child.kill();
    await once(agent, 'exit');
    await command('remove');
    controller.close();
  }
}
