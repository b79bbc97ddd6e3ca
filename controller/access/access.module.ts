import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { ApiTokens } from './api-tokens.js';
import { AccessGuard } from './guard.js';

@Module({ providers: [ApiTokens, AccessGuard, { provide: APP_GUARD, useExisting: AccessGuard }] })
export class AccessModule {}
