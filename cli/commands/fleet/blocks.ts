import { setTimeout as sleep } from 'node:timers/promises';
import { groupedBy } from '../../../compiler/collections.js';
import { someOf } from '../../../compiler/wording.js';
import type { BlockResult, BlockView, ReachView } from '../../../controller/api.js';
import { ApiClient } from './client.js';
import type { ClientOptions } from './connection.js';
import { heading, print, printAll, printJson, say, table, utc, type Cell } from './output.js';

export interface BlockFlags extends ClientOptions {
  readonly table?: string;
  readonly expiresIn?: number;
  readonly message?: string;
  readonly timeout: number;
}

const POLL_MS = 250;
const NOT_YET = { pending: 'not applied yet', offline: 'offline; gets it when it connects', 'no-agent': 'no agent' };

/** Exits 1 unless every firewall stops every new connection from the addresses now. */
export async function block(addresses: string[], flags: BlockFlags): Promise<void> {
  const client = new ApiClient(flags);
  const { table, expiresIn, message } = flags;
  const made = await client.post<BlockResult>('/blocks', {
    addresses,
    table,
    expiresInSeconds: expiresIn,
    reason: message,
  });
  const firewalls = await follow(client, made, flags);
  if (!firewalls.every(isBlocking)) process.exitCode = 1;
  if (flags.json) return printJson({ ...made, firewalls });
  printAll([...blockLines(made.blocks), '', ...reachLines(firewalls)]);
}

export async function unblock(addresses: string[], flags: BlockFlags): Promise<void> {
  const client = new ApiClient(flags);
  const made = await client.post<BlockResult>('/unblocks', { addresses, table: flags.table });
  const firewalls = await follow(client, made, flags);
  const behind = firewalls.filter(
    ({ effect, delivery }) => effect !== 'none' && (delivery === 'pending' || delivery === 'offline'),
  );
  if (behind.length > 0) process.exitCode = 1;
  if (flags.json) return printJson({ ...made, firewalls });
  const names = behind.map(({ firewall }) => firewall);
  say(`Unblocked ${someOf(addresses, 12)}.`);
  if (names.length > 0) say(`Not yet on ${someOf(names, 12)}.`);
}

export async function blocks(address: string | undefined, flags: BlockFlags): Promise<void> {
  const client = new ApiClient(flags);
  const found = await client.list<BlockView>('/blocks', { address });
  const tables = address === undefined ? [] : [...new Set(found.map(({ table }) => table ?? undefined))];
  const reach: { table: string | null; firewalls: ReachView[] }[] = [];
  for (const table of tables)
    reach.push({ table: table ?? null, firewalls: await client.list<ReachView>('/blocks/reach', { address, table }) });
  if (address !== undefined && found.length === 0) process.exitCode = 1;
  if (flags.json) return printJson({ blocks: found, reach });
  if (found.length === 0)
    return print(address === undefined ? 'There are no central blocks.' : 'No central block holds it.');
  printAll([...blockLines(found), ...reach.flatMap(({ firewalls }) => ['', ...reachLines(firewalls)])]);
}

/** Waits for the connected firewalls on which the change has an effect. */
async function follow(
  client: ApiClient,
  { blocks, firewalls }: BlockResult,
  { table, timeout }: BlockFlags,
): Promise<ReachView[]> {
  const deadline = performance.now() + timeout * 1000;
  while (
    firewalls.some(({ effect, delivery }) => effect !== 'none' && delivery === 'pending') &&
    performance.now() < deadline
  ) {
    await sleep(POLL_MS);
    const now = await client.list<ReachView>('/blocks/reach', { address: blocks[0]?.cidr, table });
    const deliveries = new Map(now.map(({ firewall, delivery }) => [firewall, delivery]));
    firewalls = firewalls.map((it) => ({ ...it, delivery: deliveries.get(it.firewall) ?? it.delivery }));
  }
  return firewalls;
}

function isBlocking({ effect, delivery }: ReachView): boolean {
  return effect === 'full' && delivery === 'applied';
}

function blockLines(all: readonly BlockView[]): string[] {
  const rows = all.map((it) => [
    it.cidr,
    it.table ?? '(all)',
    it.expiresAt ? utc(it.expiresAt) : 'never',
    it.author,
    it.reason,
  ]);
  return table([heading('ADDRESS', 'TABLE', 'EXPIRES', 'BY', 'WHY'), ...rows]);
}

function reachCells({ effect, detail, delivery }: ReachView): Cell[] {
  if (effect === 'none') return [{ text: 'NOT blocked', style: 'red' }, detail];
  if (delivery !== 'applied') return [{ text: 'NOT blocked', style: 'red' }, NOT_YET[delivery]];
  return [
    effect === 'full' ? { text: 'blocked', style: 'green' } : { text: 'partly blocked', style: 'yellow' },
    detail,
  ];
}

function reachLines(firewalls: readonly ReachView[]): string[] {
  const rows = [...groupedBy(firewalls, (it) => [JSON.stringify(reachCells(it))]).values()].map((alike) => {
    const names = alike.map(({ firewall }) => firewall);
    return [someOf(names, 6), ...reachCells(alike[0]!)];
  });
  return table([heading('FIREWALLS', 'RESULT', 'DETAIL'), ...rows]);
}
