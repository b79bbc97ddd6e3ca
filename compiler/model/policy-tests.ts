import type { SourcePosition } from '../diagnostic.js';
import type { Match } from './rules.js';

/** A claim about every packet that opens a connection and fits the match. */
export interface PolicyTest extends Match {
  readonly name: string;
  readonly at: SourcePosition;
  readonly expect: 'accept' | 'deny';
  /** Whether a source may arrive on an interface that it is not behind. By default, only for `deny`. */
  readonly spoofed?: boolean;
  /** The ids of the firewalls for which it is made. Absent if that is all of them. */
  readonly firewalls?: ReadonlySet<string>;
  /** Why the test could not be read. It then counts as failed. */
  readonly fault?: string;
}
