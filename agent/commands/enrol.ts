import { text as readAll } from 'node:stream/consumers';
import type { Command } from 'commander';
import { ensureStateDir, request } from '../control/client.js';
import { agentCommand, locationOf, type StateOptions } from './options.js';
import { say } from './text.js';

export function addEnrolCommand(program: Command): void {
  agentCommand(program, 'enrol', "join a controller's fleet with a one-time token")
    .alias('enroll')
    .argument('[token]', 'leave it out, or give -, to read it from standard input and keep it out of the process list')
    .action(enrol);
}

async function enrol(token: string | undefined, options: StateOptions): Promise<void> {
  const fromInput = token === undefined || token === '-';
  if (fromInput && process.stdin.isTTY) console.error('Paste the token, then press Enter and Ctrl-D.');
  const link = await import('../link/enrol.js');
  let isRunning = false;
  const { firewall } = await link.enrol(
    fromInput ? await readAll(process.stdin) : token,
    ensureStateDir(options.stateDir),
    async (identity) => {
      isRunning = await request(locationOf(options), 'enrolled', identity);
    },
  );
  say(`Enrolled as ${firewall}. ${isRunning ? 'The running agent is connecting.' : 'Now start `glacis-agent run`.'}`);
}
