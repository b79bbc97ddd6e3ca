import { Option, type Command } from 'commander';
import { networks } from '../../../agent/terminal/arguments.js';
import { duration, durationOrZero } from './arguments.js';
import type { BlockFlags } from './blocks.js';
import { client } from './options.js';

function addresses(command: Command): Command {
  return command.argument('<address...>', 'addresses, networks or ranges', networks);
}

function editing(command: Command): Command {
  return command
    .option('--table <name>', 'only this run-time table (default: every one that only blocks)')
    .addOption(
      new Option('--timeout <time>', 'how long to wait for connected agents')
        .argParser(durationOrZero)
        .default(30, '30s'),
    );
}

export function addBlockCommands(program: Command): void {
  client(
    editing(addresses(program.command('block')).description('block addresses across the fleet, with no new revision'))
      .option('--expires-in <time>', 'lift the block after this time', duration)
      .option('-m, --message <text>', 'say why'),
  ).action(async (addresses: string[], flags: BlockFlags) => (await import('./blocks.js')).block(addresses, flags));

  client(editing(addresses(program.command('unblock')).description('take addresses out of the central blocks'))).action(
    async (addresses: string[], flags: BlockFlags) => (await import('./blocks.js')).unblock(addresses, flags),
  );

  client(
    program.command('blocks [address]').description('list the central blocks, or show where one address is blocked'),
  ).action(async (address: string | undefined, flags: BlockFlags) =>
    (await import('./blocks.js')).blocks(address, flags),
  );
}
