import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { request } from '../control/client.js';
import { peekState } from '../state/state.js';
import { failureOf } from '../system/errors.js';
import { msUntil } from '../system/time.js';
import { WATCHDOG_COMMAND } from '../watchdog.js';
import { locationOf, stateDirOption, type StateOptions } from './options.js';

const WATCH_MS = 500;
const ROLLBACK_ATTEMPTS = 20;

export function addWatchdogCommand(program: Command): void {
  program.command(WATCHDOG_COMMAND, { hidden: true }).addOption(stateDirOption()).action(awaitConfirmation);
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
