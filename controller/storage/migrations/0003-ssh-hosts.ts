import { sql, type Migration } from 'kysely';

export function sshHosts(isPostgres: boolean): Migration {
  const name = isPostgres ? 'text collate "C"' : 'text';
  return {
    async up(db) {
      await sql.raw('alter table agents add column ssh text').execute(db);
      const table = `create table ssh_hosts (
        firewall ${name} not null primary key, agent_id text not null references agents (id),
        place text not null unique, login text not null, replica_id text, journal text, kept_serial bigint,
        kept_artifact bytea)`;
      await sql.raw(table).execute(db);
    },
  };
}
