import { Body, Controller, Get, HttpCode, Inject, Module, Param, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { Allow } from '../access/guard.js';
import type { FirewallView, Page, ReloadView } from '../api.js';
import { firewallName, pageByName, valid, type PageQuery } from '../http/input.js';
import { AgentListener } from './agent-listener.js';
import { Agents } from './agents.js';
import { Firewalls } from './firewalls.js';
import { Sessions } from './sessions.js';

const reloadRequest = z.strictObject({ firewalls: z.array(firewallName).optional() });

@Controller()
class FleetRoutes {
  constructor(@Inject(Firewalls) private readonly firewalls: Firewalls) {}

  @Get('firewalls')
  @Allow('viewer')
  list(@Query(valid(pageByName)) query: PageQuery<string>): Promise<Page<FirewallView>> {
    return this.firewalls.list(query);
  }

  @Get('firewalls/:name')
  @Allow('viewer')
  get(@Param('name') name: string): Promise<FirewallView> {
    return this.firewalls.get(name);
  }

  @Post('reloads')
  @Allow('operator')
  @HttpCode(202)
  reload(@Body(valid(reloadRequest)) body: z.infer<typeof reloadRequest>): Promise<ReloadView> {
    return this.firewalls.reload(body.firewalls);
  }
}

@Module({
  controllers: [FleetRoutes],
  providers: [AgentListener, Agents, Firewalls, Sessions],
  exports: [AgentListener, Agents, Sessions],
})
export class FleetModule {}
