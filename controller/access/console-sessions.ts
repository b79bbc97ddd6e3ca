import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CSRF_HEADER, type SessionView } from '../api.js';
import { ApiError } from '../http/errors.js';
import { isoTime } from '../http/time.js';
import { Keys } from '../keys/keys.js';
import { hashSecret, newSecret } from '../secrets.js';
import { Storage } from '../storage/storage.js';
import { audit } from './audit.js';
import { RateLimit } from './rate-limit.js';
import type { Caller } from './roles.js';

const LIFETIME_MS = 12 * 3600_000;

/**
 * A signed-in browser holds two secrets, and needs both for every request. Scripts cannot read the cookie. Other sites
 * cannot send the header, and nor can another port of this host, which browsers do give the cookie.
 */
@Injectable()
export class ConsoleSessions {
  private readonly signIns = new RateLimit(0.1, 60);
  /** The same on every replica, and another for each fleet, since cookies know nothing of ports. */
  private readonly cookieName: string;

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Keys) { caPem }: Keys,
  ) {
    this.cookieName = `glacis_${hashSecret(caPem).slice(0, 8)}`;
  }

  /** The hash of the session's cookie, if the request has one. */
  hashOf({ headers }: FastifyRequest): string | undefined {
    const secret = new RegExp(`(?:^|; *)${this.cookieName}=([\\w-]+)`).exec(headers.cookie ?? '')?.[1];
    return secret && hashSecret(secret);
  }

  /** A session ends with its token. */
  async identify(hash: string, { headers }: FastifyRequest): Promise<Caller | undefined> {
    const row = await this.storage.db
      .selectFrom('console_sessions as s')
      .innerJoin('api_tokens as t', 't.id', 's.token_id')
      .select(['t.name', 't.role', 's.csrf_sha256'])
      .where('s.secret_sha256', '=', hash)
      .where('s.expires_at', '>', Date.now())
      .where('t.revoked_at', 'is', null)
      .where((it) => it('t.expires_at', 'is', null).or('t.expires_at', '>', Date.now()))
      .executeTakeFirst();
    if (!row) return undefined;
    const isOwnPage = (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin';
    if (!isOwnPage || hashSecret(String(headers[CSRF_HEADER])) !== row.csrf_sha256)
      throw new ApiError(403, 'csrf', "a session works only from the console's own pages, with its X-CSRF-Token");
    return { name: row.name, role: row.role };
  }

  async start(caller: Caller, request: FastifyRequest, reply: FastifyReply): Promise<SessionView> {
    const { name, role } = caller;
    if (!bearerOf(request)) throw new ApiError(403, 'forbidden', 'signing in takes an API token');
    if (!this.signIns.take(name)) throw new ApiError(429, 'rate-limit', 'this token signs in too often');
    const [secret, csrfToken, now] = [newSecret(), newSecret(), Date.now()];
    const expires_at = await this.storage.exclusively(async (db) => {
      const token = await db
        .selectFrom('api_tokens')
        .select(['id', 'expires_at'])
        .where('secret_sha256', '=', hashSecret(bearerOf(request)))
        .executeTakeFirstOrThrow();
      const hashes = { secret_sha256: hashSecret(secret), csrf_sha256: hashSecret(csrfToken) };
      const expires_at = Math.min(now + LIFETIME_MS, token.expires_at ?? Infinity);
      await db
        .deleteFrom('console_sessions')
        .where((it) => it('expires_at', '<', now).or('secret_sha256', '=', this.hashOf(request) ?? ''))
        .execute();
      await db
        .insertInto('console_sessions')
        .values({ ...hashes, token_id: token.id, created_at: now, expires_at })
        .execute();
      await audit(db, caller, 'session.start', name);
      return expires_at;
    });
    this.setCookie(request, reply, secret, expires_at - now);
    return { name, role, csrfToken, expiresAt: isoTime(expires_at) };
  }

  async end(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const hash = this.hashOf(request) ?? '';
    await this.storage.exclusively((db) =>
      db.deleteFrom('console_sessions').where('secret_sha256', '=', hash).execute(),
    );
    this.setCookie(request, reply, '', 0);
  }

  private setCookie({ protocol, headers }: FastifyRequest, reply: FastifyReply, value: string, ms: number): void {
    // Behind a proxy that ends TLS, only the page's origin tells of it.
    const secure = protocol === 'https' || headers.origin?.startsWith('https:') ? '; Secure' : '';
    const terms = `Max-Age=${Math.ceil(ms / 1000)}; Path=/api/; HttpOnly; SameSite=Strict${secure}`;
    void reply.header('set-cookie', `${this.cookieName}=${value}; ${terms}`);
  }
}

export function bearerOf({ headers }: FastifyRequest): string {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
}
