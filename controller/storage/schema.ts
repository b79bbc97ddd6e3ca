// The tables as the newest migration leaves them. Times are milliseconds since 1970, and hashes are hex.
import type { Role } from '../access/roles.js';
import type { MemberState, Outcome, RolloutState } from '../api.js';

type Json = string;
type Flag = 0 | 1;

export interface Schema {
  marks: { name: 'blocks-serial' | 'restored-at'; value: number };
  keys: {
    id: string;
    purpose: 'ca' | 'signing' | 'ssh';
    private_key_pem: string;
    certificate_pem: string | null;
    created_at: number;
  };
  api_tokens: {
    id: string;
    name: string;
    role: Role;
    secret_sha256: string;
    created_at: number;
    expires_at: number | null;
    revoked_at: number | null;
  };
  /** A browser that has signed in with an API token, and has that token's name and role. */
  console_sessions: {
    secret_sha256: string;
    csrf_sha256: string;
    token_id: string;
    created_at: number;
    expires_at: number;
  };
  enrolment_tokens: {
    id: string;
    firewall: string;
    secret_sha256: string;
    created_by: string;
    created_at: number;
    expires_at: number;
    /** The agent that used it. */
    agent_id: string | null;
  };
  audit: {
    id: number;
    at: number;
    actor: string;
    address: string | null;
    action: string;
    subject: string;
    detail: Json;
  };
  /** One row for each start of a controller. */
  replicas: { id: string; addresses: Json; seen_at: number; stopped: Flag };
  agents: {
    id: string;
    firewall: string;
    public_key_sha256: string;
    /** The first one. */
    certificate_pem: string;
    /** Of the one that it last connected with. */
    certificate_expires_at: number | null;
    enrolled_at: number;
    revoked_at: number | null;
    /** Who holds its stream, or held it when that replica stopped. */
    replica_id: string | null;
    session_id: string | null;
    last_seen_at: number | null;
    confirmed_at: number | null;
    address: string | null;
    /** Its last `Status` message, encoded. The next four follow from it, for rollouts to read cheaply. */
    status: Buffer | null;
    running_serial: number | null;
    confirmed: Flag | null;
    /** The bundle of ours that its refusal names. */
    refused_serial: number | null;
    /** Why it cannot keep its rules in force. */
    fault: string | null;
    /** The webhook has been told that it is away. */
    missed: Flag | null;
    /** `{endpoint, via}`, if it is the controller itself that acts for the firewall, over SSH. */
    ssh: Json | null;
  };
  ssh_hosts: {
    firewall: string;
    agent_id: string;
    /** Its address and that of its jump host. */
    place: string;
    /** How to log in, secrets included. */
    login: Json;
    /** The one that visits it. */
    replica_id: string | null;
    /** What is being done to a device that cannot keep that itself. */
    journal: Json | null;
    /** The last bundle that it was seen to run. */
    kept_serial: number | null;
    kept_artifact: Buffer | null;
  };
  /** Policies and the files that they name, each stored once. Those of a revision are kept for ever. */
  blobs: { sha256: string; keep_until: number | null; content: Buffer };
  /** Kept past `keep_until` while a firewall or a rollout needs it. */
  artifacts: { sha256: string; keep_until: number; target: string; tables: Json };
  artifact_contents: { sha256: string; rules: Json; content: Buffer };
  plans: { id: string; expires_at: number; rollout: number | null; source: Json; firewalls: Json; view: Json };
  revisions: {
    id: number;
    created_at: number;
    author: string;
    message: string;
    restores: number | null;
    source: Json;
    diagnostics: Json;
  };
  revision_firewalls: {
    revision: number;
    firewall: string;
    outcome: Outcome;
    target: string | null;
    diagnostics: Json;
  };
  firewalls: {
    name: string;
    labels: Json | null;
    /** The last revision that was compiled for it. */
    revision: number | null;
    /** These three make the bundle that it should run. */
    serial: number | null;
    artifact: string | null;
    bundle_revision: number | null;
    /** The newest revision that compiles to that artifact. */
    basis: number | null;
    agent_id: string | null;
  };
  rollouts: {
    id: number;
    revision: number;
    author: string;
    created_at: number;
    finished_at: number | null;
    state: RolloutState;
    reason: string | null;
    strategy: Json;
    /** The last that has begun, from 1. */
    wave: number;
    wave_started_at: number;
    soak_until: number | null;
    /** How many failures a person has accepted by resuming. */
    excused: number;
  };
  rollout_firewalls: {
    rollout: number;
    firewall: string;
    wave: number;
    state: MemberState;
    detail: string | null;
    since: number;
    /** Of the last bundle that this rollout gave it. */
    serial: number | null;
    artifact: string;
    previous_artifact: string | null;
    previous_revision: number | null;
    previous_basis: number | null;
  };
  blocks: {
    id: string;
    cidr: string;
    /** Empty for every table that only blocks. */
    table_name: string;
    reason: string;
    author: string;
    created_at: number;
    expires_at: number | null;
  };
  rule_books: { firewall: string; rules: Json };
  ledgers: { firewall: string; raised_at: number; ledger: Json };
  counter_samples: { firewall: string; at: number; step: number; totals: Buffer };
  /** What the webhook has yet to be told. */
  notices: { id: string; created_at: number; due_at: number; attempts: number; body: Json };
}
