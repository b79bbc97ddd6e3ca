import type { Job } from '../../targets/target.js';
import { bitsAre } from '../../conditions/build.js';
import type { Condition } from '../../conditions/condition.js';
import { WHOLE_MARK } from '../../resolve/marks.js';
import type { Effect, Rule } from '../../resolve/resolved.js';

/**
 * The lists of a platform that filters at each interface. A packet that arrives meets `dnat` and `in`, and one that
 * leaves meets `snat` and `out`, so a forwarded one meets all four. In each, the first match decides.
 */
export const POINTS = ['dnat', 'in', 'snat', 'out'] as const;
export type Point = (typeof POINTS)[number];

/** How one such platform differs from the others. */
export interface Platform {
  /** For messages. */
  readonly name: string;
  /** The name of the loopback interface where the policy lists none. Absent if loopback traffic is not filtered. */
  readonly loopback?: string;
  /** Packets of known connections pass without meeting any rule. */
  readonly keepsState: boolean;
  /** The destination that `in` sees. */
  readonly destination: 'original' | 'translated';
  /** The source that `out` sees. A translated one needs `outbound: 'noted'`. */
  readonly source: 'original' | 'translated';
  /**
   * How a forwarded packet is decided by a rule that names its outbound interface.
   * - `noted`: a rule can leave a note on a packet, for a later list to read.
   * - `late`: `out` can ask for the inbound interface.
   * - `routed`: each list decides alone. A policy that cannot be taken apart so has its outbound interfaces inferred from
   *   its routes, with a warning.
   * - `inferred`: always from the routes, because `out` cannot judge a forwarded packet.
   */
  readonly outbound: 'noted' | 'late' | 'routed' | 'inferred';
}

/** One family of one firewall, on its way to one platform. */
export interface Setting extends Job {
  readonly platform: Platform;
}

/** Notes are numbers from 1. They take the place of the connection's mark, which these platforms do not have. */
export function leaveNote(note: number): Effect {
  return { kind: 'mark', of: 'connection', mask: WHOLE_MARK, value: note };
}

export function hasNote(note: number): Condition {
  return bitsAre('connectionMark', { mask: WHOLE_MARK, value: note });
}

export function noteLeftBy({ effects }: Pick<Rule, 'effects'>): number | undefined {
  return effects.flatMap((effect) => (effect.kind === 'mark' && effect.of === 'connection' ? effect.value : [])).at(-1);
}

/** The note that a condition asks for, if that is all it does. */
export function noteAskedBy(condition: Condition): number | undefined {
  return condition.kind === 'bits' && condition.field === 'connectionMark' ? condition.value : undefined;
}
