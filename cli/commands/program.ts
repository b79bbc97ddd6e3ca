import type { Command } from 'commander';
import { addCompletion } from '../../agent/terminal/completion.js';
import { addGuide } from '../../agent/terminal/help.js';
import { newProgram } from '../../agent/terminal/program.js';
import manifest from '../../package.json' with { type: 'json' };
import { addApplyCommand } from './apply.js';
import { addAuthoringCommands } from './authoring.js';
import { addCheckCommand } from './check.js';
import { addCompileCommand } from './compile.js';
import { addDiffCommand } from './diff.js';
import { addFleetCommands } from './fleet/index.js';
import { FIRST_STEPS, GUIDE } from './guide.js';
import { addQueryCommand } from './query.js';
import { addSshCommands } from './ssh/index.js';
import { addTableCommand } from './table.js';
import { addTraceCommand } from './trace.js';

export function glacisProgram(): Command {
  const program = newProgram('glacis', manifest.description);
  addAuthoringCommands(program);
  addCompileCommand(program);
  addTraceCommand(program);
  addCheckCommand(program);
  addDiffCommand(program);
  addQueryCommand(program);
  addApplyCommand(program);
  addTableCommand(program);
  addFleetCommands(program);
  addSshCommands(program);
  addCompletion(program);
  addGuide(program, GUIDE);
  return program.addHelpText('after', FIRST_STEPS);
}
