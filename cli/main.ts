#!/usr/bin/env node
import { runProgram } from '../agent/terminal/program.js';
import { glacisProgram } from './commands/program.js';

await runProgram(glacisProgram());
