/**
 * Agents report running totals within an epoch. Keeping the highest of each makes lost, repeated and late reports
 * harmless. Epochs belong to the firewall, not the agent, so a host that enrols again with its ledger is not counted
 * twice. A firewall's totals are one row, so a report costs one write however many rules it has.
 */
import type { CounterReport } from '../../proto/messages.js';
import type { Database } from '../storage/database.js';
import { sampleIfDue } from './samples.js';

const MAX_EPOCH_LENGTH = 64;
const MAX_RULES = 200_000;
const MAX_LEDGER_CHARACTERS = 32 * 1024 * 1024;
/** Older epochs are added up into one. */
const MAX_EPOCHS = 16;

/** Packets, then bytes, for each rule in the order of `Ledger.rules`. It may stop short of the newest rules. */
export type Totals = bigint[];

export interface Ledger {
  /** Only ever appended to. */
  readonly rules: string[];
  readonly hitAt: number[];
  /** The one that reported last comes last. Null names the sum of the oldest. */
  readonly epochs: [name: string | null, totals: string][];
}

export async function readLedger(db: Database, firewall: string): Promise<Ledger & { raisedAt: number }> {
  const row = await db.selectFrom('ledgers').selectAll().where('firewall', '=', firewall).executeTakeFirst();
  return row
    ? { ...(JSON.parse(row.ledger) as Ledger), raisedAt: row.raised_at }
    : { rules: [], hitAt: [], epochs: [], raisedAt: 0 };
}

export function parseTotals(text: string): Totals {
  return text === '' ? [] : text.split(',').map(BigInt);
}

export function totalsOf({ epochs }: Pick<Ledger, 'epochs'>): Totals {
  const sum: Totals = [];
  for (const [, text] of epochs) parseTotals(text).forEach((value, at) => (sum[at] = (sum[at] ?? 0n) + value));
  return sum;
}

/** `full`: the ledger has no room for some of it, or for any. The agent still has those totals. */
export type Recorded = 'stored' | 'full' | 'invalid';

/** Runs under the firewall's lock. */
export async function recordCounters(
  db: Database,
  firewall: string,
  report: CounterReport,
  now: number,
): Promise<Recorded> {
  if (report.epoch.length > MAX_EPOCH_LENGTH) return 'invalid';
  const { rules, hitAt, epochs: before, raisedAt } = await readLedger(db, firewall);
  const places = new Map(rules.map((id, place) => [id, place]));
  const totals = parseTotals(before.find(([name]) => name === report.epoch)?.[1] ?? '');
  let isRaised = false;
  let outcome: Recorded = 'stored';
  for (const { ruleId, packets, bytes } of report.totals) {
    const place = places.get(ruleId) ?? rules.length;
    const [oldPackets = 0n, oldBytes = 0n] = [totals[2 * place], totals[2 * place + 1]];
    if (packets <= oldPackets && bytes <= oldBytes) continue;
    if (place >= MAX_RULES) {
      outcome = 'full';
      continue;
    }
    while (totals.length < 2 * place) totals.push(0n);
    totals[2 * place] = packets > oldPackets ? packets : oldPackets;
    totals[2 * place + 1] = bytes > oldBytes ? bytes : oldBytes;
    [rules[place], hitAt[place], isRaised] = [ruleId, now, true];
    places.set(ruleId, place);
  }
  if (!isRaised) return outcome;

  const epochs: Ledger['epochs'] = [...before.filter(([name]) => name !== report.epoch), [report.epoch, totals.join()]];
  if (epochs.length > MAX_EPOCHS) epochs.splice(0, 2, [null, totalsOf({ epochs: epochs.slice(0, 2) }).join()]);
  const ledger = JSON.stringify({ rules, hitAt, epochs } satisfies Ledger);
  if (ledger.length > MAX_LEDGER_CHARACTERS) return 'full';

  await sampleIfDue(db, firewall, raisedAt, now, () => totalsOf({ epochs: before }).join());
  await db
    .insertInto('ledgers')
    .values({ firewall, ledger, raised_at: Math.max(now, raisedAt) })
    .onConflict((conflict) =>
      conflict
        .column('firewall')
        .doUpdateSet((row) => ({ ledger: row.ref('excluded.ledger'), raised_at: row.ref('excluded.raised_at') })),
    )
    .execute();
  return outcome;
}
