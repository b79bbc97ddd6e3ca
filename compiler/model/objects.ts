import type { SourcePosition } from '../diagnostic.js';
import type { Cluster, ClusterGroup, Firewall } from './firewall.js';
import type { Cidr, Family } from './ip.js';
import type { RuleSet } from './rules.js';
import type { PolicyTest } from './policy-tests.js';
import type { Service } from './services.js';

export interface Named {
  readonly id: string;
  readonly name: string;
  readonly comment: string;
  readonly at: SourcePosition;
  /** Nobody defined it: it is a value written in place, a built-in name, or a side of an interface. */
  readonly implicit?: boolean;
  /** Kinds of finding that are not to be reported for it. */
  readonly waive?: readonly string[];
}

/** One use of an object. It may dangle: that is a fault of whatever needs it, not of the whole policy. */
export interface Reference {
  readonly id: string;
  readonly at: SourcePosition;
}

/** One address. Its prefix says which network it is on, and is never matched. */
export interface Address extends Named, Cidr {
  readonly kind: 'address';
  /** The interface that has it, if any. */
  readonly owner?: Reference;
}

export interface Network extends Named, Cidr {
  readonly kind: 'network';
}

export interface AddressRange extends Named {
  readonly kind: 'range';
  readonly family: Family;
  readonly first: bigint;
  readonly last: bigint;
}

export interface MacAddress extends Named {
  readonly kind: 'mac';
  readonly address: bigint;
}

export interface DnsName extends Named {
  readonly kind: 'dns';
  readonly hostName: string;
  readonly runTime: boolean;
}

export interface AddressTable extends Named {
  readonly kind: 'table';
  /** A path or, for a run-time table, a URL. */
  readonly location: string;
  readonly runTime: boolean;
  readonly refreshSeconds: number;
  readonly select: string;
  readonly filter: string;
  readonly dropConnections: boolean;
}

export interface AttachedNetworks extends Named {
  readonly kind: 'attached';
  readonly owner: Reference;
}

export interface Interface extends Named {
  readonly kind: 'interface';
  /** The host, firewall or cluster that has it. */
  readonly host?: Reference;
  readonly addressing: 'static' | 'dynamic' | 'unnumbered';
  readonly bridgePort: boolean;
  readonly unprotected: boolean;
  /** 0 is the least trusted side. */
  readonly securityLevel: number;
  readonly label: string;
  /** The networks that are reached through it. */
  readonly zone?: readonly Reference[];
  readonly addresses: readonly Reference[];
  readonly mac?: Reference;
  readonly subInterfaces: readonly Reference[];
  /** On a cluster: the members' interfaces that stand behind this one. */
  readonly failover?: ClusterGroup;
}

export interface Machine extends Named {
  readonly interfaces: readonly Reference[];
  /** As a source, an address of this machine must come with its interface's MAC address. */
  readonly matchMac: boolean;
}

export interface Host extends Machine {
  readonly kind: 'host';
}

/** Local time in the firewall's zone. Every part that is present must hold, and both ends are included. */
export interface Interval extends Named {
  readonly kind: 'interval';
  /** Seconds since 1970 on the local clock. */
  readonly from?: number;
  readonly until?: number;
  /** Seconds since midnight. A window that starts after it ends wraps over midnight. */
  readonly daily?: readonly [first: number, last: number];
  /** Sunday is 0. It is the packet's own day that counts, also after midnight. */
  readonly weekdays?: readonly number[];
}

export type Category = 'address' | 'service' | 'time';

export interface Group extends Named {
  readonly kind: 'group';
  readonly of: Category;
  readonly members: readonly Reference[];
}

export interface AnyObject extends Named {
  readonly kind: 'any';
}

/** Stands in for an object that could not be read, so that only those who use it fail. */
export interface BrokenObject extends Named {
  readonly kind: 'broken';
  readonly fault: string;
  /** It is meant to be unusable, so it is no fault until it is used. */
  readonly placeholder?: boolean;
}

export type AddressObject =
  | Address
  | Network
  | AddressRange
  | MacAddress
  | DnsName
  | AddressTable
  | AttachedNetworks
  | Interface
  | Host
  | Firewall
  | Cluster;

export type PolicyObject = AddressObject | Service | Interval | Group | AnyObject | RuleSet | BrokenObject;

/** Everything in a policy file, whatever its format. */
export interface Policy {
  readonly file: string;
  readonly objects: ReadonlyMap<string, PolicyObject>;
  readonly firewalls: readonly Firewall[];
  readonly clusters: readonly Cluster[];
  /** The ids of what an editor puts into every file: its standard objects, templates and folders. */
  readonly stock?: ReadonlySet<string>;
  readonly tests?: readonly PolicyTest[];
  /** Those of the firewall from which the policy is being seen. */
  readonly bindings?: Firewall['bindings'];
}
