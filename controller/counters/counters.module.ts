import { Controller, Inject, Module, Param, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type {
  AccountingQuery,
  AccountingView,
  ActivityQuery,
  ActivityView,
  CounterView,
  HistoryQuery,
  HistoryView,
  Page,
  RuleQuery,
  RuleTotal,
} from '../api.js';
import { page, pageByNumber } from '../api/common.js';
import {
  accountingQuery,
  accountingView,
  activityQuery,
  activityView,
  counterView,
  historyQuery,
  historyView,
  ruleQuery,
  ruleTotal,
} from '../api/counters.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { Abandoned } from '../http/abandoned.js';
import type { PageQuery } from '../http/input.js';
import { Input, Route } from '../http/route.js';
import { Activity } from './activity.js';
import { Counters } from './counters.js';
import { accountingCsv } from './csv.js';
import { History } from './history.js';

@Controller()
class CounterRoutes {
  constructor(
    @Inject(Counters) private readonly counters: Counters,
    @Inject(History) private readonly history: History,
    @Inject(Activity) private readonly activity: Activity,
  ) {}

  @Route('GET /firewalls/:name/counters', 'viewer', "A firewall's totals, in rule order", {
    input: pageByNumber,
    output: page(counterView),
  })
  list(@Param('name') name: string, @Input() query: PageQuery<number>): Promise<Page<CounterView>> {
    return this.counters.list(name, query);
  }

  @Route('GET /rules', 'viewer', 'Totals for each rule across the fleet, or the unused rules', {
    input: ruleQuery,
    output: page(ruleTotal),
  })
  rules(@Input() query: RuleQuery): Promise<Page<RuleTotal>> {
    return this.counters.rules(query);
  }

  @Route('GET /history', 'viewer', 'Packets, bytes and rates over time', { input: historyQuery, output: historyView })
  series(@Input() query: HistoryQuery): Promise<HistoryView> {
    return this.history.series(query);
  }

  @Route('GET /activity', 'viewer', 'The busiest rules or firewalls over time', {
    input: activityQuery,
    output: activityView,
  })
  busiest(@Input() query: ActivityQuery, @Abandoned() signal: AbortSignal): Promise<ActivityView> {
    return this.activity.read(query, signal);
  }

  @Route('GET /accounting', 'viewer', "A period's traffic, as JSON or CSV", {
    input: accountingQuery,
    output: accountingView,
  })
  async accounting(
    @Input() query: AccountingQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<AccountingView | string> {
    const view = await this.history.accounting(query);
    if (query.format === 'json') return view;
    void reply.type('text/csv; charset=utf-8');
    return accountingCsv(view);
  }
}

@Module({
  imports: [FleetModule],
  controllers: [CounterRoutes],
  providers: [Activity, Counters, History],
  exports: [Counters],
})
export class CountersModule {}
