#!/usr/bin/env node
import { agentProgram } from './commands/program.js';
import { runProgram } from './terminal/program.js';

// A start that failed halfway may have left timers and sockets behind.
void runProgram(agentProgram()).then((succeeded) => succeeded || process.exit());
