// What an agent says about itself, as plain JSON. `glacis-agent status --json` prints it.
import type { Alert } from './problems.js';
import type { Refusal, State } from './state/state.js';

export interface SlotReport {
  readonly name: string;
  readonly label: string;
  readonly kind: string;
  readonly source: string;
  /** How many CIDRs it comes to. */
  readonly entries: number;
  readonly sample: string[];
  readonly refreshedAtMs: number;
  readonly badLines: number;
}

export interface PolicyReport {
  readonly firewall: string;
  readonly target: string;
  /** Both are 0 for a policy from `glacis apply`. */
  readonly serial: string;
  readonly revision: string;
  readonly confirmed: boolean;
  readonly rollbackInMs?: number;
}

export interface Report {
  /** The policy that we have installed. */
  readonly policy?: PolicyReport;
  readonly refusal?: Refusal;
  readonly slots: readonly SlotReport[];
  readonly alerts: readonly Alert[];
  readonly drift: State['drift'];
  /** Of the controller's list of blocks that is in the kernel; 0 for none. */
  readonly blocksSerial: string;
}

export interface CounterLine {
  readonly ruleId: string;
  readonly ruleSet: string;
  readonly position: number;
  readonly action: string;
  readonly label: string;
  readonly accountingName: string;
  readonly packets: string;
  readonly bytes: string;
}

export interface LinkReport {
  readonly firewall: string;
  readonly addresses: readonly string[];
  readonly connected: boolean;
  readonly lastError?: string;
}

export interface LocalStatus extends Report {
  readonly running: boolean;
  readonly controller?: LinkReport;
  /** How the kernel differs from the policy, when no agent is running to mend it. */
  readonly differences: readonly string[];
  readonly counters: readonly CounterLine[];
}
