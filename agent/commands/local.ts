import type { Command } from 'commander';
import { request } from '../control/client.js';
import { printJson } from '../terminal/json.js';
import { agentCommand, locationOf, type StateOptions } from './options.js';
import { describePolicy, say, statusLines, warnOf } from './text.js';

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
