import { join } from 'node:path';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { FILES, writePrivateFile } from '../data-directory.js';
import { hashSecret, newId, newSecret } from '../secrets.js';
import { SETTINGS, type Settings } from '../settings.js';
import { DATABASE, type Database } from '../storage/database.js';
import type { Caller } from './roles.js';

const ADMIN = 'admin';

@Injectable()
export class ApiTokens implements OnModuleInit {
  constructor(
    @Inject(DATABASE) private readonly db: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async onModuleInit(): Promise<void> {
    const some = await this.db.selectFrom('api_tokens').select('id').limit(1).executeTakeFirst();
    if (!some || this.settings.resetAdminToken) await this.replaceAdminToken();
  }

  identify(token: string): Promise<Caller | undefined> {
    return this.db
      .selectFrom('api_tokens')
      .select(['name', 'role'])
      .where('secret_sha256', '=', hashSecret(token))
      .where('revoked_at', 'is', null)
      .executeTakeFirst();
  }

  private async replaceAdminToken(): Promise<void> {
    const token = `glacis_api_${newSecret()}`;
    const path = join(this.settings.dataDir, FILES.adminToken);
    // The file comes first: a crash between the two must not leave a token that nobody has.
    writePrivateFile(path, `${token}\n`);
    await this.db.transaction().execute(async (db) => {
      const now = Date.now();
      await db
        .updateTable('api_tokens')
        .set({ revoked_at: now })
        .where('name', '=', ADMIN)
        .where('revoked_at', 'is', null)
        .execute();
      await db
        .insertInto('api_tokens')
        .values({ id: newId(), name: ADMIN, role: 'admin', secret_sha256: hashSecret(token), created_at: now })
        .execute();
    });
    this.settings.log.info({ path }, 'made the admin token');
  }
}
