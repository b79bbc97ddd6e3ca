import { resolve } from 'node:path';
import type { Command } from 'commander';
import { DEFAULT_SETTINGS, type IptablesBackend, type Settings } from '../settings.js';
import { tuneNode20 } from '../system/engine.js';
import { duration, networks } from '../terminal/arguments.js';
import { agentCommand, iptablesBackendOption, locationOf, resolvers, type StateOptions } from './options.js';

const LOG_BUFFER_BYTES = 1024 * 1024;

interface RunOptions extends StateOptions {
  readonly tableDir?: string[];
  readonly allowScripts?: boolean;
  readonly allowUrlNetwork?: string[];
  readonly protect?: string[];
  readonly resolver?: string[];
  readonly iptablesBackend?: IptablesBackend;
  readonly requireTables?: boolean;
  readonly confirmWithin: number;
  readonly checkInterval: number;
  readonly counterInterval: number;
}

function folders(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, resolve(text)];
}

export function addRunCommand(program: Command): void {
  const defaults = DEFAULT_SETTINGS;
  agentCommand(program, 'run', 'keep this host at its policy until stopped; the rules then stay in place')
    .option(
      '--table-dir <dir>',
      `a folder of table files; relative paths start at the first (default: ${defaults.tableDirs[0]})`,
      folders,
    )
    .option('--allow-scripts', "run the policy's scripts")
    .option('--allow-url-network <cidr>', 'let table URLs reach a network on this host or a link-local one', networks)
    .option('--protect <cidr>', 'a network that no table may block, as none may block the controller', networks)
    .option('--resolver <address>', "a DNS server for run-time names (default: the system's)", resolvers)
    .addOption(iptablesBackendOption())
    .option('--require-tables', 'refuse a policy with a table that cannot be loaded')
    .option(
      '--confirm-within <time>',
      'how soon after an apply the controller must be reachable',
      duration,
      defaults.confirmWithinSeconds,
    )
    .option('--check-interval <time>', 'how often to look for drift', duration, defaults.checkSeconds)
    .option('--counter-interval <time>', 'how often to save and report the counters', duration, defaults.counterSeconds)
    .action(run);
}

function settingsOf(options: RunOptions): Settings {
  return {
    tableDirs: options.tableDir ?? DEFAULT_SETTINGS.tableDirs,
    allowScripts: options.allowScripts ?? false,
    urlNetworks: options.allowUrlNetwork ?? [],
    protect: options.protect ?? [],
    resolvers: options.resolver ?? [],
    iptablesBackend: options.iptablesBackend,
    requireTables: options.requireTables ?? false,
    confirmWithinSeconds: options.confirmWithin,
    checkSeconds: options.checkInterval,
    counterSeconds: options.counterInterval,
  };
}

async function run(options: RunOptions): Promise<void> {
  const [{ default: pino }, { Daemon }] = await Promise.all([import('pino'), import('../daemon.js')]);
  // A log that cannot be written, on a full disk say, must neither stop the agent nor fill its memory.
  const output = pino.destination({ fd: 1, sync: true, maxLength: LOG_BUFFER_BYTES }).on('error', () => undefined);
  const log = pino({ base: undefined }, output);
  // The handlers are in place before the slow start, since SIGHUP would otherwise end the process.
  const starting = Daemon.start({ ...locationOf(options), settings: settingsOf(options), log });
  const whenStarted = (work: (daemon: Awaited<typeof starting>) => Promise<void>) => () =>
    void starting.then(work, () => undefined);
  process.on(
    'SIGHUP',
    whenStarted(({ agent }) => agent.reload('reload')),
  );
  for (const signal of ['SIGTERM', 'SIGINT']) {
    process.once(
      signal,
      whenStarted((daemon) => daemon.stop().then(() => process.exit())),
    );
  }
  await starting;
  // Only the loops over a large table repay the optimizing compiler, and the same code runs at every apply.
  tuneNode20('--interrupt-budget=4000000', '--no-flush-bytecode');
  log.info({ stateDir: resolve(options.stateDir) }, 'agent started');
  // Nothing else holds the process open if the control socket could not be made.
  setInterval(() => undefined, 2 ** 30);
}
