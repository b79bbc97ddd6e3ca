import type { Command } from 'commander';
import { collect } from '../../agent/terminal/arguments.js';
import type { TraceFlags } from '../trace/trace.js';
import { codeTargetOption } from './target-option.js';

export function addTraceCommand(program: Command): void {
  program
    .command('trace')
    .description('show what a firewall does with a packet, rule by rule')
    .argument('<file>', 'the policy')
    .option('--firewall <name>', "the firewall (default: every firewall on the packet's path)")
    .option('--follow', 'go on from that firewall to the others on the path')
    .addOption(codeTargetOption())
    .option('--src <address>', 'the source address')
    .option('--dst <address>', 'the destination address')
    .option('--proto <protocol>', 'tcp, udp, icmp or a number (default: tcp)')
    .option('--sport <port>', 'the source port (default: 49152)')
    .option('--dport <port>', 'the destination port')
    .option('--flags <flags>', 'TCP flags, such as syn,ack (default: syn)')
    .option('--type <number>', 'the ICMP type (default: echo request)')
    .option('--code <number>', 'the ICMP code')
    .option('--in <interface>', 'where it arrives, or "local" if the firewall sends it (default: from the source)')
    .option('--out <interface>', 'where it leaves, or "local" for a multicast group that the firewall listens to')
    .option('--mac <address>', 'the source MAC address')
    .option('--state <state>', 'new, established, related, invalid or untracked (default: as a first packet)')
    .option('--time <time>', 'when, such as 2027-03-01T09:30Z (default: now)')
    .option('--mark <number>', 'the mark that it arrives with')
    .option('--tos <number>', 'the TOS or traffic class byte')
    .option('--user <user>', 'the user who sends it, as the policy writes that user')
    .option('--packets <file.jsonl>', 'trace many packets, one JSON object a line, and print one line for each')
    .option('--address <interface=cidr>', 'an address that an interface has on the host (repeatable)', collect)
    .option(
      '--interfaces <file.json>',
      'addresses by interface, the default route first (default: interfaces.json beside --packets)',
    )
    .option(
      '--set <name=addresses>',
      'the content of a run-time table or DNS name, comma-separated (repeatable)',
      collect,
    )
    .option('--json', 'print JSON')
    .action(async (file: string, flags: TraceFlags) => (await import('../trace/trace.js')).trace(file, flags));
}
