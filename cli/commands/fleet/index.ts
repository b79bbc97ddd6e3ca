// Declares the fleet commands. Their code is loaded only when one of them runs.
import { Option, type Command } from 'commander';
import { collect, duration, wholeNumber } from './arguments.js';
import type { ControllerOptions } from './controller.js';
import type { CountersOptions } from './counters.js';
import type { EnrolTokenOptions } from './enrol-token.js';
import type { ClientOptions } from './connection.js';
import type { PushOptions } from './push.js';
import type { RevisionsOptions } from './revisions.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

function dataDirOption(description: string): Option {
  return new Option('--data-dir <dir>', description).env('GLACIS_DATA_DIR');
}

/** A command that talks to a controller: by default, the one on this machine. */
function client(command: Command): Command {
  return command
    .option('--json', 'print JSON')
    .optionsGroup('Connection:')
    .addOption(dataDirOption('the data directory of a controller on this machine'))
    .addOption(new Option('--url <url>', 'a controller elsewhere, such as https://HOST:7480').env('GLACIS_URL'))
    .addOption(new Option('--token-file <file>', 'holds the API token; or set GLACIS_TOKEN').env('GLACIS_TOKEN_FILE'))
    .addOption(new Option('--ca <file>', "the controller's ca.pem").env('GLACIS_CA'));
}

export function addFleetCommands(program: Command): void {
  program
    .command('controller')
    .description('run the controller; the first start sets everything up')
    .addOption(dataDirOption('where it keeps its keys and database'))
    .option('--listen <[host:]port>', 'for the REST API; with TLS unless on loopback', '127.0.0.1:7480')
    .option('--agent-listen <[host:]port>', 'for agents', '7443')
    .option('--advertise <host[:port]>', 'how agents reach it; may be repeated (default: its own addresses)', collect)
    .option('--tls-cert <file>', "a certificate chain for the REST API, in place of the controller's own")
    .option('--tls-key <file>', 'the key for --tls-cert')
    .addOption(new Option('--compile-timeout <time>', 'the limit for one push').argParser(duration).default(120, '2m'))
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

  client(
    program
      .command('push <file>')
      .description('store a policy as a new revision, and send each firewall its rules')
      .option('--firewall <name>', 'only this firewall; may be repeated', collect)
      .option('--target <target>', "nftables or iptables (default: each firewall's own platform)")
      .option('-m, --message <text>', 'say why, for the history')
      .option('--retry', 'send a bundle again to agents that could not apply it or rolled it back')
      .option('--no-wait', 'do not wait for the connected agents to confirm')
      .addOption(new Option('--timeout <time>', 'how long to wait for them').argParser(duration).default(180, '3m')),
  ).action(async (file: string, options: PushOptions) => (await import('./push.js')).push(file, options));

  client(program.command('status [firewall]').description('show the state of the fleet, or of one firewall')).action(
    async (firewall: string | undefined, options: ClientOptions) =>
      (await import('./status.js')).status(firewall, options),
  );

  client(
    program
      .command('counters [firewall...]')
      .description("show each rule's packets and bytes")
      .option('--all', 'also removed rules, and built-in rules that have counted nothing'),
  ).action(async (firewalls: string[], options: CountersOptions) =>
    (await import('./counters.js')).counters(firewalls, options),
  );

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

  program
    .command('demo')
    .description('run a small fleet in private network namespaces')
    .option('--once', 'check each step, then exit')
    .action(async ({ once = false }: { once?: boolean }) => (await import('../../demo/launch.js')).launchDemo(once));
}
