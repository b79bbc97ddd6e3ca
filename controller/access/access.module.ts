import { Controller, Inject, Module, Param } from '@nestjs/common';
import { z } from 'zod';
import type { ApiTokenRequest, ApiTokenView, AuditEntry, NewApiToken, Page, SigningKeyView } from '../api.js';
import { apiTokenRequest, apiTokenView, auditEntry, callerView, newApiToken, signingKeyView } from '../api/access.js';
import { page, pageByName, pageByNumber } from '../api/common.js';
import type { PageQuery } from '../http/input.js';
import { OpenApi } from '../http/openapi.js';
import { Input, Route } from '../http/route.js';
import { Keys } from '../keys/keys.js';
import { Storage } from '../storage/storage.js';
import { ApiTokens } from './api-tokens.js';
import { listAudit } from './audit.js';
import { ConsoleSessions } from './console-sessions.js';
import { AccessGuard, CurrentCaller } from './guard.js';
import type { Caller } from './roles.js';

@Controller()
class AccessRoutes {
  constructor(
    @Inject(ApiTokens) private readonly tokens: ApiTokens,
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Keys) private readonly keys: Keys,
    @Inject(OpenApi) private readonly openApi: OpenApi,
  ) {}

  @Route('GET /openapi.json', 'viewer', 'This document', { output: z.looseObject({}) })
  document(): object {
    return this.openApi.document();
  }

  @Route('GET /me', 'viewer', "The caller's name and role", { output: callerView })
  me(@CurrentCaller() { name, role }: Caller): Caller {
    return { name, role };
  }

  @Route('GET /tokens', 'admin', 'List API tokens', { input: pageByName, output: page(apiTokenView) })
  list(@Input() query: PageQuery<string>): Promise<Page<ApiTokenView>> {
    return this.tokens.list(query);
  }

  @Route('POST /tokens', 'admin', 'Make an API token', { input: apiTokenRequest, output: newApiToken, status: 201 })
  create(@Input() request: ApiTokenRequest, @CurrentCaller() caller: Caller): Promise<NewApiToken> {
    return this.tokens.create(request, caller);
  }

  @Route('DELETE /tokens/:name', 'admin', 'Revoke an API token')
  revoke(@Param('name') name: string, @CurrentCaller() caller: Caller): Promise<void> {
    return this.tokens.revoke(name, caller);
  }

  @Route('GET /audit', 'viewer', 'Who changed what, newest first', { input: pageByNumber, output: page(auditEntry) })
  audit(@Input() query: PageQuery<number>): Promise<Page<AuditEntry>> {
    return listAudit(this.storage.db, query);
  }

  @Route('POST /signing-keys', 'admin', 'Replace the signing key', { output: signingKeyView, status: 201 })
  rotate(@CurrentCaller() caller: Caller): Promise<SigningKeyView> {
    return this.keys.rotate(caller);
  }
}

@Module({
  controllers: [AccessRoutes],
  providers: [ApiTokens, AccessGuard, ConsoleSessions, OpenApi],
  exports: [AccessGuard, ConsoleSessions],
})
export class AccessModule {}
