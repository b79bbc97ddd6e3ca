// The demo itself. `launch.ts` starts it away from the host's network, and closes its input to stop it.
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../../compiler/diagnostic.js';
import { print, styled } from '../commands/fleet/output.js';
import { openConsole } from './console.js';
import { inviteToExplore } from './explore.js';
import { Fleet } from './fleet.js';
import { createHosts } from './network.js';
import { Stage } from './stage.js';
import { tellStory } from './story.js';
import { sweep } from './sweep.js';

const LOG_LINES_ON_FAILURE = 8;

/** With a port for the console, it stays. */
async function perform(dir: string, port?: string): Promise<number> {
  const stopped = Promise.race([once(process.stdin.resume(), 'end'), once(process, 'SIGTERM')]).then(() => 'stopped');
  // A terminal that has gone away is no reason to skip the tidying.
  process.stdout.on('error', () => undefined);

  print(styled('bold', 'Glacis demo'), "Real agents, rules and packets. This machine's own firewall is not touched.");
  const hosts = await createHosts();
  const stage = new Stage(new Fleet(dir, hosts.controller), hosts);
  try {
    if ((await Promise.race([tellStory(stage), stopped])) !== 'stopped') {
      print('', styled('green', stage.summary));
      if (port === undefined) return 0;
      await openConsole(stage, port);
      inviteToExplore(stage);
      await stopped;
    }
    return 0;
  } catch (error) {
    reportFailure(error, dir);
    return 2;
  } finally {
    await sweep(Object.values(hosts));
    await Promise.all(Object.values(hosts).map((host) => host.close()));
    rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
  }
}

function reportFailure(error: unknown, dir: string): void {
  console.error(`\nglacis: error: ${printable(error instanceof Error ? error.message : String(error))}`);
  for (const name of readdirSync(join(dir, 'logs'))) {
    const lines = readFileSync(join(dir, 'logs', name), 'utf8')
      .trimEnd()
      .split('\n');
    console.error([`\nThe end of ${name}:`, ...lines.slice(-LOG_LINES_ON_FAILURE).map(printable)].join('\n'));
  }
}

const [dir = '', port] = process.argv.slice(2);
if (!/\/glacis-demo-\w+$/.test(dir)) throw new Error('start the demo with `glacis demo`');
// A step that was interrupted may still be waiting for something.
process.exit(await perform(dir, port));
