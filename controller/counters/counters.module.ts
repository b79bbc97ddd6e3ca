import { Controller, Get, Inject, Module, Param, Query } from '@nestjs/common';
import { Allow } from '../access/guard.js';
import type { CounterView, Page } from '../api.js';
import { pageByNumber, valid, type PageQuery } from '../http/input.js';
import { Counters } from './counters.js';

@Controller()
class CounterRoutes {
  constructor(@Inject(Counters) private readonly counters: Counters) {}

  @Get('firewalls/:name/counters')
  @Allow('viewer')
  list(@Param('name') name: string, @Query(valid(pageByNumber)) query: PageQuery<number>): Promise<Page<CounterView>> {
    return this.counters.list(name, query);
  }
}

@Module({ controllers: [CounterRoutes], providers: [Counters], exports: [Counters] })
export class CountersModule {}
