import { Option, type Command } from 'commander';
import { targetOption } from '../target-option.js';
import { collect, duration, durationOrZero, wholeNumber } from './arguments.js';
import { client, labelOption } from './options.js';
import type { PlanFlags, PushFlags } from './push.js';
import type { RolloutFlags } from './rollout.js';

const push = (): Promise<typeof import('./push.js')> => import('./push.js');
const rollout = (): Promise<typeof import('./rollout.js')> => import('./rollout.js');

function planning(command: Command): Command {
  return command
    .option('--firewall <name>', 'only this firewall; may be repeated', collect)
    .addOption(labelOption())
    .option('--base <revision>', 'refuse if a later revision has changed one of the firewalls', wholeNumber)
    .option('--retry', 'send a bundle again to agents that could not apply it or rolled it back')
    .option('--quick', 'leave out the traffic and findings; tests and lock-out proofs still run')
    .option('--all', 'do not shorten the plan');
}

function compiling(command: Command): Command {
  return planning(command.addOption(targetOption('the platform')));
}

function waiting(command: Command): Command {
  return command.option('--no-wait', 'do not follow the rollout');
}

function rolling(command: Command): Command {
  return waiting(command.optionsGroup('Rollout:'))
    .option('-m, --message <text>', 'say why, for the history')
    .option('-y, --yes', 'do not ask first; only a terminal is asked')
    .option('--force', 'go ahead although an agent would be locked out')
    .option(
      '--wave <wave>',
      'a label, number or percentage; may be repeated; the rest go last (default: canary)',
      collect,
    )
    .option('--soak <time>', 'how long to watch a wave before the next (default: 30s)', durationOrZero)
    .option('--max-failures <amount>', 'a number or percentage that may fail (default: 0)')
    .addOption(new Option('--on-failure <action>', 'past that (default: roll-back)').choices(['roll-back', 'pause']))
    .option('--timeout <time>', 'for each firewall to confirm (default: 3m)', duration);
}

export function addRolloutCommands(program: Command): void {
  client(
    compiling(program.command('plan <file>').description('show what a policy would change, and change nothing')),
  ).action(async (file: string, flags: PlanFlags) => (await push()).plan(file, flags));
  client(
    rolling(compiling(program.command('push <file>').description('plan a policy, and roll it out as a new revision'))),
  ).action(async (file: string, flags: PushFlags) => (await push()).push(file, flags));
  const back = program.command('rollback').description('plan an earlier revision, and roll it out as a new one');
  client(rolling(planning(back.argument('<revision>', 'to go back to', wholeNumber)))).action(
    async (revision: number, flags: PushFlags) => (await push()).rollBack(revision, flags),
  );

  const group = program.command('rollout').description('list, follow and steer rollouts');
  const about = (name: string, description: string): Command =>
    group
      .command(name)
      .description(description)
      .argument('[id]', 'a rollout (default: the only unfinished one)', wholeNumber);
  client(group.command('list', { isDefault: true }).description('the newest rollouts')).action(
    async (flags: RolloutFlags) => (await rollout()).list(flags),
  );
  client(rolling(group.command('start <plan>').description('roll out a plan that `glacis plan` made'))).action(
    async (plan: string, flags: PushFlags) => (await push()).startPlan(plan, flags),
  );
  const verbs = {
    show: about('show', "each firewall's part in a rollout"),
    watch: about('watch', 'follow a rollout until it ends or pauses'),
    pause: about('pause', 'start no further wave'),
    resume: waiting(about('resume', 'go on, accepting the failures so far')),
    abort: waiting(about('abort', 'stop, and roll back')).option('--keep', 'leave the new rules where they are'),
  };
  for (const verb of Object.keys(verbs) as (keyof typeof verbs)[])
    client(verbs[verb]).action(async (id: number | undefined, flags: RolloutFlags) =>
      (await rollout()).steer(verb, id, flags),
    );
}
