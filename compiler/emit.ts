import { PolicyError } from './diagnostic.js';
import type { FamilyRules, ResolvedFirewall } from './resolve/resolved.js';
import type { Artifact } from './targets/artifact.js';
import { listCounters, listSlots } from './targets/inventory.js';
import type { Target } from './targets/target.js';

/** One processor's work on one address family. */
export interface Pass {
  readonly processor: string;
  readonly before: FamilyRules;
  readonly after: FamilyRules;
}

export interface Emitted {
  readonly artifact: Artifact;
  /** For each address family, in order. */
  readonly passes: readonly (readonly Pass[])[];
}

/** Runs a target's processors and its printer. */
export function emit(firewall: ResolvedFirewall, target: Target, optimize: boolean): Emitted {
  const processors = target.processors.filter(({ optimizes }) => optimize || !optimizes);
  try {
    const passes = Object.values(firewall.families).map((resolved) => {
      let after = resolved;
      return processors.map((processor): Pass => {
        const before = after;
        after = processor.run(before);
        return { processor: processor.name, before, after };
      });
    });
    const { files, lookups } = target.print(
      firewall,
      passes.flatMap((each) => each.at(-1)?.after ?? []),
    );
    const [slots, counters] = [listSlots(firewall, lookups), listCounters(firewall)];
    return { artifact: { target: target.name, files, slots, counters, host: firewall.host }, passes };
  } catch (error) {
    // Lookups add levels of chains, of which a platform has only so many. Any other refusal just comes again.
    if (optimize && error instanceof PolicyError) return emit(firewall, target, false);
    throw error;
  }
}
