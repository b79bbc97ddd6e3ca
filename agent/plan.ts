import type { CompleteBundle } from '../proto/signing.js';
import type { IptablesBackend } from './settings.js';

export type Artifact = CompleteBundle['artifact'];
export type Slot = Artifact['slots'][number];
export type HostSettings = Artifact['host'];

/** What the person who ran `glacis apply` allowed, over and above the host's settings. */
export interface Grant {
  /** The policy's folder, where relative table paths start. */
  readonly tableBase: string;
  readonly scripts: boolean;
  readonly iptablesBackend?: IptablesBackend;
}

/** A policy that `glacis apply` compiled on this host. */
export interface LocalPolicy {
  readonly firewall: string;
  readonly artifact: Artifact;
  readonly grant: Grant;
}

/** A state to bring the host to: a verified bundle, or a local policy, whose serial and revision are 0. */
export interface Plan {
  /** The SHA-256 of its content, in hex. */
  readonly id: string;
  readonly firewall: string;
  readonly serial: bigint;
  readonly revision: bigint;
  readonly artifact: Artifact;
  readonly grant?: Grant;
}
