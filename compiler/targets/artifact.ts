/**
 * What the compiler hands to an agent. It is plain data with the shape of `Artifact` in `proto/bundle.proto`.
 *
 * nftables: one file, `glacis.nft`, that declares `table inet glacis` and everything in it. A base chain's name always
 * stands for the same hook, priority and policy. Times in it are UTC, so `nft` must run with `TZ=UTC`.
 *
 * iptables: `sets.ipset` for `ipset restore`, then `rules.v4` and `rules.v6` for `iptables-restore` and
 * `ip6tables-restore`; a family that is left unmanaged has no file. Every chain of ours starts with
 * {@link IPTABLES_CHAIN_PREFIX}, which users' text never contains, so an agent can rename a whole generation by
 * replacing it. Built-in chains get one rule each, a plain jump to ours, and their policies are never set.
 * `sets.ipset` creates the slots' sets, empty, and creates and fills constant sets, whose names
 * (`glacis_k<hash>`) follow from their content.
 */
export interface Artifact {
  readonly target: string;
  readonly files: ArtifactFile[];
  readonly slots: Slot[];
  readonly counters: Counter[];
  readonly host: HostSettings;
}

export const IPTABLES_CHAIN_PREFIX = 'GLACIS-0-';

export interface ArtifactFile {
  readonly name: string;
  /** Goes before `content` when a person loads the file by hand. An agent ignores it. */
  readonly preamble: string;
  readonly content: string;
}

/** `interface`: its addresses. `networks`: the networks attached to it. `table`: an address list. `dns`: a name. */
export type SlotKind = 'interface' | 'networks' | 'table' | 'dns';

/**
 * A set of addresses that is known only on the host. The files leave it empty.
 *
 * On iptables it is the `hash:net` ipset `glacis_<name>_<family>`. On nftables it is the interval set
 * `<name>_<family>`, except for a table: those can be huge, so the agent chooses their sets and writes `lookups`.
 */
export interface Slot {
  /** Up to 16 of `a-z0-9_`. It follows from the kind, source and options, so it lasts through policy changes. */
  readonly name: string;
  /** The object's name in the policy. */
  readonly label: string;
  readonly kind: SlotKind;
  /** An interface name (a last `*` is a wildcard), a table's path or URL, or a DNS name. */
  readonly source: string;
  /** The families that rules ask about: 4, 6 or both. Only these have sets. */
  readonly families: number[];
  /** Somewhere, being in the set can stop a packet. */
  readonly blocks: boolean;
  /** Somewhere, being in the set can let a packet through or change its translation. */
  readonly permits: boolean;
  readonly table?: TableOptions;
  readonly lookups: Lookup[];
}

export interface TableOptions {
  /** How often to fetch a URL; 0 leaves it to the agent. */
  readonly refreshSeconds: number;
  /** The column or JSON path that holds the addresses; empty to detect it. */
  readonly select: string;
  /** Which rows or objects count; empty for all. */
  readonly filter: string;
  /** A newly listed address loses its open connections too. */
  readonly dropConnections: boolean;
}

/**
 * An nftables chain that asks whether a packet's address is in a table. The agent owns its body: rules that end in
 * `onHit` for the addresses of the table, then `onMiss`. The file declares it with `onMiss` alone.
 */
export interface Lookup {
  readonly chain: string;
  readonly family: number;
  /** The nftables expression for the address, such as `ip saddr`. */
  readonly field: string;
  /** A verdict: `return` or `goto CHAIN`. */
  readonly onHit: string;
  /** A verdict, as `onHit`. */
  readonly onMiss: string;
}

/**
 * One policy rule's packets and bytes. On nftables it is the named counter `name`. On iptables it is the sum of the
 * rules, in every table and family, that have `-m comment --comment name`.
 */
export interface Counter {
  /** `c_` and 16 hex digits, from the rule's id. */
  readonly name: string;
  /** Lasts through edits and reordering. Rules that the compiler adds have ids that start with `glacis:`. */
  readonly ruleId: string;
  readonly ruleSet: string;
  /** -1 for a rule that the compiler adds. */
  readonly position: number;
  readonly action: string;
  /** The first line of the rule's comment. */
  readonly label: string;
  /** The name of an Accounting rule, or empty. */
  readonly accountingName: string;
}

export interface HostSettings {
  readonly kernel: KernelSetting[];
  readonly addresses: ExtraAddress[];
  readonly routes: Route[];
  readonly markRoutes: MarkRoute[];
  readonly scripts: Script[];
}

export interface KernelSetting {
  /** A path under `/proc/sys/net`, such as `ipv4/ip_forward`. */
  readonly key: string;
  readonly value: string;
}

/** An address that NAT needs the host to answer for. */
export interface ExtraAddress {
  /** In CIDR form. */
  readonly address: string;
  readonly device: string;
}

/** Either field may be empty, but not both. */
export interface NextHop {
  readonly gateway: string;
  readonly device: string;
}

export interface Route {
  /** In CIDR form. */
  readonly destination: string;
  readonly hops: NextHop[];
  readonly metric: number;
  /** Failing to add it raises an alert, and does not fail the apply. */
  readonly mayFail: boolean;
  readonly ruleId: string;
}

/** Packets whose mark has these bits go to `hop`, whatever the main routing table says. */
export interface MarkRoute {
  readonly family: number;
  readonly mark: number;
  readonly mask: number;
  readonly hop: NextHop;
}

/** Commands from the policy. They run only on a host whose own configuration allows that. */
export interface Script {
  /** `within` is for no shell: the commands are already among those of a device's configuration. */
  readonly when: 'before' | 'after' | 'within';
  readonly text: string;
}
