import { Controller, Header, Inject, Module, Param } from '@nestjs/common';
import { MAX_PUSH_BYTES } from '../api.js';
import type { CheckRequest, DiffQuery, GeneratedQuery, GridQuery, UsesQuery } from '../api.js';
import { wholeNumber } from '../api/common.js';
import * as schemas from '../api/grid.js';
import { Abandoned } from '../http/abandoned.js';
import { valid } from '../http/input.js';
import { Input, Route } from '../http/route.js';
import { PlansModule } from '../plans/plans.module.js';
import { Revisions } from '../plans/revisions.js';
import { Storage } from '../storage/storage.js';
import { Inspector } from './inspector.js';

const NUMBER = Param('number', valid(wholeNumber));
const GONE = Abandoned();
const JSON_TEXT = Header('content-type', 'application/json; charset=utf-8');

@Controller()
class InspectionRoutes {
  constructor(
    @Inject(Inspector) private readonly inspector: Inspector,
    @Inject(Revisions) private readonly revisions: Revisions,
    @Inject(Storage) private readonly storage: Storage,
  ) {}

  @JSON_TEXT
  @Route('GET /revisions/:number/grid', 'viewer', "A firewall's rules and objects", {
    input: schemas.gridQuery,
    output: schemas.gridView,
  })
  grid(@NUMBER revision: number, @Input() query: GridQuery, @GONE signal: AbortSignal): Promise<string> {
    return this.inspector.json('grid', { revision, ...query }, signal);
  }

  @JSON_TEXT
  @Route('GET /revisions/:number/findings', 'viewer', "A firewall's findings, and the unused objects", {
    input: schemas.gridQuery,
    output: schemas.findingsView,
  })
  findings(@NUMBER revision: number, @Input() query: GridQuery, @GONE signal: AbortSignal): Promise<string> {
    return this.inspector.json('findings', { revision, ...query }, signal);
  }

  @JSON_TEXT
  @Route('GET /revisions/:number/uses', 'viewer', 'Where an object is used, on any firewall', {
    input: schemas.usesQuery,
    output: schemas.usesView,
  })
  uses(@NUMBER revision: number, @Input() query: UsesQuery, @GONE signal: AbortSignal): Promise<string> {
    return this.inspector.json('uses', { revision, ...query }, signal);
  }

  @JSON_TEXT
  @Route('GET /revisions/:number/generated', 'viewer', 'The lines that one rule compiles to', {
    input: schemas.generatedQuery,
    output: schemas.generatedView,
  })
  async lines(@NUMBER revision: number, @Input() query: GeneratedQuery, @GONE signal: AbortSignal): Promise<string> {
    const stored = query.optimized ? await this.artifactOf(query.firewall, revision) : undefined;
    return this.inspector.json('generated', { revision, ...query, stored }, signal);
  }

  @JSON_TEXT
  @Route('GET /revisions/:number/diff', 'viewer', 'The traffic whose fate has changed since another revision', {
    input: schemas.diffQuery,
    output: schemas.diffView,
  })
  diff(@NUMBER revision: number, @Input() query: DiffQuery, @GONE signal: AbortSignal): Promise<string> {
    return this.inspector.json('diff', { revision, ...query }, signal);
  }

  @JSON_TEXT
  @Route('POST /checks', 'operator', "A draft's errors and findings. Nothing is stored", {
    input: schemas.checkRequest,
    output: schemas.checkView,
    bodyLimit: MAX_PUSH_BYTES,
  })
  async check(@Input() request: CheckRequest, @GONE signal: AbortSignal): Promise<string> {
    const source = await this.revisions.completed(request);
    return this.inspector.json('check', { source, quick: request.quick }, signal);
  }

  private async artifactOf(firewall: string, revision: number): Promise<Buffer | undefined> {
    const row = await this.storage.db
      .selectFrom('firewalls as f')
      .innerJoin('artifact_contents as c', 'c.sha256', 'f.artifact')
      .select('c.content')
      .where('f.name', '=', firewall)
      .where('f.basis', '=', revision)
      .executeTakeFirst();
    return row?.content;
  }
}

@Module({ imports: [PlansModule], controllers: [InspectionRoutes], providers: [Inspector], exports: [Inspector] })
export class InspectionModule {}
