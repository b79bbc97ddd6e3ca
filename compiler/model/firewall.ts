import type { Diagnostic } from '../diagnostic.js';
import type { Cidr, Family, Ip } from './ip.js';
import type { Machine, Reference } from './objects.js';
import type { LogSettings, Rejection, RuleSet } from './rules.js';

/**
 * `split`: the policy sees the translated destination and the original source, and a packet may meet one translation of
 * each. `before-policy`: the first matching NAT rule alone applies, and the policy sees all of its translation.
 */
export type NatOrder = 'split' | 'before-policy';

/**
 * `glacis`: a rule matches the packets that its fields describe, and no others. `fwbuilder`: it means what Firewall
 * Builder makes of it.
 */
export type Semantics = 'glacis' | 'fwbuilder';

/** Settings that only one platform has, by their names in Firewall Builder. Its target honours or reports each. */
export type PlatformOptions = Readonly<Record<string, string>>;

export interface FirewallOptions {
  readonly natOrder: NatOrder;
  /** An IANA zone name, in which time intervals are meant. */
  readonly timeZone: string;
  /** With no IPv6 rule set, leave IPv6 alone instead of dropping it. */
  readonly ipv6Unmanaged: boolean;
  readonly ipv4Unmanaged?: boolean;
  readonly acceptLoopback?: boolean;
  readonly firewallIsPartOfAny: boolean;
  readonly acceptEstablished: boolean;
  readonly dropNewWithoutSyn: boolean;
  readonly dropInvalid: boolean;
  readonly logInvalid: boolean;
  readonly acceptNeighbourDiscovery: boolean;
  /** SSH from here is accepted before any rule. */
  readonly sshFrom?: Cidr;
  readonly rejectWith?: Rejection;
  /** Destination NAT applies to the firewall's own packets too. */
  readonly localNat: boolean;
  readonly bridging: boolean;
  readonly clampMss: boolean;
  readonly logAll: boolean;
  readonly log: LogSettings;
  /** A family that is absent keeps the host's own setting. */
  readonly forwarding: Readonly<Partial<Record<Family, boolean>>>;
  /** Values by their path under `/proc/sys/net`. */
  readonly kernel: Readonly<Record<string, string>>;
  /** Give the host the addresses that NAT answers for. */
  readonly addNatAddresses: boolean;
  /** Stands for `%DATADIR%` in a table's path. */
  readonly dataDirectory: string;
  readonly scriptBefore: string;
  readonly scriptAfter: string;
  readonly platform?: PlatformOptions;
}

export interface Firewall extends Machine {
  readonly kind: 'firewall';
  readonly semantics: Semantics;
  readonly labels: Readonly<Record<string, string>>;
  /** The ids that mean something of its own on this firewall, and the objects that they stand for there. */
  readonly bindings?: ReadonlyMap<string, string>;
  readonly platform: string;
  readonly version: string;
  readonly hostOs: string;
  readonly inactive: boolean;
  readonly ruleSets: readonly RuleSet[];
  readonly options: FirewallOptions;
  /** What the reader found in its options. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Members' interfaces that talk to each other, to share an address or their connection state. */
export interface ClusterGroup {
  /** `vrrp`, `heartbeat`, `openais`, `conntrack`, `carp`, `pfsync` or `none`. */
  readonly protocol: string;
  readonly members: readonly Reference[];
  readonly unicast: boolean;
  readonly authenticated: boolean;
  readonly address?: Ip;
  readonly port?: number;
}

/** Rules and shared addresses for several firewalls. Each member is compiled with its own options. */
export interface Cluster extends Machine {
  readonly kind: 'cluster';
  readonly inactive: boolean;
  readonly ruleSets: readonly RuleSet[];
  /** Its members have them too, unless they have their own of the same key. */
  readonly labels: Firewall['labels'];
  readonly stateSync: readonly ClusterGroup[];
  readonly bindings?: Firewall['bindings'];
  readonly diagnostics?: readonly Diagnostic[];
}
