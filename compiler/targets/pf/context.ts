import type { Job } from '../target.js';
import type { Dialect } from './dialect.js';

/** What the processors and the printer share about one firewall. */
export interface Context extends Job {
  readonly dialect: Dialect;
  readonly loopbacks: readonly string[];
  /** The ids of the rules that this pf cannot count. */
  readonly uncounted: Set<string>;
}
