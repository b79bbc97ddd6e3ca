import { Controller, Header, Inject, Module } from '@nestjs/common';
import { z } from 'zod';
import { BlocksModule } from '../blocks/blocks.module.js';
import { CountersModule } from '../counters/counters.module.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { Replicas } from '../fleet/replicas.js';
import { ApiError } from '../http/errors.js';
import { Route } from '../http/route.js';
import { Housekeeping } from './housekeeping.js';
import { Metrics } from './metrics.js';
import { MissingAgents } from './missing-agents.js';
import { Webhook } from './webhook.js';

const output = z.object({ status: z.literal('ok') });
const OK = { status: 'ok' };

@Controller()
class MonitoringRoutes {
  constructor(
    @Inject(Metrics) private readonly metrics: Metrics,
    @Inject(Replicas) private readonly replicas: Replicas,
  ) {}

  @Route('GET /healthz', 'anyone', 'The process answers', { output })
  health(): object {
    return OK;
  }

  /** It goes by the last heartbeat, so strangers cannot load the database through it. */
  @Route('GET /readyz', 'anyone', 'It takes agents, and reaches its database', { output })
  ready(): object {
    if (!this.replicas.isSteady) throw new ApiError(503, 'not-ready', 'the controller cannot reach its database');
    return OK;
  }

  @Route('GET /metrics', 'viewer', 'Metrics for Prometheus', { output: 'text/plain' })
  @Header('content-type', 'text/plain; version=0.0.4; charset=utf-8')
  scrape(): Promise<string> {
    return this.metrics.text();
  }
}

@Module({
  imports: [BlocksModule, CountersModule, FleetModule],
  controllers: [MonitoringRoutes],
  providers: [Housekeeping, Metrics, MissingAgents, Webhook],
})
export class MonitoringModule {}
