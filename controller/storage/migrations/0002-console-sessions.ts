import { sql, type Migration } from 'kysely';

export function consoleSessions(): Migration {
  return {
    async up(db) {
      await sql`create table console_sessions (
        secret_sha256 text not null primary key, csrf_sha256 text not null,
        token_id text not null, created_at bigint not null, expires_at bigint not null)`.execute(db);
    },
  };
}
