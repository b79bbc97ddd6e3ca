import { Controller, Inject, Module, Param } from '@nestjs/common';
import { CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import type { MemberView, Page, RolloutRequest, RolloutView } from '../api.js';
import { page, pageByName, pageByNumber, wholeNumber } from '../api/common.js';
import { abortRequest, memberView, progressQuery, rolloutRequest, rolloutView } from '../api/rollouts.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { Abandoned } from '../http/abandoned.js';
import { valid, type PageQuery } from '../http/input.js';
import { Input, Route } from '../http/route.js';
import { RolloutEngine } from './engine.js';
import { Rollouts } from './rollouts.js';

const ID = Param('id', valid(wholeNumber));

@Controller()
class RolloutRoutes {
  constructor(@Inject(Rollouts) private readonly rollouts: Rollouts) {}

  @Route('POST /rollouts', 'operator', 'Make a plan a revision, and roll it out', {
    input: rolloutRequest,
    output: rolloutView,
    status: 201,
  })
  start(@Input() request: RolloutRequest, @CurrentCaller() caller: Caller): Promise<RolloutView> {
    return this.rollouts.start(request, caller);
  }

  @Route('GET /rollouts', 'viewer', 'List rollouts, newest first', { input: pageByNumber, output: page(rolloutView) })
  list(@Input() query: PageQuery<number>): Promise<Page<RolloutView>> {
    return this.rollouts.list(query);
  }

  @Route('GET /rollouts/:id', 'viewer', "A rollout's progress", { input: progressQuery, output: rolloutView })
  get(
    @ID id: number,
    @Input() { waitMs }: { waitMs: number },
    @Abandoned() abandoned: AbortSignal,
  ): Promise<RolloutView> {
    return this.rollouts.follow(id, waitMs, abandoned);
  }

  @Route('GET /rollouts/:id/firewalls', 'viewer', "A rollout's firewalls by name", {
    input: pageByName,
    output: page(memberView),
  })
  members(@ID id: number, @Input() query: PageQuery<string>): Promise<Page<MemberView>> {
    return this.rollouts.members(id, query);
  }

  @Route('POST /rollouts/:id/pause', 'operator', 'Start no further wave', { output: rolloutView })
  pause(@ID id: number, @CurrentCaller() caller: Caller): Promise<RolloutView> {
    return this.rollouts.pause(id, caller);
  }

  @Route('POST /rollouts/:id/resume', 'operator', 'Go on, accepting the failures so far', { output: rolloutView })
  resume(@ID id: number, @CurrentCaller() caller: Caller): Promise<RolloutView> {
    return this.rollouts.resume(id, caller);
  }

  @Route('POST /rollouts/:id/abort', 'operator', 'Stop, and roll back', { input: abortRequest, output: rolloutView })
  abort(@ID id: number, @Input() { keep }: { keep: boolean }, @CurrentCaller() caller: Caller): Promise<RolloutView> {
    return this.rollouts.abort(id, keep, caller);
  }
}

@Module({
  imports: [FleetModule],
  controllers: [RolloutRoutes],
  providers: [RolloutEngine, Rollouts],
  exports: [RolloutEngine],
})
export class RolloutsModule {}
