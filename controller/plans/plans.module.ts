import { Controller, Inject, Module, Param } from '@nestjs/common';
import { CurrentCaller } from '../access/guard.js';
import type { Caller } from '../access/roles.js';
import { MAX_PUSH_BYTES } from '../api.js';
import type { Page, PlanOptions, PlanRequest, PlanView, RevisionSummary, RevisionView, SourceView } from '../api.js';
import { page, pageByNumber, wholeNumber } from '../api/common.js';
import { fileQuery, sourceView } from '../api/grid.js';
import { planOptions, planRequest, planView, revisionSummary, revisionView } from '../api/plans.js';
import { valid, type PageQuery } from '../http/input.js';
import { Input, Route } from '../http/route.js';
import { Plans } from './plans.js';
import { Revisions } from './revisions.js';

const NUMBER = Param('number', valid(wholeNumber));

@Controller()
class PlanRoutes {
  constructor(
    @Inject(Plans) private readonly plans: Plans,
    @Inject(Revisions) private readonly revisions: Revisions,
  ) {}

  @Route('POST /plans', 'operator', 'Work out what a policy would change', {
    input: planRequest,
    output: planView,
    status: 201,
    bodyLimit: MAX_PUSH_BYTES,
  })
  async make(@Input() request: PlanRequest, @CurrentCaller() caller: Caller): Promise<PlanView> {
    return this.plans.make(await this.revisions.completed(request), request, caller);
  }

  @Route('GET /plans/:id', 'viewer', 'Read a plan again', { output: planView })
  plan(@Param('id') id: string): Promise<PlanView> {
    return this.plans.get(id);
  }

  @Route('POST /revisions/:number/plans', 'operator', 'Plan to go back to a revision', {
    input: planOptions,
    output: planView,
    status: 201,
  })
  goBack(@NUMBER number: number, @Input() options: PlanOptions, @CurrentCaller() caller: Caller): Promise<PlanView> {
    return this.plans.goBackTo(number, options, caller);
  }

  @Route('GET /revisions', 'viewer', 'List revisions, newest first', {
    input: pageByNumber,
    output: page(revisionSummary),
  })
  list(@Input() query: PageQuery<number>): Promise<Page<RevisionSummary>> {
    return this.revisions.list(query);
  }

  @Route('GET /revisions/:number', 'viewer', "A revision, with each firewall's outcome", { output: revisionView })
  get(@NUMBER number: number): Promise<RevisionView> {
    return this.revisions.get(number);
  }

  @Route('GET /revisions/:number/policy', 'viewer', "A revision's file, byte for byte", {
    input: fileQuery,
    output: 'application/octet-stream',
  })
  policy(@NUMBER number: number, @Input() { file }: { file?: string }): Promise<Buffer> {
    return this.revisions.policy(number, file);
  }

  @Route('GET /revisions/:number/source', 'viewer', "A revision's files, and how it was pushed", { output: sourceView })
  source(@NUMBER number: number): Promise<SourceView> {
    return this.revisions.describe(number);
  }
}

@Module({ controllers: [PlanRoutes], providers: [Plans, Revisions], exports: [Revisions] })
export class PlansModule {}
