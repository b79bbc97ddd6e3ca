import { join } from 'node:path';
import type { RefusalReason } from '../../proto/signing.js';
import type { DriverName } from '../drivers/index.js';
import type { Deadline } from '../system/time.js';
import { Document } from './document.js';
import { readRecord } from './record.js';

/** A plan that is not yet the good one. It is written down before the kernel is touched. */
export interface Pending {
  readonly plan: string;
  /** When to go back, unless it has been confirmed. Without one, it is good as soon as it is installed. */
  readonly deadline?: Deadline;
}

export interface Refusal {
  readonly reason: RefusalReason;
  readonly detail: string;
  readonly serial: string;
  readonly plan: string;
  readonly atMs: number;
}

/** What we last put in the kernel. */
export interface Installed {
  readonly plan: string;
  readonly driver: DriverName;
  readonly fingerprint: string;
  readonly boot: string;
}

export interface State {
  /** The plan to fall back on. */
  readonly good?: string;
  readonly pending?: Pending;
  /** The newest bundle that ever ran here, even if it was rolled back. Absent if that is not known. */
  readonly newest?: { readonly serial: string; readonly plan?: string; readonly rolledBack?: boolean };
  readonly refusal?: Refusal;
  readonly installed?: Installed;
  /** No plan is left, and our rules have yet to go. Without this, rules that we cannot account for are left alone. */
  readonly removing?: boolean;
  /** The packet filters that may hold rules of ours. */
  readonly drivers: readonly DriverName[];
  readonly drift: { readonly repairs: number; readonly lastAtMs: number; readonly lastDetail: string };
  /** The controller's addresses, and ours towards it, as last seen. */
  readonly management: readonly string[];
  /** For each plan and table that lets packets through, the management addresses that it held when it was applied. */
  readonly admitted: Readonly<Record<string, readonly string[]>>;
  /** Why the state had to be rebuilt. It is reported until a new plan is good. */
  readonly damage?: string;
}

export function openState(stateDir: string): Promise<Document<State>> {
  const drift = { repairs: 0, lastAtMs: 0, lastDetail: '' };
  return Document.open<State>(stateDir, 'state', { drivers: [], drift, management: [], admitted: {} });
}

/** Reads the state without the lock, so it repairs nothing. */
export async function peekState(stateDir: string): Promise<State | undefined> {
  const path = join(stateDir, 'state.json');
  return (await readRecord<State>(path)).data ?? (await readRecord<State>(`${path}.copy`)).data;
}
