import type { Command } from 'commander';
import type { QueryFlags } from '../query.js';
import { codeTargetOption } from './target-option.js';

export function addQueryCommand(program: Command): void {
  program
    .command('query')
    .description('list exactly who can open connections to a host and port, or what a host can reach')
    .argument('<file>', 'the policy')
    .option('--firewall <name>', 'a firewall or cluster (default: every active firewall)')
    .addOption(codeTargetOption())
    .option('--dst <addresses>', 'an address, network, range or object name, before or after NAT; commas for several')
    .option('--src <addresses>', 'the same for the source')
    .option('--proto <protocol>', 'tcp, udp, icmp or a number (default: tcp with --dport, or else any)')
    .option('--dport <ports>', 'ports or ranges, such as 22,8000-8080')
    .option('--in <interface>', 'where it arrives, or "local" if the firewall sends it')
    .option('--no-spoofing', 'take each source to arrive only on the interface that it is behind')
    .option('--json', 'print JSON')
    .action(async (file: string, flags: QueryFlags) => (await import('../query.js')).query(file, flags));
}
