import { Body, Controller, Get, Inject, Module, Param, Post, Query } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { Allow, CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import { MAX_PUSH_BYTES, type Page, type RevisionSummary, type RevisionView } from '../api.js';
import { FleetModule } from '../fleet/fleet.module.js';
import { pageByNumber, valid, wholeNumber, type PageQuery } from '../http/input.js';
import { Bundles } from './bundles.js';
import { Compiler } from './compiler.js';
import { pushRequest, type PushRequest } from './push-request.js';
import { Pushes } from './pushes.js';
import { Revisions } from './revisions.js';

@Controller('revisions')
class RevisionRoutes {
  constructor(
    @Inject(Pushes) private readonly pushes: Pushes,
    @Inject(Revisions) private readonly revisions: Revisions,
  ) {}

  @Post()
  @Allow('operator')
  @RouteConfig({ bodyLimit: MAX_PUSH_BYTES })
  push(@Body(valid(pushRequest)) body: PushRequest, @CurrentCaller() caller: Caller): Promise<RevisionView> {
    return this.pushes.push(body, caller.name);
  }

  @Get()
  @Allow('viewer')
  list(@Query(valid(pageByNumber)) query: PageQuery<number>): Promise<Page<RevisionSummary>> {
    return this.revisions.list(query);
  }

  @Get(':number')
  @Allow('viewer')
  get(@Param('number', valid(wholeNumber)) number: number): Promise<RevisionView> {
    return this.revisions.get(number);
  }

  @Get(':number/policy')
  @Allow('viewer')
  policy(@Param('number', valid(wholeNumber)) number: number): Promise<Buffer> {
    return this.revisions.policy(number);
  }
}

@Module({
  imports: [FleetModule],
  controllers: [RevisionRoutes],
  providers: [Bundles, Compiler, Pushes, Revisions],
  exports: [Bundles],
})
export class PoliciesModule {}
