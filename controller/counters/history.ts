import { Inject, Injectable } from '@nestjs/common';
import type { AccountingQuery, AccountingView, HistoryQuery, HistoryView } from '../api.js';
import { ApiError, notFound } from '../http/errors.js';
import { isoTime } from '../http/time.js';
import { SETTINGS, type Settings } from '../settings.js';
import { Storage } from '../storage/storage.js';
import { amountsOf, Counters, isNamed, type FirewallCounters } from './counters.js';
import { parseTotals, readLedger, totalsOf, type Totals } from './ledger.js';
import { floorTo, retention, samplesAt, STEPS, type Step } from './samples.js';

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
      const totals = rules.some(({ place }) => place >= 0) ? await this.totalsAt(counters, times, step) : [];
      for (const rule of rules) {
        const key = query.by === 'rule' ? rule.ruleId : null;
        if (!sums.has(key))
          sums.set(
            key,
            times.map(() => [0n, 0n]),
          );
        const sum = sums.get(key)!;
        totals.forEach((each, index) => amountsOf(rule, each).forEach((amount, at) => (sum[index]![at]! += amount)));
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
    if (from >= to) throw new ApiError(400, 'bad-request', 'the period must begin before it ends, and in the past');
    const step = this.stepFor(from, query.step);
    const start = floorTo(from, step);
    return { step, start, count: Math.ceil((to - start) / STEPS[step]) };
  }

  /** Both ends move back to the last time that history has. Periods that meet therefore neither overlap nor leave a gap. */
  async accounting(query: AccountingQuery): Promise<AccountingView> {
    const now = Date.now();
    if ((query.from ?? 0) >= Math.min(query.to ?? now, now))
      throw new ApiError(400, 'bad-request', 'the period must begin before it ends, and in the past');
    const [from, to] = [query.from, query.to].map((time) =>
      time === undefined || time >= now ? undefined : floorTo(time, this.stepFor(time)),
    );
    const rows: AccountingView['rows'] = [];
    for await (const counters of this.counters.each(query)) {
      const rules = counters.rules.filter(
        ({ action, accountingName }) => query.all || accountingName !== '' || action === 'accounting',
      );
      if (rules.length === 0) continue;
      const at = async (time: number): Promise<Totals> => (await this.totalsAt(counters, [time], 'minute'))[0]!;
      const [first, last] = [from === undefined ? [] : await at(from), await at(to ?? Number.MAX_SAFE_INTEGER)];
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

  /** The ledger is read last, so that it is never behind a sample. */
  private async totalsAt({ row }: FirewallCounters, times: number[], step: Step): Promise<Totals[]> {
    const samples = await samplesAt(this.storage.db, row.name, times, step);
    const current = samples.includes(undefined) ? totalsOf(await readLedger(this.storage.db, row.name)) : [];
    return samples.map((sample) => (sample === undefined ? current : parseTotals(sample)));
  }
}
