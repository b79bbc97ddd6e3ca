import { isIP } from 'node:net';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { endpointIn, formatEndpoint } from '../../proto/address.js';
import type { Location } from '../control/client.js';
import { DEFAULT_STATE_DIR } from '../settings.js';

export function resolvers(text: string, earlier: readonly string[] = []): string[] {
  const server = endpointIn(text, 53);
  // Node's resolver aborts the process at port 0.
  if (!server?.port || !isIP(server.host))
    throw new InvalidArgumentError('Write an address, with a port if it is not 53.');
  return [...earlier, formatEndpoint(server)];
}

export function stateDirOption(): Option {
  return new Option('--state-dir <dir>', 'where the agent keeps its state')
    .default(DEFAULT_STATE_DIR)
    .env('GLACIS_AGENT_STATE_DIR');
}

export function iptablesBackendOption(): Option {
  return new Option(
    '--iptables-backend <name>',
    'the iptables back end (default: that of the iptables command)',
  ).choices(['legacy', 'nft']);
}

export interface StateOptions {
  readonly stateDir: string;
}

export function agentCommand(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description).addOption(stateDirOption());
}

export function locationOf({ stateDir }: StateOptions): Location {
  return { stateDir, program: process.argv[1]! };
}
