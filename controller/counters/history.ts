import { Inject, Injectable } from '@nestjs/common';
import type { AccountingQuery, AccountingView, HistoryQuery, HistoryView } from '../api.js';
import { ApiError, notFound } from '../http/errors.js';
import { isoTime } from '../http/time.js';
import { SETTINGS, type Settings } from '../settings.js';
import { Storage } from '../storage/storage.js';
import { amountsOf, Counters, isNamed, type Counted, type FirewallCounters } from './counters.js';
import { parseTotals, readLedger, totalsOf, type Totals } from './ledger.js';
import { floorTo, retention, STEPS, totalsAt, type Step } from './samples.js';

const MAX_STEPS = 2000;
const MAX_POINTS = 200_000;

/** Traffic over time. It counts in the minute in which it was reported. */
@Injectable()
export class History {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Counters) private readonly counters: Counters,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async series(query: HistoryQuery): Promise<HistoryView> {
    if (query.by === 'rule' && query.firewall === undefined)
      throw new ApiError(400, 'bad-request', 'by=rule needs a firewall');
    const now = Date.now();
    const { step, start, count } = this.periodOf(query, now);
    if (count > MAX_STEPS)
      throw new ApiError(400, 'bad-request', `that is over ${MAX_STEPS} steps: choose a shorter period`);
    const times = Array.from({ length: count + 1 }, (_, index) => start + index * STEPS[step]);

    const sums = new Map<string | null, [bigint, bigint][]>();
    for await (const counters of this.counters.each(query)) {
      const rules = counters.rules.filter((rule) => isNamed(rule, query.rule));
      if (query.by === 'rule' && rules.length * count > MAX_POINTS)
        throw new ApiError(400, 'bad-request', `that is over ${MAX_POINTS} points: choose one rule, or a longer step`);
      for (const { ruleId } of rules) {
        const key = query.by === 'rule' ? ruleId : null;
        if (!sums.has(key))
          sums.set(
            key,
            Array.from(times, () => [0n, 0n]),
          );
      }
      const counted = rules.filter(({ place }) => place >= 0);
      if (counted.length === 0) continue;
      const groups = query.by === 'rule' ? counted.map((rule) => [rule]) : [counted];
      const series = groups.map(([rule]) => sums.get(query.by === 'rule' ? rule!.ruleId : null)!);
      let index = 0;
      for await (const amounts of this.read(counters, times, step, (totals) => groups.map((it) => sumOf(it, totals)))) {
        amounts.forEach((pair, group) => pair.forEach((amount, at) => (series[group]![index]![at]! += amount)));
        index++;
      }
    }
    if (sums.size === 0 && query.rule !== undefined) throw notFound('rule', query.rule);

    const series = [...sums].map(([ruleId, sum]) => ({
      ruleId,
      points: times.slice(0, -1).map((at, index) => {
        const [packets, bytes] = [sum[index + 1]![0] - sum[index]![0], sum[index + 1]![1] - sum[index]![1]];
        const seconds = Math.max(1000, Math.min(STEPS[step], now - at)) / 1000;
        const rates = { packetsPerSecond: Number(packets) / seconds, bytesPerSecond: Number(bytes) / seconds };
        return { at: isoTime(at), packets: String(packets), bytes: String(bytes), ...rates };
      }),
    }));
    return { from: isoTime(start), to: isoTime(Math.min(times.at(-1)!, now)), stepSeconds: STEPS[step] / 1000, series };
  }

  /** A period as whole steps. By default it is the last hour. */
  periodOf(
    query: Pick<HistoryQuery, 'from' | 'to' | 'step'>,
    now = Date.now(),
  ): { step: Step; start: number; count: number } {
    const to = Math.min(query.to ?? now, now);
    const from = query.from ?? to - STEPS.hour;
    assertPeriod(from, to);
    const step = this.stepFor(from, query.step);
    const start = floorTo(from, step);
    return { step, start, count: Math.ceil((to - start) / STEPS[step]) };
  }

  /** Both ends move back to the last time that history has. Periods that meet therefore neither overlap nor leave a gap. */
  async accounting(query: AccountingQuery): Promise<AccountingView> {
    const now = Date.now();
    assertPeriod(query.from ?? 0, Math.min(query.to ?? now, now));
    const [from, to] = [query.from, query.to].map((time) =>
      time === undefined || time >= now ? undefined : floorTo(time, this.stepFor(time)),
    );
    const rows: AccountingView['rows'] = [];
    for await (const counters of this.counters.each(query)) {
      const rules = counters.rules.filter(
        ({ action, accountingName }) => query.all || accountingName !== '' || action === 'accounting',
      );
      if (rules.length === 0) continue;
      const ends: Totals[] = from === undefined ? [[]] : [];
      const times = [...(from === undefined ? [] : [from]), to ?? Number.MAX_SAFE_INTEGER];
      for await (const totals of this.read(counters, times, 'minute', (all) => all)) ends.push(totals);
      const [first = [], last = []] = ends;
      for (const rule of rules) {
        const [before, after] = [amountsOf(rule, first), amountsOf(rule, last)];
        const { firewall, ruleId, ruleSet, position, action, label, accountingName, removed } = rule;
        const amounts = { packets: String(after[0] - before[0]), bytes: String(after[1] - before[1]) };
        if (!removed || after[0] > before[0])
          rows.push({ firewall, ruleId, ruleSet, position, action, label, accountingName, ...amounts });
      }
    }
    return { from: from === undefined ? null : isoTime(from), to: isoTime(to ?? now), rows };
  }

  /** The finest step that is kept as far back as `time`. */
  private stepFor(time: number, asked?: Step): Step {
    const kept = retention(this.settings.historyDays);
    const step = (asked ? [asked] : (Object.keys(STEPS) as Step[])).find(
      (each) => time >= floorTo(Date.now() - kept[each], each),
    );
    if (step) return step;
    const since = isoTime(floorTo(Date.now() - kept[asked ?? 'day'], asked ?? 'day'));
    throw new ApiError(400, 'not-kept', `history${asked ? ` by the ${asked}` : ''} goes back only to ${since}`);
  }

  private read<T>(
    { row }: FirewallCounters,
    times: number[],
    step: Step,
    pick: (totals: Totals) => T,
  ): AsyncGenerator<T> {
    const { db } = this.storage;
    const current = async (): Promise<T> => pick(totalsOf(await readLedger(db, row.name)));
    return totalsAt(db, row.name, times, step, (text) => pick(parseTotals(text)), current);
  }
}

function assertPeriod(from: number, to: number): void {
  if (from >= to) throw new ApiError(400, 'bad-request', 'the period must begin before it ends, and in the past');
}

function sumOf(rules: readonly Counted[], totals: Totals): [packets: bigint, bytes: bigint] {
  let [packets, bytes] = [0n, 0n];
  for (const rule of rules) {
    const amounts = amountsOf(rule, totals);
    packets += amounts[0];
    bytes += amounts[1];
  }
  return [packets, bytes];
}
