import { join } from 'node:path';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type { ApiTokenRequest, ApiTokenView, NewApiToken, Page } from '../api.js';
import { FILES, writePrivateFile } from '../data-directory.js';
import { ApiError, notFound } from '../http/errors.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { isoTime, optionalTime } from '../http/time.js';
import { hashSecret, newId, newSecret } from '../secrets.js';
import { SETTINGS, type Settings } from '../settings.js';
import type { Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import { audit } from './audit.js';
import { THE_CONTROLLER, type Actor, type Caller } from './roles.js';

const ADMIN = 'admin';
type Row = Schema['api_tokens'];

/** No two live tokens share a name, so the audit log can use names. */
@Injectable()
export class ApiTokens implements OnModuleInit {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onModuleInit(): Promise<void> {
    return this.storage.exclusively(async (db) => {
      const some = await db.selectFrom('api_tokens').select('id').limit(1).executeTakeFirst();
      if (some && !this.settings.resetAdminToken) return;
      for (const row of await live(db, 'name', ADMIN)) await revoke(db, row, THE_CONTROLLER);
      const { token } = await create(db, { name: ADMIN, role: 'admin' }, THE_CONTROLLER);
      const path = join(this.settings.dataDir, FILES.adminToken);
      // The file comes before the commit: a crash between the two must not leave a token that nobody has.
      writePrivateFile(path, `${token}\n`);
      this.settings.log.info({ path }, 'made the admin token');
    });
  }

  async identify(hash: string): Promise<Caller | undefined> {
    const [row] = await live(this.storage.db, 'secret_sha256', hash);
    return row && { name: row.name, role: row.role };
  }

  async list({ limit, after = '' }: PageQuery<string>): Promise<Page<ApiTokenView>> {
    const rows = await this.storage.db
      .selectFrom('api_tokens')
      .selectAll()
      .where('id', '>', after)
      .orderBy('id')
      .limit(limit + 1)
      .execute();
    return pageOf(rows.map(view), limit, ({ id }) => id);
  }

  create(request: ApiTokenRequest, actor: Actor): Promise<NewApiToken> {
    return this.storage.exclusively(async (db) => {
      if ((await live(db, 'name', request.name)).length > 0)
        throw new ApiError(409, 'name-taken', `there is a token named ${request.name}: revoke it first`);
      return create(db, request, actor);
    });
  }

  revoke(name: string, actor: Actor): Promise<void> {
    return this.storage.exclusively(async (db) => {
      const [row] = await live(db, 'name', name);
      if (!row) throw notFound('live token', name);
      if (row.role === 'admin' && (await live(db, 'role', 'admin')).length === 1)
        throw new ApiError(409, 'last-admin', 'this is the last admin token: make another first');
      await revoke(db, row, actor);
    });
  }
}

async function live(db: Database, column: 'name' | 'role' | 'secret_sha256', value: string): Promise<Row[]> {
  const rows = await db
    .selectFrom('api_tokens')
    .selectAll()
    .where(column, '=', value)
    .where('revoked_at', 'is', null)
    .execute();
  return rows.filter(({ expires_at }) => expires_at === null || expires_at > Date.now());
}

async function create(
  db: Database,
  { name, role, expiresInSeconds }: ApiTokenRequest,
  actor: Actor,
): Promise<NewApiToken> {
  const [token, created_at] = [`glacis_api_${newSecret()}`, Date.now()];
  const expires_at = expiresInSeconds ? created_at + expiresInSeconds * 1000 : null;
  const row = { id: newId(), name, role, secret_sha256: hashSecret(token), created_at, expires_at, revoked_at: null };
  await db.insertInto('api_tokens').values(row).execute();
  await audit(db, actor, 'token.create', name, { role, expiresAt: optionalTime(expires_at) });
  return { ...view(row), token };
}

async function revoke(db: Database, { id, name }: Row, actor: Actor): Promise<void> {
  await db.updateTable('api_tokens').set({ revoked_at: Date.now() }).where('id', '=', id).execute();
  await audit(db, actor, 'token.revoke', name);
}

function view({ id, name, role, created_at, expires_at, revoked_at }: Row): ApiTokenView {
  return {
    id,
    name,
    role,
    createdAt: isoTime(created_at),
    expiresAt: optionalTime(expires_at),
    revokedAt: optionalTime(revoked_at),
  };
}
