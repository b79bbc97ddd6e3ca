import type { Path, State } from '../conditions/fields.js';
import type { Diagnostic, SourcePosition } from '../diagnostic.js';
import type { PlatformOptions } from './firewall.js';
import type { Family } from './ip.js';
import type { Named, Reference } from './objects.js';
import type { PlatformCode, PortRange } from './services.js';

/** Any of its objects or, negated, none of them. A rule that leaves a field out matches anything there. */
export interface Field {
  readonly negated: boolean;
  readonly objects: readonly Reference[];
}

export interface RuleBase {
  /** Stays the same through edits and reordering; counters are kept under it. */
  readonly id: string;
  readonly position: number;
  readonly name?: string;
  /** Kinds of finding that are not to be reported for it. */
  readonly waive?: readonly string[];
  readonly comment: string;
  readonly disabled: boolean;
  readonly platform?: PlatformOptions;
  readonly at: SourcePosition;
}

/** What a rule can ask of a packet under the semantics `glacis`. Every part that is present must hold. */
export interface Match {
  readonly source?: Field;
  readonly destination?: Field;
  readonly service?: Field;
  readonly time?: Field;
  readonly inInterface?: Field;
  readonly outInterface?: Field;
  readonly paths?: readonly Path[];
  readonly states?: readonly State[];
  readonly family?: Family;
  /** Further service fields, such as a user or a mark. */
  readonly also?: readonly Field[];
}

export type Direction = 'in' | 'out' | 'both';

export const ICMP_REJECTIONS = [
  'net-unreachable',
  'host-unreachable',
  'protocol-unreachable',
  'port-unreachable',
  'net-prohibited',
  'host-prohibited',
  'admin-prohibited',
] as const;
export type IcmpRejection = (typeof ICMP_REJECTIONS)[number];
export type Rejection = IcmpRejection | 'tcp-reset';

export type PolicyAction =
  | { readonly kind: 'accept' | 'deny' | 'continue' | 'return' | 'pipe' }
  | { readonly kind: 'reject'; readonly with?: Rejection }
  | { readonly kind: 'accounting'; readonly name: string; readonly countReplies: boolean }
  /** After a `goto`, the walk does not come back to the next rule. */
  | { readonly kind: 'branch'; readonly ruleSet: Reference; readonly alsoForMarking: boolean; readonly goto?: boolean }
  | { readonly kind: 'custom'; readonly code: PlatformCode };

export interface Rate {
  readonly count: number;
  readonly per: 'second' | 'minute' | 'hour' | 'day';
  readonly burst: number;
}

export type FlowKey = 'source' | 'destination' | 'sourcePort' | 'destinationPort';

/** A rule with limits matches only while each holds. `over` turns one round: the rule matches what exceeds it. */
export type Limit =
  | { readonly kind: 'rate'; readonly over: boolean; readonly rate: Rate; readonly by: readonly FlowKey[] }
  | { readonly kind: 'connections'; readonly over: boolean; readonly count: number; readonly sourcePrefix?: number };

export const LOG_LEVELS = ['emerg', 'alert', 'crit', 'error', 'warning', 'notice', 'info', 'debug'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];
export type LogDetail = 'tcp-sequence' | 'tcp-options' | 'ip-options' | 'uid';

export interface LogSettings {
  /** `%N` is the rule's position, `%A` its action, `%I` its interface, `%R` and `%C` its rule set. */
  readonly prefix?: string;
  readonly level?: LogLevel;
  /** Send to this NFLOG group, not to the kernel log. */
  readonly group?: number;
  readonly details?: readonly LogDetail[];
  readonly rate?: Rate;
}

export interface RouteOption {
  readonly gateway: string;
  readonly device: string;
  /** `through` sends the packet there, `copy` a copy of it, and `reply` its answers. */
  readonly mode: 'through' | 'copy' | 'reply';
}

export interface PolicyRule extends RuleBase, Match {
  readonly interface?: Field;
  readonly direction: Direction;
  readonly action: PolicyAction;
  /** Match every packet, not only those that open a connection. */
  readonly stateless: boolean;
  /** It also matches the packets that look like answers, for a platform that keeps no state. */
  readonly mirror?: boolean;
  /** Overrides the firewall's own setting. */
  readonly firewallIsPartOfAny?: boolean;
  /** Present if the rule logs; it overrides the firewall's settings one by one. */
  readonly log?: LogSettings;
  readonly limits: readonly Limit[];
  readonly tag?: { readonly value: Reference | string; readonly wholeConnection: boolean };
  /** A traffic class, such as `1:10`. */
  readonly classify?: string;
  readonly route?: RouteOption;
}

export const NAT_STAGES = ['dnat', 'snat', 'snat-input'] as const;

export interface NatRule extends RuleBase, Match {
  /** With none of these three and no branch, the rule exempts its packets from NAT. */
  readonly translatedSource?: Field;
  readonly translatedDestination?: Field;
  readonly translatedService?: Field;
  readonly branch?: Reference;
  readonly masquerade: boolean;
  readonly random: boolean;
  readonly persistent: boolean;
  /** This and the rest belong to the semantics `glacis`. By default a rule runs in each stage that suits it. */
  readonly stage?: (typeof NAT_STAGES)[number];
  readonly sourcePorts?: PortRange;
  readonly destinationPorts?: PortRange;
  /** What it does in place of translating or exempting. */
  readonly instead?: { readonly kind: 'continue' | 'return' | 'goto' } | Extract<PolicyAction, { kind: 'custom' }>;
  readonly log?: LogSettings;
  readonly limits?: readonly Limit[];
}

export interface RoutingRule extends RuleBase {
  readonly destination?: Field;
  readonly gateway?: Field;
  readonly interface?: Field;
  readonly metric: number;
  readonly mayFail: boolean;
}

interface RuleSetOf<Kind, Rule> extends Named {
  readonly kind: Kind;
  /** Packets start at the top rule sets, and reach the others only by a branch. */
  readonly top: boolean;
  readonly families: readonly Family[];
  /** Ordered by position. */
  readonly rules: readonly Rule[];
  /** What the reader found; it is reported for each firewall that uses the rule set. */
  readonly diagnostics: readonly Diagnostic[];
}

export type MarkingStage = 'raw' | 'mark-in' | 'mark-through' | 'mark-out';

export interface PolicyRuleSet extends RuleSetOf<'policy', PolicyRule> {
  /** It runs among the marking rules, around routing and NAT, and is no part of the policy proper. */
  readonly markingOnly: boolean;
  /** Under the semantics `glacis`, where a top rule set runs if not in the policy proper. */
  readonly stage?: MarkingStage;
}
export type NatRuleSet = RuleSetOf<'nat', NatRule>;
export type RoutingRuleSet = RuleSetOf<'routing', RoutingRule>;
export type RuleSet = PolicyRuleSet | NatRuleSet | RoutingRuleSet;
