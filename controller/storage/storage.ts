import { EventEmitter } from 'node:events';
import type { Listing } from '../../proto/messages.js';
import type { Database } from './database.js';

/**
 * Tells every replica to look at the database again. `firewalls`: their bundle, agent or stream has changed. `shared`:
 * the signing key, the blocks or the replicas have. `rollout`: its state has. `missed`: signals may have been lost.
 * A `question` is for the agents of those firewalls, and an `answer` is what they all said.
 */
export type Signal =
  | { readonly kind: 'firewalls' | 'reload'; readonly names: readonly string[] }
  | { readonly kind: 'shared' | 'missed' }
  | { readonly kind: 'rollout'; readonly id: number }
  | { readonly kind: 'question'; readonly names: readonly string[]; readonly id: string; readonly address: string }
  | {
      readonly kind: 'answer';
      readonly names: readonly string[];
      readonly id: string;
      readonly listings: readonly Listing[];
    };

/** Runs in a transaction. Its signals go out if, and when, that commits. */
export type Work<T> = (db: Database, signal: (signal: Signal) => void) => Promise<T>;

/** The database, with the locks and signals through which replicas share their work. */
export abstract class Storage {
  readonly signals = new EventEmitter<{ signal: [Signal] }>();

  /** `shared`: other replicas may be using it too. */
  protected constructor(
    readonly db: Database,
    readonly shared: boolean,
  ) {}

  /** Holds the fleet's one lock: for what people and rollouts change. */
  abstract exclusively<T>(work: Work<T>): Promise<T>;

  /** Holds one firewall's lock: for its agent's frequent reports. `work` may run again if its transaction fails. */
  abstract report<T>(firewall: string, work: Work<T>): Promise<T>;

  /** Sees the database as it was at one moment. */
  abstract snapshot<T>(read: (db: Database) => Promise<T>): Promise<T>;

  abstract close(): Promise<void>;
}
