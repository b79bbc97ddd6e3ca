import { createParamDecorator, Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { ApiError } from '../http/errors.js';
import { specOf } from '../http/route.js';
import { hashSecret } from '../secrets.js';
import { SETTINGS, type Settings } from '../settings.js';
import { ApiTokens } from './api-tokens.js';
import { bearerOf, ConsoleSessions } from './console-sessions.js';
import { RateLimit } from './rate-limit.js';
import { includesRole, type Caller } from './roles.js';

const BURST_SECONDS = 10;
const MAX_REMEMBERED = 100_000;
const callers = new WeakMap<FastifyRequest, Caller>();

export function callerOf(request: FastifyRequest): Caller | undefined {
  return callers.get(request);
}

export const CurrentCaller = createParamDecorator((_: unknown, context: ExecutionContext) =>
  callerOf(context.switchToHttp().getRequest()),
);

@Injectable()
export class AccessGuard {
  private readonly requests: RateLimit;
  private readonly failures = new RateLimit(1, 200);
  /** Tokens that worked last time. A broken script does not shut out the others at its address. */
  private readonly working = new Set<string>();

  constructor(
    @Inject(ApiTokens) private readonly tokens: ApiTokens,
    @Inject(SETTINGS) { requestsPerSecond }: Settings,
    @Inject(ConsoleSessions) private readonly sessions: ConsoleSessions,
  ) {
    this.requests = new RateLimit(requestsPerSecond, requestsPerSecond * BURST_SECONDS);
  }

  /** Runs before the body is read, which Nest's guards do not, so that nobody can make us hold an upload in vain. */
  async admit(request: FastifyRequest): Promise<void> {
    const needed = specOf(request.routeOptions.config)?.role;
    if (needed === 'anyone') return;
    const caller = await this.authenticate(request);
    callers.set(request, caller);
    if (!this.requests.take(caller.name)) throw new ApiError(429, 'rate-limit', 'this token asks too often: slow down');
    if (request.is404 || (needed && includesRole(caller.role, needed))) return;
    throw new ApiError(403, 'forbidden', needed ? `this needs the ${needed} role` : 'this route is closed');
  }

  /** For a request that stays open. */
  isStillValid(request: FastifyRequest): Promise<boolean> {
    return this.authenticate(request).then(Boolean, () => false);
  }

  private async authenticate(request: FastifyRequest): Promise<Caller> {
    const [{ ip }, token] = [request, bearerOf(request)];
    const session = token ? undefined : this.sessions.hashOf(request);
    const hash = session ?? hashSecret(token);
    if (this.failures.isSpent(ip) && !this.working.has(hash))
      throw new ApiError(429, 'rate-limit', 'too many wrong tokens have come from this address');
    const caller = await (session ? this.sessions.identify(hash, request) : this.tokens.identify(hash));
    if (caller) {
      if (this.working.size >= MAX_REMEMBERED) this.working.clear();
      this.working.add(hash);
      return { ...caller, address: ip.replace(/^::ffff:/, '') };
    }
    this.working.delete(hash);
    this.failures.take(ip);
    if (session) throw new ApiError(401, 'unauthenticated', 'the session has ended: sign in again');
    throw new ApiError(401, 'unauthenticated', 'the API token is missing, wrong, expired or revoked');
  }
}
