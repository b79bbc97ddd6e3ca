#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { printable } from '../compiler/address-list/printable.js';
import manifest from '../package.json' with { type: 'json' };
import { addEnrolCommand, addLocalCommands } from './commands/local.js';
import { addRunCommand } from './commands/run.js';
import { addTableCommands } from './commands/table.js';
import { messageOf } from './system/errors.js';

const program = new Command('glacis-agent')
  .description("Keeps this host's firewall at the policy that it was given.")
  .version(manifest.version)
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride();

addEnrolCommand(program);
addRunCommand(program);
addLocalCommands(program);
addTableCommands(program);

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) console.error(`glacis-agent: error: ${printable(messageOf(error))}`);
  process.exit(error instanceof CommanderError && error.exitCode === 0 ? 0 : 2);
});
