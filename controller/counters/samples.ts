/**
 * History is the totals as they stood before the first report of each minute. The totals at any whole minute are thus
 * those of the next sample, and the traffic of a period is a difference. A sample that is also the first of its hour
 * or day is kept longer, so downsampling only deletes, and what is left stays exact.
 */
import { setImmediate } from 'node:timers/promises';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Database } from '../storage/database.js';

export const STEPS = { minute: 60_000, hour: 3_600_000, day: 86_400_000 } as const;
export type Step = keyof typeof STEPS;

const ROWS_AT_ONCE = 2000;
const SAMPLES_AT_ONCE = 64;
/** So much is read before other requests get a turn. */
const CHARACTERS_AT_ONCE = 200_000;

/** How far back each step goes. */
export function retention(historyDays: number): Record<Step, number> {
  return { minute: 6 * STEPS.hour, hour: Math.min(35, historyDays) * STEPS.day, day: historyDays * STEPS.day };
}

export function floorTo(time: number, step: Step): number {
  return time - (time % STEPS[step]);
}

export async function sampleIfDue(
  db: Database,
  firewall: string,
  raisedAt: number,
  now: number,
  totals: () => string,
): Promise<void> {
  const step = (['day', 'hour', 'minute'] as const).find((each) => floorTo(now, each) > raisedAt);
  if (!step) return;
  await db
    .insertInto('counter_samples')
    .values({ firewall, at: floorTo(now, 'minute'), step: STEPS[step], totals: deflateRawSync(totals()) })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/**
 * The totals at each of these ascending times, which are whole steps. They come one by one, since each may have
 * megabytes, and times with no report between them share a value. `current` is asked last, so it is never behind a sample.
 */
export async function* totalsAt<T>(
  db: Database,
  firewall: string,
  times: readonly number[],
  step: Step,
  parse: (totals: string) => T,
  current: () => Promise<T>,
): AsyncGenerator<T> {
  let [index, work] = [0, 0];
  for (let hasMore = true; hasMore && index < times.length;) {
    const limit = Math.min(SAMPLES_AT_ONCE, times.length - index);
    const rows = await db
      .selectFrom('counter_samples')
      .select(['at', 'totals'])
      .where('firewall', '=', firewall)
      .where('step', '>=', STEPS[step])
      .where('at', '>=', times[index]!)
      .orderBy('at')
      .limit(limit)
      .execute();
    for (const { at, totals } of rows) {
      if (!(times[index]! <= at)) continue;
      const text = inflateRawSync(totals).toString();
      for (const value = parse(text); times[index]! <= at; index++) yield value;
      if ((work += text.length) > CHARACTERS_AT_ONCE) work = await setImmediate(0);
    }
    hasMore = rows.length === limit;
  }
  if (index < times.length) for (const value = await current(); index < times.length; index++) yield value;
}

/** Deletes some of the samples that are past their time. Returns whether more may be left. */
export async function pruneSamples(db: Database, historyDays: number, now: number): Promise<boolean> {
  for (const [step, keptMs] of Object.entries(retention(historyDays)) as [Step, number][]) {
    const old = db
      .selectFrom('counter_samples')
      .select(['firewall', 'at'])
      .where('step', '=', STEPS[step])
      .where('at', '<', floorTo(now - keptMs, step) - STEPS[step]);
    const { numDeletedRows } = await db
      .deleteFrom('counter_samples')
      .where((it) => it(it.refTuple('firewall', 'at'), 'in', old.limit(ROWS_AT_ONCE).$asTuple('firewall', 'at')))
      .executeTakeFirstOrThrow();
    if (numDeletedRows === BigInt(ROWS_AT_ONCE)) return true;
  }
  return false;
}
