#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { addApplyCommand } from './commands/apply.js';
import { addTableCommand } from './commands/table.js';
import { printable } from '../compiler/diagnostic.js';
import manifest from '../package.json' with { type: 'json' };
import { addCheckCommand } from './commands/check.js';
import { addCompileCommand } from './commands/compile.js';
import { addDiffCommand } from './commands/diff.js';
import { addQueryCommand } from './commands/query.js';
import { addAuthoringCommands } from './commands/authoring.js';
import { addTraceCommand } from './commands/trace.js';
import { addFleetCommands } from './commands/fleet/index.js';

const program = new Command('glacis')
  .description(manifest.description)
  .version(manifest.version)
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride();

addAuthoringCommands(program);
addCompileCommand(program);
addTraceCommand(program);
addCheckCommand(program);
addDiffCommand(program);
addQueryCommand(program);

addApplyCommand(program);
addTableCommand(program);
addFleetCommands(program);

// A reader that stops early, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(`glacis: error: ${printable(error instanceof Error ? error.message : String(error))}`);
    process.exitCode = 2;
  }
}
