// The JSON that the REST API answers with. Fields are only ever added. Times are ISO 8601, and numbers that can pass
// 2^53 are decimal strings.
import type { Diagnostic } from '../compiler/diagnostic.js';

export const API_PREFIX = '/api/v1';
export const MAX_PUSH_BYTES = 96 * 1024 * 1024;
export const MAX_PAGE_SIZE = 1000;

export interface Page<T> {
  readonly items: T[];
  /** Pass it as `after` to get the next page. */
  readonly next: string | null;
}

export interface ErrorBody {
  readonly error: { readonly code: string; readonly message: string; readonly diagnostics?: Diagnostic[] };
}

export interface EnrolmentTokenView {
  readonly id: string;
  readonly firewall: string;
  readonly token: string;
  readonly addresses: string[];
  readonly expiresAt: string;
  readonly hasPolicy: boolean;
  /** The firewall has an agent, which loses its access when this token is used. */
  readonly replacesAgent: boolean;
}

export interface RevisionSummary {
  readonly revision: number;
  readonly createdAt: string;
  readonly author: string;
  readonly message: string;
  readonly path: string;
  readonly sha256: string;
}

export type Outcome = 'changed' | 'unchanged' | 'failed' | 'inactive';

export interface FirewallOutcome {
  readonly firewall: string;
  readonly outcome: Outcome;
  /** The serial and target of the bundle that the firewall should run after this revision. */
  readonly serial: string | null;
  readonly target: string | null;
  readonly diagnostics: Diagnostic[];
}

export interface RevisionView extends RevisionSummary {
  readonly diagnostics: Diagnostic[];
  readonly firewalls: FirewallOutcome[];
}

export type FirewallState = 'in-sync' | 'pending' | 'confirming' | 'refused' | 'offline' | 'no-policy' | 'no-agent';

export interface FirewallView {
  readonly name: string;
  readonly state: FirewallState;
  /** The last revision that was compiled for it, and why that failed, if it did. */
  readonly policy: { readonly revision: number; readonly errors: Diagnostic[] } | null;
  readonly wanted: { readonly revision: number; readonly serial: string; readonly target: string } | null;
  readonly running: { readonly revision: number; readonly serial: string; readonly confirmed: boolean } | null;
  readonly agent: AgentView | null;
  readonly refusal: { readonly reason: string; readonly detail: string; readonly at: string | null } | null;
  readonly slots: SlotView[];
  readonly alerts: AlertView[];
  readonly drift: { readonly repairs: number; readonly lastAt: string | null; readonly lastDetail: string } | null;
}

export interface AgentView {
  readonly id: string;
  readonly connected: boolean;
  readonly version: string;
  readonly hostname: string;
  readonly address: string | null;
  readonly enrolledAt: string;
  readonly lastSeenAt: string | null;
  /** When it last proved, on a new connection, that a new bundle lets it reach the controller. */
  readonly confirmedAt: string | null;
}

export interface SlotView {
  readonly name: string;
  readonly label: string;
  readonly kind: string;
  readonly entries: number;
  readonly sample: string[];
  readonly refreshedAt: string | null;
  readonly badLines: number;
}

export interface AlertView {
  readonly kind: string;
  readonly subject: string;
  readonly detail: string;
  readonly since: string | null;
}

export interface CounterView {
  readonly firewall: string;
  readonly ruleId: string;
  readonly ruleSet: string;
  /** Null for a rule that the compiler adds. */
  readonly position: number | null;
  readonly action: string;
  readonly label: string;
  readonly accountingName: string;
  /** The rule has left the policy. Its totals stay. */
  readonly removed: boolean;
  readonly packets: string;
  readonly bytes: string;
  /** When a report last raised the totals. */
  readonly lastHitAt: string | null;
}

export interface ReloadView {
  readonly asked: string[];
  readonly unreachable: string[];
}
