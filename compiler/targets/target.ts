import type { SourcePosition } from '../diagnostic.js';
import type { Processor } from '../processors/processor.js';
import type { FamilyRules, ResolvedFirewall } from '../resolve/resolved.js';
import type { Artifact, ArtifactFile, Lookup } from './artifact.js';

export interface Printed {
  readonly files: ArtifactFile[];
  /** By the name of their run-time set. */
  readonly lookups: ReadonlyMap<string, Lookup[]>;
  /** Takes out of the artifact what the platform has no use for. */
  readonly finish?: (artifact: Artifact) => Artifact;
}

/** One firewall being compiled. */
export interface Job {
  readonly firewall: ResolvedFirewall;
  readonly warn: (at: SourcePosition, message: string, severity?: 'warning' | 'note') => void;
}

/** How Firewall Builder's rules for a platform ask the policy once at each of a packet's interfaces. */
export interface EachSide {
  /** One side of an interface that no rule is about gets no list, and so passes everything. */
  readonly passesWithoutRules: boolean;
}

/** A platform: the processors that bring rules into its shape, and a printer for that shape. */
export interface Target {
  readonly name: string;
  readonly processors: readonly Processor[] | ((job: Job) => readonly Processor[]);
  /** `families` has been through the processors. What the platform cannot express raises a `PolicyError`. */
  print(firewall: ResolvedFirewall, families: readonly FamilyRules[], job: Job): Printed;
  /** Printing only spells each rule. Otherwise it also lays rules out, which a proof of the processors does not follow. */
  readonly printsAsProcessed?: boolean;
  /** Absent if Firewall Builder's rules for this platform ask once, as ours do. */
  readonly fwbuilderAsksEachSide?: EachSide;
  /** Raises a `PolicyError` unless the processors kept the meaning. By default, the stages are compared one by one. */
  verify?(firewall: ResolvedFirewall, processed: FamilyRules): void;
}
