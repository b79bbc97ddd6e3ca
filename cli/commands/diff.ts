import { InvalidArgumentError, type Command } from 'commander';
import type { DiffFlags } from '../diff.js';
import { codeTargetOption } from './target-option.js';

function count(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 up.');
  return Number(text);
}

export function addDiffCommand(program: Command): void {
  program
    .command('diff')
    .description('show the traffic whose fate differs between two policies, or prove that there is none')
    .argument('<old>', 'the policy before')
    .argument('<new>', 'the policy after')
    .option('--firewall <name>', 'a firewall or cluster (default: every active firewall)')
    .addOption(codeTargetOption())
    .option('--limit <count>', 'look for at most this many changes of each kind (default: 100)', count)
    .option('--all', 'show every change that was found, with every name and an example')
    .option('--json', 'print JSON')
    .action(async (old: string, now: string, flags: DiffFlags) => (await import('../diff.js')).diff(old, now, flags));
}
