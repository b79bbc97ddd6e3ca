// What passes between the controller and the worker process that makes a plan.
import type { Diagnostic, Externals } from '../../compiler/index.js';
import type { Outcome, PlanGroup, TestResults } from '../api.js';
import type { Labels } from '../labels.js';

/** All that it takes to compile a policy. */
export interface Source {
  readonly path: string;
  readonly content: Uint8Array;
  readonly externals: Externals;
  readonly target?: string;
  /** By default, all but the inactive ones. */
  readonly firewalls?: readonly string[];
  readonly label?: string;
}

/** A firewall as it stands. */
export interface Standing {
  readonly artifact: string | null;
  readonly basis: number | null;
  /** That artifact's `BlockingTable[]`, as JSON. */
  readonly tables: string | null;
  /** It needs a new bundle even if its rules are the same. */
  readonly resend: boolean;
  /** Why its agent turned down the rules that it should run. */
  readonly refusal?: string;
  readonly hasAgent: boolean;
  /** The controller stands in for its agent. */
  readonly isOverSsh: boolean;
  /** Where its agent's connection came from. */
  readonly address: string | null;
  /** Its agent's last `Status`, encoded. */
  readonly status: Uint8Array | null;
}

export interface Job {
  readonly source: Source;
  readonly quick: boolean;
  readonly fleet: ReadonlyMap<string, Standing>;
  readonly blocks: readonly { readonly cidr: string; readonly table: string }[];
}

/** One worker's part of the firewalls, counted from 0. */
export interface Share {
  readonly index: number;
  readonly of: number;
}

/** A run-time table that can only stop packets, and so can take central blocks. */
export interface BlockingTable {
  readonly label: string;
  readonly families: readonly number[];
  /** Rules that may accept a new connection from a listed address all the same, and from which addresses. */
  readonly gaps: readonly { readonly rule: string; readonly cidrs: readonly string[] }[];
}

export interface NewArtifact {
  readonly sha256: string;
  readonly target: string;
  /** `BlockingTable[]` and `RuleDescription[]`, as JSON. */
  readonly tables: string;
  readonly rules: string;
  readonly content: Uint8Array;
}

export interface PlannedFirewall {
  readonly name: string;
  readonly labels: Labels;
  readonly outcome: Outcome;
  readonly target: string | null;
  readonly artifact: string | null;
  /** The artifact that it had when the plan was made. */
  readonly base: string | null;
  readonly diagnostics: Diagnostic[];
}

export interface Result {
  readonly diagnostics: Diagnostic[];
  /** Why nothing could be compiled. */
  readonly rejection?: string;
  readonly tests: TestResults;
  readonly firewalls: PlannedFirewall[];
  /** By what there is to say of them. */
  readonly groups: Map<string, PlanGroup>;
}

/** The worker asks for a revision's source when it needs one, and gets it as the next message. */
export type WorkerMessage =
  | { readonly artifacts: NewArtifact[] }
  | { readonly needs: number }
  | { readonly result: Result; readonly heldBytes: number };
