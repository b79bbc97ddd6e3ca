import { Command } from 'commander';
import { addRunCommand } from '../../../agent/commands/run.js';

/** A typo would otherwise show only in the host's log, once it had stopped an agent that worked. */
export function checkAgentOptions(text = ''): void {
  if (!/^[\w ./:,=@[\]+-]*$/.test(text))
    throw new Error('--agent-options may hold only flags and plain words, with no quotes');
  const ignore = (): void => undefined;
  const agent = new Command().exitOverride().configureOutput({ writeOut: ignore, writeErr: ignore });
  addRunCommand(agent);
  agent.commands[0]!.helpOption(false).action(ignore);
  try {
    agent.parse(['run', ...text.split(' ').filter(Boolean)], { from: 'user' });
  } catch (error) {
    const why = (error as Error).message.replace(/^error: /, '').replaceAll('\n', ' ');
    throw new Error(`--agent-options: ${why}`, { cause: error });
  }
}
