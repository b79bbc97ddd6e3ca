import { Controller, Inject, Module, Param } from '@nestjs/common';
import { CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import type { FirewallQuery, FirewallView, Page, ReloadRequest, ReloadView } from '../api.js';
import { page } from '../api/common.js';
import { firewallQuery, firewallView, reloadRequest, reloadView } from '../api/firewalls.js';
import { Input, Route } from '../http/route.js';
import { Notices } from '../monitoring/notices.js';
import { AgentListener } from './agent-listener.js';
import { Agents } from './agents.js';
import { Firewalls } from './firewalls.js';
import { Replicas } from './replicas.js';
import { Sessions } from './sessions.js';

@Controller()
class FleetRoutes {
  constructor(@Inject(Firewalls) private readonly firewalls: Firewalls) {}

  @Route('GET /firewalls', 'viewer', 'List firewalls by name', { input: firewallQuery, output: page(firewallView) })
  list(@Input() query: FirewallQuery): Promise<Page<FirewallView>> {
    return this.firewalls.list(query);
  }

  @Route('GET /firewalls/:name', 'viewer', "A firewall's state", { output: firewallView })
  get(@Param('name') name: string): Promise<FirewallView> {
    return this.firewalls.get(name);
  }

  @Route('DELETE /firewalls/:name', 'admin', 'Forget a firewall and its counters, and revoke its agent')
  remove(@Param('name') name: string, @CurrentCaller() caller: Caller): Promise<void> {
    return this.firewalls.remove(name, caller);
  }

  @Route('DELETE /firewalls/:name/agent', 'admin', "Revoke a firewall's agent and its unused enrolment tokens")
  revoke(@Param('name') name: string, @CurrentCaller() caller: Caller): Promise<void> {
    return this.firewalls.revoke(name, caller);
  }

  @Route('POST /reloads', 'operator', 'Have agents read their run-time data again', {
    input: reloadRequest,
    output: reloadView,
    status: 202,
  })
  reload(@Input() { firewalls }: ReloadRequest, @CurrentCaller() caller: Caller): Promise<ReloadView> {
    return this.firewalls.reload(firewalls, caller);
  }
}

const SERVICES = [AgentListener, Agents, Firewalls, Notices, Replicas, Sessions];

@Module({ controllers: [FleetRoutes], providers: SERVICES, exports: SERVICES })
export class FleetModule {}
