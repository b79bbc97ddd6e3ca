import { Option, type Command } from 'commander';
import { instant, wholeNumber } from './arguments.js';
import type { CountersOptions } from './counters.js';
import { client, labelOption } from './options.js';
import type { UsageFlags } from './usage.js';

function scoped(command: Command): Command {
  return command.option('--firewall <name>', 'only this firewall').addOption(labelOption());
}

function dated(command: Command, from: string): Command {
  return scoped(command)
    .option('--from <time>', `a date, a time, or an age such as 7d (default: ${from})`, instant)
    .option('--to <time>', 'the end, which is left out (default: now)', instant);
}

export function addCounterCommands(program: Command): void {
  client(
    program
      .command('counters [firewall...]')
      .description("show each rule's packets and bytes")
      .option('--all', 'also removed rules, and built-in rules that have counted nothing'),
  ).action(async (firewalls: string[], options: CountersOptions) =>
    (await import('./counters.js')).counters(firewalls, options),
  );

  client(
    scoped(
      program
        .command('rules [rule]')
        .description('add up each rule, or one by id or accounting name, across the fleet'),
    ).option('--unused <days>', 'only rules that have matched nothing for so many days', wholeNumber),
  ).action(async (rule: string | undefined, flags: UsageFlags) => (await import('./usage.js')).rules(rule, flags));

  client(
    dated(
      program.command('history [rule]').description('show packets, bytes and rates over time'),
      'an hour ago',
    ).addOption(new Option('--step <step>', 'default: the finest that is kept').choices(['minute', 'hour', 'day'])),
  ).action(async (rule: string | undefined, flags: UsageFlags) => (await import('./usage.js')).history(rule, flags));

  client(
    dated(
      program.command('accounting').description("export a period's traffic as CSV, or JSON"),
      'the beginning',
    ).option('--all', 'every rule, not only Accounting rules'),
  ).action(async (flags: UsageFlags) => (await import('./usage.js')).accounting(flags));
}
