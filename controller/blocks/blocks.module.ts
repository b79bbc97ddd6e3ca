import { Controller, Inject, Module } from '@nestjs/common';
import { CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import type {
  BlockQuery,
  BlockRequest,
  BlockResult,
  BlockView,
  Page,
  ReachQuery,
  ReachView,
  UnblockRequest,
} from '../api.js';
import {
  blockQuery,
  blockRequest,
  blockResult,
  blockView,
  reachQuery,
  reachView,
  unblockRequest,
} from '../api/blocks.js';
import { page } from '../api/common.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { Input, Route } from '../http/route.js';
import { Blocks } from './blocks.js';

@Controller()
class BlockRoutes {
  constructor(@Inject(Blocks) private readonly blocks: Blocks) {}

  @Route('GET /blocks', 'viewer', 'List central blocks', { input: blockQuery, output: page(blockView) })
  list(@Input() query: BlockQuery): Promise<Page<BlockView>> {
    return this.blocks.list(query);
  }

  @Route('GET /blocks/reach', 'viewer', 'What each firewall does with a block of an address', {
    input: reachQuery,
    output: page(reachView),
  })
  reach(@Input() query: ReachQuery): Promise<Page<ReachView>> {
    return this.blocks.reach(query);
  }

  @Route('POST /blocks', 'operator', 'Block addresses across the fleet', {
    input: blockRequest,
    output: blockResult,
    status: 201,
  })
  block(@Input() request: BlockRequest, @CurrentCaller() caller: Caller): Promise<BlockResult> {
    return this.blocks.block(request, caller);
  }

  @Route('POST /unblocks', 'operator', 'Take addresses out of the central blocks', {
    input: unblockRequest,
    output: blockResult,
  })
  unblock(@Input() request: UnblockRequest, @CurrentCaller() caller: Caller): Promise<BlockResult> {
    return this.blocks.unblock(request, caller);
  }
}

@Module({ imports: [FleetModule], controllers: [BlockRoutes], providers: [Blocks], exports: [Blocks] })
export class BlocksModule {}
