import { sql, type Migration } from 'kysely';

/** `name` is text that sorts byte by byte on both databases. */
const statements = (name: string): string[] => [
  `create table marks (name text not null primary key, value bigint not null)`,
  `create table keys (
    id text not null primary key, purpose text not null, private_key_pem text not null, certificate_pem text,
    created_at bigint not null)`,
  `create table api_tokens (
    id ${name} not null primary key, name text not null, role text not null, secret_sha256 text not null unique,
    created_at bigint not null, expires_at bigint, revoked_at bigint)`,
  `create table enrolment_tokens (
    id ${name} not null primary key, firewall ${name} not null, secret_sha256 text not null unique,
    created_by text not null, created_at bigint not null, expires_at bigint not null, agent_id text)`,
  `create table audit (
    id bigint not null primary key, at bigint not null, actor text not null, address text, action text not null,
    subject text not null, detail text not null)`,
  `create table replicas (
    id text not null primary key, addresses text not null, seen_at bigint not null, stopped integer not null)`,
  `create table agents (
    id text not null primary key, firewall ${name} not null, public_key_sha256 text not null,
    certificate_pem text not null, certificate_expires_at bigint, enrolled_at bigint not null, revoked_at bigint,
    replica_id text, session_id text, last_seen_at bigint, confirmed_at bigint, address text, status bytea,
    running_serial bigint, confirmed integer, refused_serial bigint, fault text, missed integer)`,
  `create table blobs (sha256 text not null primary key, keep_until bigint, content bytea not null)`,
  `create table artifacts (
    sha256 text not null primary key, keep_until bigint not null, target text not null, tables text not null)`,
  `create table artifact_contents (
    sha256 text not null primary key references artifacts (sha256) on delete cascade, rules text not null,
    content bytea not null)`,
  `create table plans (
    id text not null primary key, expires_at bigint not null, rollout bigint, source text not null,
    firewalls text not null, view text not null)`,
  `create table revisions (
    id bigint not null primary key, created_at bigint not null, author text not null, message text not null,
    restores bigint, source text not null, diagnostics text not null)`,
  `create table revision_firewalls (
    revision bigint not null references revisions (id), firewall ${name} not null, outcome text not null,
    target text, diagnostics text not null, primary key (revision, firewall))`,
  `create table firewalls (
    name ${name} not null primary key, labels text, revision bigint references revisions (id), serial bigint,
    artifact text references artifacts (sha256), bundle_revision bigint, basis bigint,
    agent_id text references agents (id))`,
  `create index firewalls_by_artifact on firewalls (artifact)`,
  `create table rollouts (
    id bigint not null primary key, revision bigint not null references revisions (id), author text not null,
    created_at bigint not null, finished_at bigint, state text not null, reason text, strategy text not null,
    wave integer not null, wave_started_at bigint not null, soak_until bigint, excused integer not null)`,
  `create index rollouts_by_end on rollouts (finished_at)`,
  `create table rollout_firewalls (
    rollout bigint not null references rollouts (id), firewall ${name} not null, wave integer not null,
    state text not null, detail text, since bigint not null, serial bigint, artifact text not null,
    previous_artifact text, previous_revision bigint, previous_basis bigint, primary key (rollout, firewall))`,
  `create table blocks (
    id ${name} not null primary key, cidr text not null, table_name text not null, reason text not null,
    author text not null, created_at bigint not null, expires_at bigint)`,
  `create table rule_books (firewall ${name} not null primary key, rules text not null)`,
  `create table ledgers (firewall ${name} not null primary key, raised_at bigint not null, ledger text not null)`,
  `create table counter_samples (
    firewall ${name} not null, at bigint not null, step integer not null, totals bytea not null,
    primary key (firewall, at))`,
  `create index counter_samples_by_age on counter_samples (step, at)`,
  `create table notices (
    id text not null primary key, created_at bigint not null, due_at bigint not null, attempts integer not null,
    body text not null)`,
];

export function initial(isPostgres: boolean): Migration {
  return {
    async up(db) {
      for (const statement of statements(isPostgres ? 'text collate "C"' : 'text'))
        await sql.raw(statement).execute(db);
    },
  };
}
