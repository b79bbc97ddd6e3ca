import { setImmediate } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import type { CounterView, Page, RuleQuery, RuleTotal } from '../api.js';
import { eachFirewall, type FirewallRow, type Selection } from '../fleet/firewall-rows.js';
import { Replicas } from '../fleet/replicas.js';
import { notFound } from '../http/errors.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { optionalTime } from '../http/time.js';
import { Storage } from '../storage/storage.js';
import { readLedger, totalsOf, type Totals } from './ledger.js';
import { readRuleBook, type BookEntry } from './rule-books.js';
import { STEPS } from './samples.js';

/** A rule, with where its packets are in its firewall's totals: -1 if it has counted nothing. */
export interface Counted extends Omit<CounterView, 'packets' | 'bytes' | 'lastHitAt' | 'since'> {
  readonly place: number;
  readonly hitAt: number;
  readonly since: number;
}

export interface FirewallCounters {
  readonly row: FirewallRow;
  /** In their order, then the removed ones that have counted something. */
  readonly rules: Counted[];
  readonly totals: Totals;
}

export function amountsOf({ place }: Pick<Counted, 'place'>, totals: Totals): [packets: bigint, bytes: bigint] {
  return [totals[place] ?? 0n, (place >= 0 && totals[place + 1]) || 0n];
}

export function isNamed({ ruleId, accountingName }: Counted, name: string | undefined): boolean {
  return name === undefined || ruleId === name || (accountingName !== '' && accountingName === name);
}

@Injectable()
export class Counters {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Replicas) private readonly replicas: Replicas,
  ) {}

  /** One firewall at a time, so that a large fleet neither fills the memory nor holds up the event loop. */
  async *each({ firewall, label }: Selection): AsyncGenerator<FirewallCounters> {
    let found = false;
    for await (const row of eachFirewall(this.storage.db, { firewall, label })) {
      found = true;
      yield await this.read(row);
      await setImmediate();
    }
    if (!found && firewall !== undefined) throw notFound('firewall', firewall);
  }

  async list(firewall: string, { limit, after = 0 }: PageQuery<number>): Promise<Page<CounterView>> {
    const views: CounterView[] = [];
    for await (const { rules, totals } of this.each({ firewall }))
      views.push(
        ...rules
          .slice(after, after + limit + 1)
          .map((rule) => ({ firewall, ...viewOf(rule, amountsOf(rule, totals)) })),
      );
    return pageOf(views, limit, () => after + limit);
  }

  /** Each rule across the fleet, by id. A rule counts as unused only if every agent that has it is there to say so. */
  async rules({ limit, after = '', rule: name, unusedDays, ...selection }: RuleQuery): Promise<Page<RuleTotal>> {
    const sums = new Map<
      string,
      { rule: Counted; amounts: [bigint, bigint]; firewalls: string[]; watchedSince: number }
    >();
    for await (const { row, rules, totals } of this.each(selection)) {
      // Nothing is counted over SSH, so a rule there is never known to be unused.
      const isCounting = !row.ssh && this.replicas.isConnected(row);
      const watched = row.agent_id === null ? undefined : isCounting ? row.enrolled_at! : Infinity;
      for (const rule of rules.filter((each) => each.ruleId > after && isNamed(each, name))) {
        const sum = sums.get(rule.ruleId) ?? { rule, amounts: [0n, 0n], firewalls: [], watchedSince: 0 };
        const [packets, bytes] = amountsOf(rule, totals);
        sum.amounts = [sum.amounts[0] + packets, sum.amounts[1] + bytes];
        sum.rule = { ...(sum.rule.removed ? rule : sum.rule), hitAt: Math.max(sum.rule.hitAt, rule.hitAt) };
        sum.firewalls.push(row.name);
        if (watched && !rule.removed) sum.watchedSince = Math.max(sum.watchedSince, watched, rule.since);
        sums.set(rule.ruleId, sum);
      }
    }
    const cut = Date.now() - (unusedDays ?? 0) * STEPS.day;
    const items = [...sums.values()]
      .filter(
        ({ rule, watchedSince }) =>
          unusedDays === undefined ||
          (rule.position !== null && watchedSince > 0 && watchedSince <= cut && rule.hitAt <= cut),
      )
      .sort((a, b) => (a.rule.ruleId < b.rule.ruleId ? -1 : 1))
      .slice(0, limit + 1)
      .map(({ rule, amounts, firewalls }) => ({ ...viewOf(rule, amounts), firewalls }));
    return pageOf(items, limit, ({ ruleId }) => ruleId);
  }

  private async read(row: FirewallRow): Promise<FirewallCounters> {
    const [book, ledger] = [await readRuleBook(this.storage.db, row.name), await readLedger(this.storage.db, row.name)];
    const places = new Map(ledger.rules.map((id, place) => [id, place]));
    const described = new Set(book.map((entry) => entry[2]));
    const strangers = ledger.rules
      .filter((id) => !described.has(id))
      .map((id): BookEntry => [0, -1, id, '', -1, '', '', '']);
    const rules = [...book, ...strangers].flatMap(
      ([since, removedIn, ruleId, ruleSet, position, action, label, accountingName]) => {
        // A rule that the agent still runs is not removed, whatever the newest bundle says.
        const removed = removedIn !== 0 && removedIn <= (row.running_serial || Infinity);
        const at = places.get(ruleId);
        if (removed && at === undefined) return [];
        const counted = { place: at === undefined ? -1 : 2 * at, hitAt: ledger.hitAt[at ?? -1] ?? 0, since };
        return {
          firewall: row.name,
          ruleId,
          ruleSet,
          position: position < 0 ? null : position,
          action,
          label,
          accountingName,
          removed,
          ...counted,
        };
      },
    );
    return { row, rules, totals: totalsOf(ledger) };
  }
}

function viewOf(rule: Counted, [packets, bytes]: [bigint, bigint]): Omit<CounterView, 'firewall'> {
  const { ruleId, ruleSet, position, action, label, accountingName, removed } = rule;
  const times = { lastHitAt: optionalTime(rule.hitAt), since: optionalTime(rule.since) };
  return {
    ruleId,
    ruleSet,
    position,
    action,
    label,
    accountingName,
    removed,
    packets: String(packets),
    bytes: String(bytes),
    ...times,
  };
}
