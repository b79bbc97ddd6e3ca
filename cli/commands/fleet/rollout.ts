import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from '../../../compiler/diagnostic.js';
import { isMoving, type MemberView, type RolloutView } from '../../../controller/api.js';
import { clearProgress, hasProgressLine, showProgress } from '../../progress.js';
import { UnreachableError, ApiClient } from './client.js';
import type { ClientOptions } from './connection.js';
import { heading, print, printAll, printJson, right, table, utc } from './output.js';
import { memberLines, outcomeLine, progressText } from './rollout-text.js';

export interface RolloutFlags extends ClientOptions {
  readonly wait?: boolean;
  readonly keep?: boolean;
}

const NEWEST = 50;
const PROGRESS_MS = 500;
const PATIENCE_MS = 300_000;

export async function list(flags: RolloutFlags): Promise<void> {
  const rollouts = await new ApiClient(flags).list<RolloutView>('/rollouts', {}, NEWEST);
  if (flags.json) return printJson({ rollouts });
  if (rollouts.length === 0) return print('There has been no rollout yet.');
  const rows = rollouts.map((it) => [
    right(String(it.id)),
    right(String(it.revision)),
    utc(it.createdAt),
    it.author,
    it.state,
    it.reason ?? progressText(it),
  ]);
  printAll(table([heading(right('ROLLOUT'), right('REVISION'), 'BEGAN', 'BY', 'STATE', 'DETAIL'), ...rows]));
}

export async function steer(
  verb: 'show' | 'watch' | 'pause' | 'resume' | 'abort',
  id: number | undefined,
  flags: RolloutFlags,
): Promise<void> {
  const client = new ApiClient(flags);
  const isReading = verb === 'show' || verb === 'watch';
  const path = `/rollouts/${id ?? (await soleUnfinished(client, isReading))}`;
  const rollout = await (isReading
    ? client.get<RolloutView>(path)
    : client.post<RolloutView>(`${path}/${verb}`, { keep: flags.keep }));
  const members = await conclude(client, rollout, { ...flags, wait: verb === 'watch' || flags.wait });
  // Whoever asked for it to stop has got what they wanted.
  if (verb === 'pause' || (verb === 'abort' && members.every(({ state }) => state !== 'failed'))) process.exitCode = 0;
}

async function soleUnfinished(client: ApiClient, orNewest: boolean): Promise<number> {
  const all = await client.list<RolloutView>('/rollouts', {}, 1000);
  const open = all.filter(({ finishedAt }) => finishedAt === null).map(({ id }) => id);
  if (open.length > 1) throw new Error(`rollouts ${open.join(', ')} are unfinished: say which`);
  const id = open[0] ?? (orNewest ? all[0]?.id : undefined);
  if (id === undefined) throw new Error('no rollout is under way');
  return id;
}

/** Exits 1 for a rollout that is paused or has ended with failures, and 2 for one that was rolled back or aborted. */
export async function conclude(
  client: ApiClient,
  first: RolloutView,
  { wait, json }: RolloutFlags,
  more: object = {},
): Promise<MemberView[]> {
  const rollout = wait ? await follow(client, first).finally(clearProgress) : first;
  const firewalls = await client.list<MemberView>(`/rollouts/${rollout.id}/firewalls`);
  if (['rolling-back', 'rolled-back', 'aborted'].includes(rollout.state)) process.exitCode = 2;
  else if (rollout.state === 'paused' || firewalls.some(({ state }) => state === 'failed')) process.exitCode ||= 1;
  if (json) printJson({ ...more, rollout, firewalls });
  else printAll([...memberLines(firewalls), outcomeLine(rollout)]);
  return firewalls;
}

/** Progress goes to standard error: one line that changes on a terminal, and a line for each change elsewhere. */
async function follow(client: ApiClient, rollout: RolloutView): Promise<RolloutView> {
  let [shown, heardAt] = ['', performance.now()];
  while (isMoving(rollout)) {
    let line: string;
    try {
      rollout = await client.get<RolloutView>(`/rollouts/${rollout.id}?waitMs=${PROGRESS_MS}`);
      [line, heardAt] = [rollout.finishedAt ? shown : progressText(rollout), performance.now()];
    } catch (error) {
      // The controller may be restarting, or its own firewall may be the one that is rolling back.
      if (!(error instanceof UnreachableError)) throw error;
      if (performance.now() - heardAt > PATIENCE_MS)
        throw new Error(
          `${error.message}; the rollout goes on, and \`glacis rollout watch ${rollout.id}\` follows it`,
          { cause: error },
        );
      line = 'waiting for the controller';
      await sleep(PROGRESS_MS);
    }
    if (hasProgressLine()) showProgress(line);
    else if (line !== shown) console.error(printable(line));
    shown = line;
  }
  return rollout;
}
