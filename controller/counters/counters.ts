import { Inject, Injectable } from '@nestjs/common';
import { sql, type RawBuilder } from 'kysely';
import type { CounterReport } from '../../proto/messages.js';
import type { CounterView, Page } from '../api.js';
import { firewallRows } from '../fleet/firewall-rows.js';
import { notFound } from '../http/errors.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { optionalTime } from '../http/time.js';
import { batches, DATABASE, type Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';

/** What a database column holds. 100 Gbit/s takes 23 years to get there. */
const MAX_TOTAL = 2n ** 63n - 1n;

interface Total {
  readonly packets: bigint;
  readonly bytes: bigint;
  readonly raisedAt: number;
}

const NOTHING: Total = { packets: 0n, bytes: 0n, raisedAt: 0 };

/**
 * Agents report running totals within an epoch. Keeping the highest of each makes lost, repeated and late reports
 * harmless. Epochs belong to the firewall, not the agent, so a host that enrols again with its ledger is not counted
 * twice.
 */
@Injectable()
export class Counters {
  constructor(@Inject(DATABASE) private readonly db: Database) {}

  async record(firewall: string, { epoch, totals }: CounterReport): Promise<void> {
    const rows = new Map<string, Schema['counter_totals']>();
    const highest = (known: number | bigint | undefined, reported: bigint): bigint => {
      const value = reported > (known ?? 0) ? reported : BigInt(known ?? 0);
      return value > MAX_TOTAL ? MAX_TOTAL : value;
    };
    for (const { ruleId, packets, bytes } of totals) {
      if (packets === 0n && bytes === 0n) continue;
      const known = rows.get(ruleId);
      rows.set(ruleId, {
        firewall,
        epoch,
        rule_id: ruleId,
        packets: highest(known?.packets, packets),
        bytes: highest(known?.bytes, bytes),
        raised_at: Date.now(),
      });
    }
    for (const batch of batches([...rows.values()])) {
      await this.db
        .insertInto('counter_totals')
        .values(batch)
        .onConflict((conflict) =>
          conflict
            .columns(['firewall', 'epoch', 'rule_id'])
            .doUpdateSet({ packets: greater('packets'), bytes: greater('bytes'), raised_at: sql`excluded.raised_at` })
            .where(sql<boolean>`excluded.packets > counter_totals.packets or excluded.bytes > counter_totals.bytes`),
        )
        .execute();
    }
  }

  async list(firewall: string, { limit, after = 0 }: PageQuery<number>): Promise<Page<CounterView>> {
    const all = await this.all(firewall);
    return pageOf(all.slice(after, after + limit + 1), limit, () => after + limit);
  }

  /** The firewall's rules in their order, then the removed ones that have counted something. */
  private async all(firewall: string): Promise<CounterView[]> {
    const [row] = await firewallRows(this.db, { name: firewall });
    if (!row) throw notFound('firewall', firewall);
    // A rule that the agent still runs is not removed, whatever the newest bundle says.
    const oldestInUse = Math.min(row.serial ?? 0, Number(row.status?.serial || Infinity));

    const totals = await this.totals(firewall);
    const rules = await this.db
      .selectFrom('rules')
      .selectAll()
      .where('firewall', '=', firewall)
      .orderBy('serial', 'desc')
      .orderBy('ordinal')
      .execute();
    const described = new Set(rules.map(({ rule_id }) => rule_id));
    const blank = { serial: -1, rule_set: '', position: -1, action: '', label: '', accounting_name: '' };
    const strangers = [...totals.keys()].filter((id) => !described.has(id)).map((rule_id) => ({ ...blank, rule_id }));

    return [...rules, ...strangers]
      .filter(({ serial, rule_id }) => serial >= oldestInUse || totals.has(rule_id))
      .map((rule) => {
        const { packets, bytes, raisedAt } = totals.get(rule.rule_id) ?? NOTHING;
        return {
          firewall,
          ruleId: rule.rule_id,
          ruleSet: rule.rule_set,
          position: rule.position < 0 ? null : rule.position,
          action: rule.action,
          label: rule.label,
          accountingName: rule.accounting_name,
          removed: rule.serial < oldestInUse,
          packets: String(packets),
          bytes: String(bytes),
          lastHitAt: optionalTime(raisedAt),
        };
      });
  }

  /** Added up here, where a sum cannot overflow. */
  private async totals(firewall: string): Promise<Map<string, Total>> {
    const rows = await this.db
      .selectFrom('counter_totals')
      .select(['rule_id', 'packets', 'bytes', 'raised_at'])
      .where('firewall', '=', firewall)
      .orderBy('rule_id')
      .execute();
    const totals = new Map<string, Total>();
    for (const row of rows) {
      const sum = totals.get(row.rule_id) ?? NOTHING;
      totals.set(row.rule_id, {
        packets: sum.packets + BigInt(row.packets),
        bytes: sum.bytes + BigInt(row.bytes),
        raisedAt: Math.max(sum.raisedAt, row.raised_at),
      });
    }
    return totals;
  }
}

function greater(column: 'packets' | 'bytes'): RawBuilder<bigint> {
  const [reported, stored] = [sql.ref(`excluded.${column}`), sql.ref(`counter_totals.${column}`)];
  return sql`case when ${reported} > ${stored} then ${reported} else ${stored} end`;
}
