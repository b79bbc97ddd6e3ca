import type { Processor } from '../processors/processor.js';
import type { FamilyRules, ResolvedFirewall } from '../resolve/resolved.js';
import type { ArtifactFile, Lookup } from './artifact.js';

export interface Printed {
  readonly files: ArtifactFile[];
  /** By the name of their run-time set. */
  readonly lookups: ReadonlyMap<string, Lookup[]>;
}

/** A platform: the processors that bring rules into its shape, and a printer for that shape. */
export interface Target {
  readonly name: string;
  readonly processors: readonly Processor[];
  /** `families` has been through the processors. What the platform cannot express raises a `PolicyError`. */
  print(firewall: ResolvedFirewall, families: readonly FamilyRules[]): Printed;
}
