import { Inject, Injectable } from '@nestjs/common';
import type { ActivityQuery, ActivitySeries, ActivityView } from '../api.js';
import { isoTime, optionalTime } from '../http/time.js';
import { Storage } from '../storage/storage.js';
import { amountsOf, Counters, isNamed, type Counted, type FirewallCounters } from './counters.js';
import { History } from './history.js';
import { readLedger, totalsOf } from './ledger.js';
import { STEPS, totalsAt, type Step } from './samples.js';

interface Sum {
  readonly rule?: Counted;
  readonly firewalls: string[];
  /** The running total at each time. */
  readonly totals: Float64Array;
  lifetime: bigint;
  hitAt: number;
}

/** History in a form for charts: many series at once, the busiest first, in plain numbers. */
@Injectable()
export class Activity {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Counters) private readonly counters: Counters,
    @Inject(History) private readonly history: History,
  ) {}

  async read(query: ActivityQuery, signal: AbortSignal): Promise<ActivityView> {
    const { step, start, count } = this.history.periodOf(query);
    const stride = Math.ceil(count / query.points) * STEPS[step];
    const length = Math.ceil((count * STEPS[step]) / stride);
    const end = start + count * STEPS[step];
    const times = Array.from({ length: length + 1 }, (_, index) => Math.min(start + index * stride, end));

    const sums = new Map<string, Sum>();
    for await (const counters of this.counters.each(query)) {
      signal.throwIfAborted();
      await this.add(sums, counters, query, times, step);
    }
    const ranked = [...sums].map(seriesOf).sort((a, b) => b.amount - a.amount);
    const rest = new Array<number>(length).fill(0);
    for (const { values } of ranked.slice(query.limit)) values.forEach((value, index) => (rest[index]! += value));
    return {
      from: isoTime(start),
      to: isoTime(Math.min(end, Date.now())),
      stepSeconds: stride / 1000,
      series: ranked.slice(0, query.limit),
      more: Math.max(0, ranked.length - query.limit),
      rest,
    };
  }

  private async add(
    sums: Map<string, Sum>,
    { row, rules, totals }: FirewallCounters,
    { by, rule: name, measure }: ActivityQuery,
    times: number[],
    step: Step,
  ): Promise<void> {
    const offset = measure === 'packets' ? 0 : 1;
    const counted = rules.flatMap((rule): [Sum, number][] => {
      if (rule.place < 0 || !isNamed(rule, name)) return [];
      const key = by === 'rule' ? rule.ruleId : row.name;
      if (!sums.has(key)) {
        const empty = { firewalls: [], totals: new Float64Array(times.length), lifetime: 0n, hitAt: 0 };
        sums.set(key, { ...empty, rule: by === 'rule' ? rule : undefined });
      }
      const sum = sums.get(key)!;
      if (sum.firewalls.at(-1) !== row.name) sum.firewalls.push(row.name);
      sum.lifetime += amountsOf(rule, totals)[offset];
      sum.hitAt = Math.max(sum.hitAt, rule.hitAt);
      return [[sum, rule.place + offset]];
    });
    if (counted.length === 0) return;

    const { db } = this.storage;
    const parse = (text: string): number[] => JSON.parse(`[${text}]`) as number[];
    const current = async (): Promise<number[]> => totalsOf(await readLedger(db, row.name)).map(Number);
    let index = 0;
    for await (const numbers of totalsAt(db, row.name, times, step, parse, current)) {
      for (const [sum, place] of counted) sum.totals[index]! += numbers[place] ?? 0;
      index++;
    }
  }
}

function seriesOf([key, { rule, firewalls, totals, lifetime, hitAt }]: [string, Sum]): ActivitySeries {
  const values = Array.from(totals.subarray(1), (total, index) => total - totals[index]!);
  return {
    key,
    rule: rule ? { ruleSet: rule.ruleSet, position: rule.position, action: rule.action, label: rule.label } : null,
    firewall: firewalls[0]!,
    firewalls: firewalls.length,
    amount: totals.at(-1)! - totals[0]!,
    lifetime: String(lifetime),
    lastHitAt: optionalTime(hitAt),
    values,
  };
}
