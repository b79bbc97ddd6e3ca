import type { Condition } from '../conditions/condition.js';
import { PATHS, type End, type Path } from '../conditions/fields.js';
import type { SourcePosition } from '../diagnostic.js';
import type { Firewall, PlatformOptions } from '../model/firewall.js';
import type { Cidr, Family } from '../model/ip.js';
import type { Range, Ranges } from '../model/ranges.js';
import type { IcmpRejection, Limit, LogDetail, LogLevel, Rate } from '../model/rules.js';
import type { Masked, PortRange, Transport } from '../model/services.js';
import type { HostSettings } from '../targets/artifact.js';

/**
 * One firewall with nothing left implicit: no names, groups, options or habits of a file format. The interpreter says
 * what it means; targets and analyses start from it.
 */
export interface ResolvedFirewall {
  readonly name: string;
  /** The policy's main file, from whose folder relative paths start. */
  readonly file: string;
  readonly firewall: Firewall;
  /** It is compiled as a member of a cluster. */
  readonly clustered?: boolean;
  readonly devices: readonly Device[];
  /** A family that is absent is left unmanaged. */
  readonly families: Readonly<Partial<Record<Family, FamilyRules>>>;
  readonly host: HostSettings;
  /** The tags that are words, by the mark that stands for each. */
  readonly tagNames?: ReadonlyMap<number, string>;
}

export interface Device {
  readonly name: string;
  readonly addresses: readonly Cidr[];
  readonly dynamic: boolean;
  readonly loopback: boolean;
  readonly securityLevel: number;
  readonly label: string;
  readonly unprotected: boolean;
  /** It has no address, and only carries its sub-interfaces. */
  readonly trunk: boolean;
  /** Networks that are reached through it, unless an attached network or a route is as specific. */
  readonly zone: readonly Cidr[];
}

/**
 * A packet meets the stages in this order, and is routed between `dnat` and `mark-through`. Accepting ends only the
 * stage. A firewall has either `nat` (the order `before-policy`) or `dnat` and `snat` (the order `split`). NAT stages see
 * only the first packet of a connection. `raw` comes before connections are tracked.
 */
export const STAGES = [
  'raw',
  'mark-in',
  'nat',
  'dnat',
  'mark-through',
  'policy',
  'mark-out',
  'snat',
  'snat-input',
] as const;
export type Stage = (typeof STAGES)[number];

/** The packets that each stage sees. */
export const STAGE_PATHS: Readonly<Record<Stage, readonly Path[]>> = {
  raw: PATHS,
  'mark-in': PATHS,
  nat: PATHS,
  dnat: PATHS,
  'mark-through': ['input', 'forward'],
  policy: PATHS,
  'mark-out': ['forward', 'output'],
  snat: ['forward', 'output'],
  'snat-input': ['input'],
};

export interface FamilyRules {
  readonly family: Family;
  /** Each stage's first list has the stage's name; the others are reached by branches, which never form a loop. */
  readonly lists: ReadonlyMap<string, readonly Rule[]>;
}

export interface Rule {
  readonly origin: Origin;
  readonly match: Condition;
  /** Asked only of packets that `match`; the rule applies if all of them hold. */
  readonly limits: readonly Limit[];
  readonly effects: readonly Effect[];
  readonly action: Action;
}

/** The rule of the policy that a resolved or generated rule comes from. */
export interface Origin {
  readonly id: string;
  readonly ruleSet: string;
  /** -1 for a rule that an option adds. */
  readonly position: number;
  /** As the policy says it: `accept`, `accounting`, `translate` and so on. */
  readonly action: string;
  readonly comment: string;
  readonly accountingName?: string;
  readonly platform?: PlatformOptions;
  readonly at: SourcePosition;
}

export interface LogEffect {
  readonly kind: 'log';
  readonly prefix: string;
  readonly level?: LogLevel;
  readonly group?: number;
  readonly details: readonly LogDetail[];
  readonly rate?: Rate;
}

export type Effect =
  | { readonly kind: 'count' }
  | LogEffect
  /** Sets the bits of `mask`. The mark of a Route rule that shares its packets among gateways lists them in `pool`. */
  | ({ readonly kind: 'mark'; readonly of: 'packet' | 'connection'; readonly pool?: readonly string[] } & Masked)
  /** Gives the packet these bits of the connection's mark as its whole mark. */
  | { readonly kind: 'restoreMark'; readonly mask: number }
  | { readonly kind: 'classify'; readonly trafficClass: string }
  /** With `replies`, it is the connection's answers that go there, and no copy. Only pf is given that. */
  | {
      readonly kind: 'copy';
      readonly gateway: string;
      readonly device: string;
      readonly replies?: boolean;
      readonly pool?: readonly string[];
    }
  /** Lowers the maximum segment size of an opening TCP segment, by default to suit the route. */
  | { readonly kind: 'clampMss'; readonly size?: number };

export interface Translation {
  /**
   * `pool`: any address of the range. `network`: the address with the same host part. `interface`: the address of the
   * interface that the packet leaves by, for a source, or came in on, for a destination. Only the BSDs are given a pool with
   * gaps, whose `members` are those addresses of the range that are used.
   */
  readonly to:
    | { readonly kind: 'same' | 'interface' }
    | { readonly kind: 'pool' | 'network'; readonly range: Range; readonly members?: Ranges };
  readonly ports?: { readonly transport: Transport; readonly range: PortRange };
  readonly random: boolean;
  readonly persistent: boolean;
}

export interface TranslateAction {
  readonly kind: 'translate';
  readonly destination?: Translation;
  /** The first whose condition holds once the packet is routed. */
  readonly sources: readonly { readonly when: Condition; readonly translation: Translation }[];
}

export type Action =
  | { readonly kind: 'accept' | 'drop' | 'continue' | 'return' | 'queue' }
  | { readonly kind: 'reject'; readonly icmp: IcmpRejection; readonly resetTcp: boolean }
  /** Walks another list. After `branch` the walk comes back to the next rule; after `goto` it returns from this list. */
  | { readonly kind: 'branch' | 'goto'; readonly list: string }
  | { readonly kind: 'custom'; readonly platform: string; readonly code: string }
  | TranslateAction;

export const COUNT: Effect = { kind: 'count' };

/** True if no later rule of the stage sees a packet after this action. */
export function endsStage({ kind }: Action): boolean {
  return kind === 'accept' || kind === 'drop' || kind === 'reject' || kind === 'queue' || kind === 'translate';
}

/** True if the packet goes back to the list that led to this one, at once or after another list. */
export function leavesList({ kind }: Action): boolean {
  return kind === 'return' || kind === 'goto';
}

/** How messages name a rule. */
export function describeOrigin({
  ruleSet,
  position,
  comment,
}: Pick<Origin, 'ruleSet' | 'position' | 'comment'>): string {
  return position < 0 ? `the automatic rule "${comment}"` : `${ruleSet} rule ${position}`;
}

/** The one end that a rule translates, once the processors have given each end a rule of its own. */
export function soleTranslation({ sources, destination }: TranslateAction): [Translation, End] | undefined {
  const source = sources[0]?.translation;
  return source ? [source, 'source'] : destination && [destination, 'destination'];
}
