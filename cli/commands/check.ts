import { Option, type Command } from 'commander';
import type { CheckFlags } from '../check.js';
import { codeTargetOption } from './target-option.js';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('find rules that are shadowed, redundant or at odds with NAT or with another firewall')
    .argument('<file>', 'the policy')
    .option('--firewall <name>', 'a firewall or cluster (default: every active firewall, and unused objects)')
    .addOption(codeTargetOption())
    .option('--all', 'show every note, with its example')
    .option('--strict', 'exit with 1 for notes too')
    .option('--json', 'print JSON')
    .addOption(new Option('--sarif', 'print SARIF 2.1.0').conflicts('json'))
    .addHelpText(
      'after',
      '\nA line such as "waive: shadowed (kept for the audit)" in a rule\'s comment waives a finding.',
    )
    .action(async (file: string, flags: CheckFlags) => (await import('../check.js')).check(file, flags));
}
