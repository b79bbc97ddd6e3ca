import { existsSync } from 'node:fs';
import { text as readAll } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { ensureStateDir, request } from '../control/client.js';
import { peekState } from '../state/state.js';
import { failureOf } from '../system/errors.js';
import { msUntil } from '../system/time.js';
import { printJson } from '../terminal/json.js';
import { WATCHDOG_COMMAND } from '../watchdog.js';
import { agentCommand, locationOf, stateDirOption, type StateOptions } from './options.js';
import { describePolicy, say, statusLines, warnOf } from './text.js';

const WATCH_MS = 500;
const ROLLBACK_ATTEMPTS = 20;

export function addEnrolCommand(program: Command): void {
  agentCommand(program, 'enrol', "join a controller's fleet with a one-time token")
    .alias('enroll')
    .argument('[token]', 'leave it out, or give -, to read it from standard input and keep it out of the process list')
    .action(enrol);
}

export function addLocalCommands(program: Command): void {
  agentCommand(program, 'status', 'explain the state of this host; exits 1 if something needs attention')
    .option('--json', 'print JSON')
    .option('--counters', "show each rule's packets and bytes")
    .action(status);
  agentCommand(program, 'reload', 'read every table, name and address again, now')
    .option('--force', 'accept a table that has suddenly emptied')
    .action(reload);
  agentCommand(program, 'confirm', 'keep a policy that would otherwise be rolled back').action(confirm);
  agentCommand(program, 'restore', 'load the last good rules and cached tables, with no network; for boot').action(
    restore,
  );
  agentCommand(program, 'remove', 'remove our rules, routes, addresses and kernel settings from this host')
    .option('--forget', 'leave the controller too')
    .action(remove);
  program.command(WATCHDOG_COMMAND, { hidden: true }).addOption(stateDirOption()).action(awaitConfirmation);
}

async function enrol(token: string | undefined, options: StateOptions): Promise<void> {
  const fromInput = token === undefined || token === '-';
  if (fromInput && process.stdin.isTTY) console.error('Paste the token, then press Enter and Ctrl-D.');
  const link = await import('../link/enrol.js');
  let isRunning = false;
  const { firewall } = await link.enrol(
    fromInput ? await readAll(process.stdin) : token,
    ensureStateDir(options.stateDir),
    async (identity) => {
      isRunning = await request(locationOf(options), 'enrolled', identity);
    },
  );
  say(`Enrolled as ${firewall}. ${isRunning ? 'The running agent is connecting.' : 'Now start `glacis-agent run`.'}`);
}

async function status(options: StateOptions & { json?: boolean; counters?: boolean }): Promise<void> {
  const found = await request(locationOf(options), 'status', undefined);
  if (options.json) printJson(found);
  else say(...statusLines(found, options.counters ?? false));
  const { alerts, differences, refusal, policy, controller } = found;
  if (alerts.length + differences.length > 0 || refusal || !policy?.confirmed || controller?.connected === false)
    process.exitCode = 1;
}

async function reload(options: StateOptions & { force?: boolean }): Promise<void> {
  const report = await request(locationOf(options), 'reload', { force: options.force ?? false });
  say(...report.slots.map(({ label, entries }) => `${label}: ${entries} ${entries === 1 ? 'entry' : 'entries'}`));
  if (warnOf(report)) process.exitCode = 1;
}

async function confirm(options: StateOptions): Promise<void> {
  const { confirmed, report } = await request(locationOf(options), 'confirm', undefined);
  if (confirmed) return say(`Confirmed: ${describePolicy(report.policy!)}.`);
  const isLate = report.refusal?.reason === 'rolled-back';
  say(isLate ? 'Too late: the policy has been rolled back.' : 'No policy is waiting to be confirmed.');
  process.exitCode = 1;
}

async function restore(options: StateOptions): Promise<void> {
  const report = await request(locationOf(options), 'restore', undefined);
  warnOf(report);
  if (report.policy) return say(`Restored ${describePolicy(report.policy)}.`);
  if (report.alerts.some(({ kind }) => kind === 'state-corrupt')) throw new Error('no rules could be restored');
  say('This host has no policy to restore.');
}

async function remove(options: StateOptions & { forget?: boolean }): Promise<void> {
  await request(locationOf(options), 'remove', { forget: options.forget ?? false });
  say('Removed. Glacis no longer filters anything on this host.');
}

/** The rollback timer: waits for as long as a plan is unconfirmed, and when its time is up has it rolled back. */
async function awaitConfirmation(options: StateOptions): Promise<void> {
  let mustRollBack = false;
  for (let attempts = 0; attempts < ROLLBACK_ATTEMPTS && existsSync(options.stateDir); await sleep(WATCH_MS)) {
    const deadline = (await peekState(options.stateDir))?.pending?.deadline;
    if (!deadline && !mustRollBack) return;
    if (deadline && msUntil(deadline) > 0) continue;
    attempts++;
    mustRollBack = (await failureOf(() => request(locationOf(options), 'check', undefined))) !== undefined;
  }
}
