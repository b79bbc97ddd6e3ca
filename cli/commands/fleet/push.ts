import type { FirewallOutcome, FirewallView, RevisionView } from '../../../controller/api.js';
import type { PushBody } from '../../../controller/policies/push-request.js';
import { loadPolicy, report, type Loaded } from '../../load.js';
import { ApiClient } from './client.js';
import type { ClientOptions } from './connection.js';
import { followDelivery, type Delivery } from './delivery.js';
import { heading, print, printAll, printJson, styled, table, type Cell } from './output.js';

export interface PushOptions extends ClientOptions {
  readonly firewall?: string[];
  readonly target?: string;
  readonly message?: string;
  readonly retry?: boolean;
  readonly wait: boolean;
  readonly timeout: number;
}

type Result = FirewallOutcome & { readonly delivery: Delivery | null };

export async function push(path: string, options: PushOptions): Promise<void> {
  const client = new ApiClient(options);
  const loaded = await loadChosen(path, options.firewall);
  if (!loaded) return;

  const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  const files = Object.entries(loaded.externals.files).map(
    ([name, file]) => [name, file instanceof Uint8Array ? base64(file) : file] as const,
  );
  const before = await client.list<FirewallView>('/firewalls');
  const revision = await client.post<RevisionView>('/revisions', {
    path,
    content: base64(loaded.bytes),
    externals: { files: Object.fromEntries(files), names: loaded.externals.names },
    target: options.target,
    firewalls: options.firewall && loaded.units.map(({ name }) => name),
    message: options.message,
    retry: options.retry,
  } satisfies PushBody);

  report(revision.firewalls.flatMap(({ diagnostics }) => diagnostics));
  if (!options.json) print(styled('bold', `Stored ${path} as revision ${revision.revision}.`));

  const deliveries = await followDelivery(client, revision.firewalls, before, options.wait ? options.timeout : 0);
  const results = revision.firewalls.map((it): Result => ({ ...it, delivery: deliveries.get(it.firewall) ?? null }));
  if (results.some(wentWrong)) process.exitCode = 2;
  if (options.json) return printJson({ ...revision, firewalls: results });
  const rows = results.map((it) => [it.firewall, it.target ?? '-', it.outcome, describe(it)]);
  printAll(table([heading('FIREWALL', 'TARGET', 'RULES', 'RESULT'), ...rows]));
}

/** The policy with what the named firewalls need. A cluster's name stands for its members. */
async function loadChosen(path: string, [first, ...others]: string[] = []): Promise<Loaded | undefined> {
  let all = await loadPolicy(path, first);
  for (const name of others) {
    const more = all && (await loadPolicy(path, name));
    if (!all || !more) return undefined;
    const files = { ...all.externals.files, ...more.externals.files };
    const names = { ...all.externals.names, ...more.externals.names };
    all = { ...all, units: [...all.units, ...more.units], externals: { files, names } };
  }
  return all;
}

function wentWrong({ outcome, delivery }: Result): boolean {
  return outcome === 'failed' || delivery?.result === 'refused' || delivery?.result === 'timed-out';
}

function describe({ outcome, serial, delivery }: Result): Cell {
  switch (delivery?.result) {
    case undefined:
      if (outcome === 'inactive') return { text: 'skipped', style: 'dim' };
      return { text: serial === null ? 'does not compile' : 'does not compile; keeps its last rules', style: 'red' };
    case 'confirmed':
      return outcome === 'changed' ? { text: 'applied and confirmed', style: 'green' } : 'already running';
    case 'refused':
      return {
        text: `refused: ${delivery.detail}${outcome === 'unchanged' ? ' (--retry sends it again)' : ''}`,
        style: 'red',
      };
    case 'timed-out':
      return { text: 'not confirmed in time: see `glacis status`', style: 'red' };
    case 'sent':
      return 'on its way';
    case 'superseded':
      return { text: 'overtaken by a later push', style: 'yellow' };
    case 'offline':
      return { text: 'offline; gets it when it connects', style: 'yellow' };
    case 'no-agent':
      return { text: 'no agent yet: see `glacis enrol-token`', style: 'yellow' };
  }
}
