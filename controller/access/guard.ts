import {
  createParamDecorator,
  Inject,
  Injectable,
  SetMetadata,
  type CanActivate,
  type CustomDecorator,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { ApiError } from '../http/errors.js';
import { ApiTokens } from './api-tokens.js';
import { includesRole, type Caller, type Role } from './roles.js';

const NEEDED_ROLE = 'glacis:role';
const callers = new WeakMap<FastifyRequest, Caller>();

/** Opens a route to a role and those above it. A route without it is closed to all. */
export function Allow(role: Role): CustomDecorator {
  return SetMetadata(NEEDED_ROLE, role);
}

export function callerOf(request: FastifyRequest): Caller | undefined {
  return callers.get(request);
}

export const CurrentCaller = createParamDecorator((_: unknown, context: ExecutionContext) =>
  callerOf(context.switchToHttp().getRequest()),
);

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    @Inject(ApiTokens) private readonly tokens: ApiTokens,
    @Inject(Reflector) private readonly reflector: Reflector,
  ) {}

  /** Runs before the body is read, which a guard does not, so that a stranger cannot make us hold an upload. */
  async authenticate(request: FastifyRequest): Promise<void> {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    const caller = token === undefined ? undefined : await this.tokens.identify(token);
    if (!caller) throw new ApiError(401, 'unauthenticated', 'the API token is missing, wrong or revoked');
    callers.set(request, caller);
  }

  canActivate(context: ExecutionContext): boolean {
    const needed = this.reflector.get<Role | undefined>(NEEDED_ROLE, context.getHandler());
    const caller = callerOf(context.switchToHttp().getRequest());
    if (needed && caller && includesRole(caller.role, needed)) return true;
    throw new ApiError(403, 'forbidden', needed ? `this needs the ${needed} role` : 'this route is closed');
  }
}
