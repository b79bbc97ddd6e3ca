import { Controller, Inject, Module } from '@nestjs/common';
import type { ListingQuery, ListingsView, TraceQuery, TraceView } from '../api.js';
import { listingQuery, listingsView, traceQuery, traceView } from '../api/trace.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { Abandoned } from '../http/abandoned.js';
import { Input, Route } from '../http/route.js';
import { InspectionModule } from '../inspection/inspection.module.js';
import { Lookups } from './lookups.js';
import { Questions } from './questions.js';

@Controller()
class LookupRoutes {
  constructor(@Inject(Lookups) private readonly lookups: Lookups) {}

  @Route('GET /listings', 'viewer', "The lists that have an address, by the agents' own account", {
    input: listingQuery,
    output: listingsView,
  })
  listings(@Input() { address }: ListingQuery, @Abandoned() signal: AbortSignal): Promise<ListingsView> {
    return this.lookups.listings(address, signal);
  }

  @Route('GET /trace', 'viewer', 'Follow a packet through the fleet. Its keys are those of `glacis trace`', {
    input: traceQuery,
    output: traceView,
  })
  trace(@Input() query: TraceQuery, @Abandoned() signal: AbortSignal): Promise<TraceView> {
    return this.lookups.trace(query, signal);
  }
}

@Module({ imports: [FleetModule, InspectionModule], controllers: [LookupRoutes], providers: [Lookups, Questions] })
export class LookupsModule {}
