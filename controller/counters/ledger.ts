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
const MAX_ID_BYTES = 32 * 1024 * 1024;
/** Past either of these, the oldest epochs are added up into one. */
const MAX_EPOCHS = 16;
const MAX_EPOCH_BYTES = 16 * 1024 * 1024;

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

/** `full`: the ledger has no room for some new rules, whose totals the agent still has. The others go on counting. */
export type Recorded = 'stored' | 'full' | 'invalid';

/** Says of each new id whether it still fits. Most reports have none, and cost no count of the bytes. */
function admissionTo(rules: readonly string[]): (id: string) => boolean {
  const bytesOf = (id: string): number => Buffer.byteLength(JSON.stringify(id)) + 1;
  let used: number | undefined;
  return (id) => {
    used ??= rules.reduce((sum, known) => sum + bytesOf(known), 0);
    const fits = rules.length < MAX_RULES && used + bytesOf(id) <= MAX_ID_BYTES;
    if (fits) used += bytesOf(id);
    return fits;
  };
}

/** The newest always stays apart, since its agent goes on reporting within it. */
function areTooMany(epochs: Ledger['epochs']): boolean {
  const bytes = epochs.reduce((sum, [, totals]) => sum + totals.length, 0);
  return epochs.length > MAX_EPOCHS || (epochs.length > 2 && bytes > MAX_EPOCH_BYTES);
}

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
  const admits = admissionTo(rules);
  let isRaised = false;
  let outcome: Recorded = 'stored';
  for (const { ruleId, packets, bytes } of report.totals) {
    const place = places.get(ruleId) ?? rules.length;
    const [oldPackets = 0n, oldBytes = 0n] = [totals[2 * place], totals[2 * place + 1]];
    if (packets <= oldPackets && bytes <= oldBytes) continue;
    if (place === rules.length && !admits(ruleId)) {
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
  while (areTooMany(epochs)) epochs.splice(0, 2, [null, totalsOf({ epochs: epochs.slice(0, 2) }).join()]);
  const ledger = JSON.stringify({ rules, hitAt, epochs } satisfies Ledger);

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
