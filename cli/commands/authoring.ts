import { Argument, Option, type Command } from 'commander';
import type { ConvertFlags } from '../authoring/convert.js';
import type { ImportFlags } from '../authoring/import.js';
import type { InitFlags, Starter } from '../authoring/init.js';

/** The commands that make a policy file. */
export function addAuthoringCommands(program: Command): void {
  program
    .command('init')
    .description('write a commented starter policy')
    .addArgument(new Argument('[kind]', 'what the firewall protects').choices(['server', 'gateway']).default('server'))
    .option('--name <name>', "the firewall's name (default: the kind)")
    .option('--out <file>', 'where to write it, or - for standard output; an existing file is kept', 'policy.yaml')
    .action(async (kind: Starter, flags: InitFlags) => (await import('../authoring/init.js')).init(kind, flags));

  program
    .command('import')
    .description("turn a host's iptables rules into a YAML policy")
    .argument(
      '<files...>',
      'the output of iptables-save and ip6tables-save, and optionally of "ipset save" and "ip -j addr"',
    )
    .option('--name <name>', "the firewall's name", 'imported')
    .addOption(
      new Option('--family <family>', 'the family of a dump that gives no sign of its own').choices(['ipv4', 'ipv6']),
    )
    .action(async (files: string[], flags: ImportFlags) =>
      (await import('../authoring/import.js')).importFiles(files, flags),
    );

  program
    .command('convert')
    .description('write a policy in the other format, and check that it means the same')
    .argument('<file>', 'the policy')
    .addOption(new Option('--to <format>', 'the format to write').choices(['yaml', 'fwb']).makeOptionMandatory())
    .option('--keep-ids', 'in YAML, give every rule its old id, so that its counters go on')
    .action(async (file: string, flags: ConvertFlags) =>
      (await import('../authoring/convert.js')).convert(file, flags),
    );

  program
    .command('schema')
    .description('print the JSON Schema of YAML policies, for editors')
    .action(async () =>
      console.log(JSON.stringify((await import('../../compiler/formats/yaml/schema.js')).policySchema(), null, 2)),
    );
}
