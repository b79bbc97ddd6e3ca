import { createInterface } from 'node:readline/promises';
import type { PlanBody, PlanView, RolloutBody, RolloutView } from '../../../controller/api.js';
import { report } from '../../report.js';
import { whileWaiting } from '../../progress.js';
import { ApiClient } from './client.js';
import type { ClientOptions } from './connection.js';
import { print, printAll, printJson, styled } from './output.js';
import { planText } from './plan-text.js';
import { conclude } from './rollout.js';
import { uploadOf } from './upload.js';

export interface PlanFlags extends ClientOptions {
  readonly firewall?: string[];
  readonly label?: string;
  readonly target?: string;
  readonly base?: number;
  readonly retry?: boolean;
  readonly quick?: boolean;
  readonly all?: boolean;
}

export interface PushFlags extends PlanFlags {
  readonly message?: string;
  readonly yes?: boolean;
  readonly force?: boolean;
  readonly wave?: string[];
  readonly soak?: number;
  readonly maxFailures?: string;
  readonly onFailure?: 'roll-back' | 'pause';
  readonly timeout?: number;
  readonly wait: boolean;
}

/** Exits 1 if something would change, and 2 if a push would be refused or a firewall does not compile. */
export async function plan(path: string, flags: PlanFlags): Promise<void> {
  const made = await upload(new ApiClient(flags), path, flags);
  if (!made) return;
  show(made, flags);
  if (isUnsafe(made)) process.exitCode = 2;
  else if (hasChanges(made)) process.exitCode ||= 1;
  if (flags.json) printJson(made);
  else if (hasChanges(made) && !isUnsafe(made))
    print('', styled(undefined, `To roll out exactly this: glacis rollout start ${made.id}`));
}

export async function push(path: string, flags: PushFlags): Promise<void> {
  const client = new ApiClient(flags);
  const made = await upload(client, path, flags);
  if (made) await rollOut(client, made, flags);
}

export async function rollBack(revision: number, flags: PushFlags): Promise<void> {
  const client = new ApiClient(flags);
  const { firewall: firewalls, label, base, retry, quick } = flags;
  await rollOut(
    client,
    await requestPlan(client, `/revisions/${revision}/plans`, { firewalls, label, base, retry, quick }),
    flags,
  );
}

export async function startPlan(id: string, flags: PushFlags): Promise<void> {
  const client = new ApiClient(flags);
  await rollOut(client, await client.get<PlanView>(`/plans/${encodeURIComponent(id)}`), flags);
}

async function rollOut(client: ApiClient, made: PlanView, flags: PushFlags): Promise<void> {
  show(made, flags);
  const { message, force, wave, soak, maxFailures, onFailure, timeout } = flags;
  const isRefused = made.tests.failures.length > 0 || (isUnsafe(made) && !force);
  if (hasChanges(made) && !isRefused && !(await isAgreed(flags))) {
    process.exitCode ||= 1;
    return print('Nothing was changed.');
  }
  const strategy = { waves: wave, soakSeconds: soak, maxFailures, onFailure, timeoutSeconds: timeout };
  const rollout = await client
    .post<RolloutView>('/rollouts', { plan: made.id, message, force, strategy } satisfies RolloutBody)
    .catch((error: unknown) => {
      if (flags.json) printJson({ plan: made, rollout: null, firewalls: [] });
      throw error;
    });
  if (!flags.json) print('', styled('bold', `Stored ${made.path} as revision ${rollout.revision}.`));
  // An unchanged firewall has a note only if it has refused these very rules.
  if (made.groups.some(({ outcome, notes }) => outcome === 'unchanged' && notes.length > 0)) process.exitCode = 2;
  await conclude(client, rollout, flags, { plan: made });
}

function show(made: PlanView, { json, all }: PlanFlags): void {
  report([...made.groups.flatMap(({ diagnostics }) => diagnostics), ...made.tests.failures]);
  if (!json) printAll(planText(made, all));
}

function hasChanges({ groups }: PlanView): boolean {
  return groups.some(({ outcome }) => outcome === 'changed');
}

function isUnsafe({ groups, tests }: PlanView): boolean {
  return tests.failures.length > 0 || groups.some(({ access }) => access?.verdict === 'locked-out');
}

async function isAgreed({ yes, json }: PushFlags): Promise<boolean> {
  if (yes || json || !process.stdin.isTTY || !process.stdout.isTTY) return true;
  const terminal = createInterface(process.stdin, process.stdout);
  const answer = await terminal.question('\nRoll this out? [y/N] ').catch(() => '');
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

function requestPlan(client: ApiClient, route: string, body: object): Promise<PlanView> {
  return whileWaiting('The controller is compiling and checking', client.post<PlanView>(route, body));
}

async function upload(client: ApiClient, path: string, flags: PlanFlags): Promise<PlanView | undefined> {
  const policy = await uploadOf(path, flags.firewall);
  const { target, label, base, retry, quick } = flags;
  const made =
    policy &&
    (await requestPlan(client, '/plans', { ...policy, target, label, base, retry, quick } satisfies PlanBody));
  if (made && !flags.firewall) report(made.diagnostics);
  return made;
}
