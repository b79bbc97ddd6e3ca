// What `glacis` and `glacis-agent` do alike: help, errors, exit status and closed pipes.
import { getSystemErrorMap } from 'node:util';
import { Command, CommanderError } from 'commander';
import { printable } from '../../compiler/address-list/printable.js';
import manifest from '../../package.json' with { type: 'json' };
import { messageOf } from '../system/errors.js';

export function newProgram(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .version(manifest.version)
    .showHelpAfterError('Add --help to see the options and examples.')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .exitOverride();
}

/** Runs the command line. Returns whether it ended with no error, and sets the exit status. */
export async function runProgram(program: Command): Promise<boolean> {
  const fail = (message: string): void => {
    console.error(`${program.name()}: error: ${printable(message)}`);
    process.exitCode = 2;
  };
  // A reader that stops early, such as `head`, is no failure. The work goes on, so that a push is never cut off
  // halfway and the exit status is true.
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', () => undefined);
  process.stdout.once('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    process.once('exit', () => fail(`cannot write the output: ${causeOf(error)}`));
  });
  program.commands.forEach(nameUnknownSubcommands);
  try {
    await program.parseAsync();
    return true;
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else fail(explain(error));
    return false;
  }
}

/** Where there is a default subcommand, Commander would blame that for a mistyped one. */
function nameUnknownSubcommands(group: Command): void {
  group.hook('preSubcommand', (_, chosen) => {
    const [word] = group.args;
    if (word === undefined || word.startsWith('-') || [chosen.name(), ...chosen.aliases()].includes(word)) return;
    const names = group.commands.map((command) => command.name());
    throw new Error(`there is no command "${group.name()} ${word}": choose from ${names.join(', ')}`);
  });
}

/** The system's own words for a failed call, such as "permission denied". */
export function causeOf(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
}

function explain(error: unknown): string {
  const { path, syscall } = error as NodeJS.ErrnoException;
  if (path !== undefined && syscall !== undefined) return `${path}: ${causeOf(error)}`;
  // Node's own wording, which other messages quote: "ENOENT: no such file or directory, open 'x'".
  return messageOf(error).replace(/\bE[A-Z]+: ([a-z/ -]+), [a-z]+\b/g, '$1');
}
