import type { Family } from '../../model/ip.js';
import type { Traffic } from '../describe/traffic.js';
import type { Example } from '../example.js';
import type { RuleReference } from '../subject.js';

/**
 * `refused`: it is stopped in another way. `handled`: it gets another mark, class, route or custom action. `recorded`: it is
 * logged or accounted for differently, which is no change of its fate.
 */
export const CHANGE_KINDS = ['allowed', 'blocked', 'translated', 'refused', 'handled', 'recorded'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Treatment {
  /** Such as `accept`, `source to 192.0.2.1` or `not logged`. */
  readonly does: string;
  readonly rule: RuleReference | null;
}

/** The packets that one rule used to treat, and another now treats differently. */
export interface Change {
  readonly kind: ChangeKind;
  readonly family: Family;
  readonly before: Treatment;
  readonly after: Treatment;
  readonly traffic: readonly Traffic[];
  /** If the traffic is not exact: the first of the rules that decide the rest of it, before and after. */
  readonly except: readonly RuleReference[];
  readonly example: Example;
}

export interface FirewallDiff {
  /** Proved: on a host with the addresses that the policy lists, no packet's fate changes, and nor do the settings. */
  readonly equal: boolean;
  /** Proved besides: that holds on a host with any addresses, and the same packets are logged and accounted for. */
  readonly identical: boolean;
  readonly changes: readonly Change[];
  /** Changes that need an address which the policy does not list. They are looked for only if no other fate changes. */
  readonly unlisted: readonly Change[];
  /** The kinds of which there are more changes than the limit let through. */
  readonly truncated: readonly ChangeKind[];
  /** Interfaces, routes, kernel settings and scripts that only one side has. */
  readonly settings: { readonly removed: readonly string[]; readonly added: readonly string[] };
}
