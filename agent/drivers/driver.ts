import type { AddressList } from '../../compiler/address-list/index.js';
import type { Artifact } from '../plan.js';
import type { Problem } from '../problems.js';

/** Each slot's addresses, by the slot's name. */
export type Contents = ReadonlyMap<string, AddressList>;

export interface Ruleset {
  readonly artifact: Artifact;
  /** Kept in the kernel too, as a floor for serials if the state directory is lost. */
  readonly serial: bigint;
}

/** One counter in the kernel. */
export interface Reading {
  /** The same for as long as the kernel keeps counting in it, and never used again for another. */
  readonly key: string;
  /** The artifact's counter that it adds to. */
  readonly name: string;
  readonly packets: bigint;
  readonly bytes: bigint;
  /** No rule counts in it any more, and `sweep` will delete it. */
  readonly retired: boolean;
}

export interface Observed {
  /** The text of each piece of our rules, by a name fit for a message. Counts and slots' contents are left out. */
  readonly parts: ReadonlyMap<string, string>;
  /** What is wrong whatever the parts used to be. */
  readonly faults: readonly string[];
  /** What is wrong, but not ours to put right. */
  readonly problems: readonly Problem[];
  readonly serial: bigint;
  readonly readings: readonly Reading[];
  /** Deletes what earlier rulesets left behind. Call it only once the retired readings are safe on disk. */
  sweep(): Promise<void>;
}

/** One packet filter. It touches only what is ours, and its methods are called one at a time. */
export interface Driver {
  /**
   * Replaces our rules in one step, with their slots full, or throws and leaves them as they were. If the process is
   * killed, the old rules or the new stay in force, whole. No counter is lost: see {@link Observed.sweep}.
   */
  install(ruleset: Ruleset, contents: Contents): Promise<void>;
  /** Brings the installed ruleset's slots to these contents. It costs nothing if they have not changed. */
  fill(ruleset: Ruleset, contents: Contents): Promise<void>;
  /** Finds the sets that an earlier process filled with exactly these contents, so that they need no reloading. */
  recognize(artifact: Artifact, contents: Contents): Promise<void>;
  /** Reads our rules and counters, at a cost that does not depend on the tables' size. */
  inspect(artifact: Artifact | undefined): Promise<Observed>;
  /** Whether our rules have escaped a flush. Unlike `inspect`, it is quick however many they are. */
  glance(): Promise<boolean>;
  /** Checks the slots' contents, or a share of them if they are large. The next `fill` mends what it reports. */
  audit(): Promise<string[]>;
  /** Deletes all that is ours, except what it shares with the drivers that remain. */
  remove(remaining: readonly Driver[]): Promise<void>;
}
