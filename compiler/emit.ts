import { TooDeepError } from './processors/processor.js';
import type { FamilyRules, ResolvedFirewall } from './resolve/resolved.js';
import type { Artifact } from './targets/artifact.js';
import { listCounters, listSlots } from './targets/inventory.js';
import type { Job, Target } from './targets/target.js';

/** One processor's work on one address family. */
export interface Pass {
  readonly processor: string;
  readonly before: FamilyRules;
  readonly after: FamilyRules;
}

export interface Emitted {
  readonly artifact: Artifact;
  /** For each address family, in order. Unless they are asked for there are none, so that their rules can be freed. */
  readonly passes: readonly (readonly Pass[])[];
}

/** Runs a target's processors and its printer. */
export function emit(
  firewall: ResolvedFirewall,
  target: Target,
  optimize: boolean,
  keepPasses = true,
  warn: Job['warn'] = () => {},
): Emitted {
  const job = { firewall, warn };
  const listed = typeof target.processors === 'function' ? target.processors(job) : target.processors;
  const processors = listed.filter(({ optimizes }) => optimize || !optimizes);
  try {
    const passes: Pass[][] = [];
    const families = Object.values(firewall.families).map((resolved) => {
      const own: Pass[] = [];
      if (keepPasses) passes.push(own);
      return processors.reduce((before, processor) => {
        const after = processor.run(before);
        if (keepPasses) own.push({ processor: processor.name, before, after });
        return after;
      }, resolved);
    });
    const { files, lookups, finish } = target.print(firewall, families, job);
    const [slots, counters] = [listSlots(firewall, lookups), listCounters(firewall)];
    const artifact = { target: target.name, files, slots, counters, host: firewall.host };
    return { artifact: finish?.(artifact) ?? artifact, passes };
  } catch (error) {
    // Lookups add levels of chains, of which a platform has only so many.
    if (optimize && error instanceof TooDeepError) return emit(firewall, target, false, keepPasses, warn);
    throw error;
  }
}
