import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SILENT } from '../problems.js';
import { messageOf } from '../system/errors.js';
import { tryLock, type Lock } from '../system/lock.js';
import type { Argument, Operation, Result } from './operations.js';
import { ask, type Reply, type Request } from './socket.js';

const PATIENCE_MS = 300_000;
const RETRY_MS = 50;

export interface Location {
  readonly stateDir: string;
  /** The path of the `glacis-agent` script, which a rollback timer runs. */
  readonly program: string;
}

/** Returns its absolute path. */
export function ensureStateDir(stateDir: string): string {
  try {
    mkdirSync(stateDir, { recursive: true, mode: 0o700 });
    accessSync(stateDir, constants.R_OK | constants.X_OK);
  } catch (error) {
    throw new Error(`cannot use the state directory: ${messageOf(error)}; run this as root, or give --state-dir`, {
      cause: error,
    });
  }
  return resolve(stateDir);
}

/** Waits until either a daemon has answered the request, or the state directory is ours. */
export async function answerOrLock(stateDir: string, request: Request): Promise<Reply | Lock> {
  for (const end = performance.now() + PATIENCE_MS; performance.now() < end; await sleep(RETRY_MS)) {
    const outcome = (await ask(stateDir, request)) ?? (await tryLock(stateDir));
    if (outcome) return outcome;
  }
  throw new Error(`another process has been using ${stateDir} for ${PATIENCE_MS / 1000} s`);
}

/** Has the daemon of this state directory do something, or with none running does it in this process. */
export async function request<Name extends Operation>(
  location: Location,
  operation: Name,
  argument: Argument<Name>,
): Promise<Result<Name>> {
  const mayCreate = ['apply', 'enrolled', 'restore', 'remove'].includes(operation);
  if (!mayCreate && !existsSync(location.stateDir)) {
    throw new Error(
      `there is no state directory ${location.stateDir}: enrol this host, or run \`glacis apply\`, first`,
    );
  }
  const stateDir = ensureStateDir(location.stateDir);
  const outcome = await answerOrLock(stateDir, { operation, argument });
  if ('error' in outcome) throw new Error(outcome.error);
  if (!('release' in outcome)) return outcome.result as Result<Name>;
  try {
    const [{ Agent }, { perform }] = await Promise.all([import('../agent.js'), import('./operations.js')]);
    const agent = await Agent.open({ stateDir, program: location.program, log: SILENT });
    return await perform({ agent }, operation, argument).finally(() => agent.close());
  } finally {
    outcome.release();
  }
}
