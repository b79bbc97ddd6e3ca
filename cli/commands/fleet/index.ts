// Declares the fleet commands. Their code is loaded only when one of them runs.
import { Option, type Command } from 'commander';
import { collect, duration, wholeNumber } from './arguments.js';
import type { ControllerOptions } from './controller.js';
import { addAdminCommands } from './declare-admin.js';
import { addBlockCommands } from './declare-blocks.js';
import { addCounterCommands } from './declare-counters.js';
import { addRolloutCommands } from './declare-rollouts.js';
import type { EnrolTokenOptions } from './enrol-token.js';
import type { ClientOptions } from './connection.js';
import { client, databaseOption, dataDirOption, labelOption } from './options.js';
import type { RevisionsOptions } from './revisions.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

export function addFleetCommands(program: Command): void {
  program
    .command('controller')
    .description('run the controller; the first start sets everything up')
    .addOption(dataDirOption('where it keeps its keys and database'))
    .addOption(databaseOption())
    .option('--listen <[host:]port>', 'for the REST API; with TLS unless on loopback', '127.0.0.1:7480')
    .option('--agent-listen <[host:]port>', 'for agents', '7443')
    .option('--advertise <host[:port]>', 'how agents reach it; may be repeated (default: its own addresses)', collect)
    .option('--tls-cert <file>', "a certificate chain for the REST API, in place of the controller's own")
    .option('--tls-key <file>', 'the key for --tls-cert')
    .addOption(new Option('--compile-timeout <time>', 'the limit for one plan').argParser(duration).default(600, '10m'))
    .addOption(
      new Option('--certificate-lifetime <time>', 'for agents, which renew at half of it')
        .argParser(duration)
        .default(365 * 86_400, '365d'),
    )
    .option('--history-days <days>', 'how long daily counter totals are kept', wholeNumber, 400)
    .option('--metrics-rules <count>', 'the most rules that /metrics gives series for', wholeNumber, 10_000)
    .option('--rate-limit <count>', 'requests a second for each API token', wholeNumber, 100)
    .option('--deliveries <count>', 'how many agents may be applying a bundle at once', wholeNumber, 250)
    .addOption(
      new Option('--webhook <url>', 'is told of failures; GLACIS_WEBHOOK_SECRET signs them').env('GLACIS_WEBHOOK'),
    )
    .addOption(
      new Option('--offline-after <time>', 'tell the webhook of an agent that is away this long')
        .argParser(duration)
        .default(120, '2m'),
    )
    .option('--reset-admin-token', 'revoke the admin token and write a new one')
    .addOption(new Option('--log-level <level>', 'the least that is logged').choices(LOG_LEVELS).default('info'))
    .action(async (options: ControllerOptions) => (await import('./controller.js')).runController(options));

  client(
    program
      .command('enrol-token <firewall>')
      .description("make the one-time token with which a firewall's agent enrols")
      .addOption(new Option('--expires-in <time>', 'up to 30d').argParser(duration).default(3600, '1h'))
      .option('--address <host[:port]>', 'how this agent reaches the controller; may be repeated', collect),
  ).action(async (firewall: string, options: EnrolTokenOptions) =>
    (await import('./enrol-token.js')).enrolToken(firewall, options),
  );

  addRolloutCommands(program);

  client(
    program
      .command('status [firewall]')
      .description('show the state of the fleet, or of one firewall')
      .addOption(labelOption()),
  ).action(async (firewall: string | undefined, options: ClientOptions) =>
    (await import('./status.js')).status(firewall, options),
  );

  addCounterCommands(program);
  addBlockCommands(program);

  client(
    program.command('reload [firewall...]').description('have agents read their tables, names and addresses again'),
  ).action(async (firewalls: string[], options: ClientOptions) =>
    (await import('./reload.js')).reload(firewalls, options),
  );

  client(
    program
      .command('revisions')
      .description('list the policies that were pushed, or show one')
      .argument('[number]', 'a revision', wholeNumber)
      .option('--policy', "print that revision's file as it was pushed"),
  ).action(async (number: number | undefined, options: RevisionsOptions) =>
    (await import('./revisions.js')).revisions(number, options),
  );

  addAdminCommands(program);

  program
    .command('demo')
    .description('run a small fleet in private network namespaces')
    .option('--once', 'check each step, then exit')
    .action(async ({ once = false }: { once?: boolean }) => (await import('../../demo/launch.js')).launchDemo(once));
}
