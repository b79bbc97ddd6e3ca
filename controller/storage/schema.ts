// The tables as the newest migration leaves them. Times are milliseconds since 1970, and hashes are hex.
import type { Role } from '../access/roles.js';
import type { Outcome } from '../api.js';

/** A 64-bit column. It is read as a number where that is exact. */
type Int64 = number | bigint;
type Json = string;

export interface Schema {
  keys: {
    id: string;
    purpose: 'ca' | 'signing';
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
    revoked_at: number | null;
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
  agents: {
    id: string;
    firewall: string;
    public_key_sha256: string;
    certificate_pem: string;
    enrolled_at: number;
    revoked_at: number | null;
    last_seen_at: number | null;
    confirmed_at: number | null;
    address: string | null;
    /** Its last `Status` message, encoded. */
    status: Buffer | null;
    /** The bundle of ours that the refusal in `status` names. */
    refused_serial: number | null;
  };
  firewalls: {
    name: string;
    /** The last revision that was compiled for it. */
    revision: number | null;
    /** The bundle that it should run. */
    serial: number | null;
    agent_id: string | null;
  };
  /** Policies and the files that they name, each stored once. */
  blobs: { sha256: string; content: Buffer };
  revisions: {
    id: number;
    created_at: number;
    author: string;
    message: string;
    path: string;
    policy_sha256: string;
    /** The compiler's `Externals`, with `{sha256}` in place of each file's bytes. */
    externals: Json;
    target: string | null;
    diagnostics: Json;
  };
  revision_firewalls: {
    revision: number;
    firewall: string;
    outcome: Outcome;
    serial: number | null;
    diagnostics: Json;
  };
  bundles: {
    firewall: string;
    serial: number;
    revision: number;
    target: string;
    artifact_sha256: string;
    key_id: string;
    signature: Buffer;
    payload: Buffer;
  };
  /** Every rule that a firewall has ever had, as the last bundle that held it describes it. */
  rules: {
    firewall: string;
    rule_id: string;
    serial: number;
    ordinal: number;
    rule_set: string;
    position: number;
    action: string;
    label: string;
    accounting_name: string;
  };
  counter_totals: {
    firewall: string;
    epoch: string;
    rule_id: string;
    packets: Int64;
    bytes: Int64;
    raised_at: number;
  };
}
