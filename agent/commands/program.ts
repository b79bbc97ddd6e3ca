import type { Command } from 'commander';
import { addCompletion } from '../terminal/completion.js';
import { addGuide, type Guide } from '../terminal/help.js';
import { newProgram } from '../terminal/program.js';
import { addEnrolCommand } from './enrol.js';
import { addLocalCommands } from './local.js';
import { addRunCommand } from './run.js';
import { addTableCommands } from './table.js';
import { addWatchdogCommand } from './watchdog.js';

const GUIDE: Guide = {
  'Set up:': {
    enrol: ['enrol TOKEN', 'enrol < token.txt'],
    run: ['run', 'run --protect 192.0.2.0/24 --table-dir /srv/tables --require-tables'],
  },
  'Day to day:': {
    status: ['status', 'status --counters'],
    confirm: ['confirm'],
    reload: ['reload', 'reload --force'],
    table: ['table add blocklist 198.51.100.7', 'table test blocklist 198.51.100.7'],
    'table add': ['table add blocklist 198.51.100.7 203.0.113.0/24 --expires 12h'],
    'table remove': ['table remove blocklist 198.51.100.7', 'table remove blocklist 192.0.2.9 --override --expires 1d'],
    'table test': ['table test blocklist 198.51.100.7'],
  },
  'Recover:': {
    restore: ['restore'],
    remove: ['remove', 'remove --forget'],
  },
  'Other commands:': {
    completion: ['source <(glacis-agent completion bash)', 'completion fish | source'],
  },
};

export function agentProgram(): Command {
  const program = newProgram('glacis-agent', "Keeps this host's firewall at the policy that it was given.");
  addEnrolCommand(program);
  addRunCommand(program);
  addLocalCommands(program);
  addWatchdogCommand(program);
  addTableCommands(program);
  addCompletion(program);
  addGuide(program, GUIDE);
  return program.addHelpText(
    'after',
    '\nExit status: 0 fine, 1 something needs attention, 2 an error.\nFor examples: glacis-agent COMMAND --help',
  );
}
