import type { Command } from 'commander';
import type { CompileFlags } from '../compile.js';
import { targetOption } from './target-option.js';

export function addCompileCommand(program: Command): void {
  program
    .command('compile')
    .description('compile a policy into rulesets')
    .argument('<file>', 'the policy')
    .option('--firewall <name>', 'a firewall or cluster (default: every active firewall)')
    .addOption(targetOption('the platform'))
    .option('--out <dir>', 'write the files into this folder')
    .option('--no-optimize', 'keep every rule, in one list and in its order')
    .option('--verify', 'prove that the generated rules are equal to the policy, for every packet')
    .option('--explain <rule>', 'show what each processor does to a rule: a position, RULESET:POSITION or an id')
    .action(async (file: string, flags: CompileFlags) => (await import('../compile.js')).compile(file, flags));
}
