import { sql, type Migration } from 'kysely';

const TABLES = [
  sql`create table keys (
    id text not null primary key,
    purpose text not null,
    private_key_pem text not null,
    certificate_pem text,
    created_at bigint not null
  )`,
  sql`create table api_tokens (
    id text not null primary key,
    name text not null,
    role text not null,
    secret_sha256 text not null unique,
    created_at bigint not null,
    revoked_at bigint
  )`,
  sql`create table enrolment_tokens (
    id text not null primary key,
    firewall text not null,
    secret_sha256 text not null unique,
    created_by text not null,
    created_at bigint not null,
    expires_at bigint not null,
    agent_id text
  )`,
  sql`create table agents (
    id text not null primary key,
    firewall text not null,
    public_key_sha256 text not null,
    certificate_pem text not null,
    enrolled_at bigint not null,
    revoked_at bigint,
    last_seen_at bigint,
    confirmed_at bigint,
    address text,
    status bytea,
    refused_serial bigint
  )`,
  sql`create table blobs (
    sha256 text not null primary key,
    content bytea not null
  )`,
  sql`create table revisions (
    id bigint not null primary key,
    created_at bigint not null,
    author text not null,
    message text not null,
    path text not null,
    policy_sha256 text not null references blobs (sha256),
    externals text not null,
    target text,
    diagnostics text not null
  )`,
  sql`create table firewalls (
    name text not null primary key,
    revision bigint references revisions (id),
    serial bigint,
    agent_id text references agents (id)
  )`,
  sql`create table revision_firewalls (
    revision bigint not null references revisions (id),
    firewall text not null,
    outcome text not null,
    serial bigint,
    diagnostics text not null,
    primary key (revision, firewall)
  )`,
  sql`create table bundles (
    firewall text not null,
    serial bigint not null,
    revision bigint not null references revisions (id),
    target text not null,
    artifact_sha256 text not null,
    key_id text not null,
    signature bytea not null,
    payload bytea not null,
    primary key (firewall, serial)
  )`,
  sql`create table rules (
    firewall text not null,
    rule_id text not null,
    serial bigint not null,
    ordinal integer not null,
    rule_set text not null,
    position integer not null,
    action text not null,
    label text not null,
    accounting_name text not null,
    primary key (firewall, rule_id)
  )`,
  sql`create table counter_totals (
    firewall text not null,
    epoch text not null,
    rule_id text not null,
    packets bigint not null,
    bytes bigint not null,
    raised_at bigint not null,
    primary key (firewall, epoch, rule_id)
  )`,
];

export const initial: Migration = {
  async up(db) {
    for (const table of TABLES) await table.execute(db);
  },
};
