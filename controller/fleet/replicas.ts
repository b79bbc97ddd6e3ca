import { Inject, Injectable } from '@nestjs/common';
import type { Nullable } from 'kysely';
import { Repeater } from '../repeater.js';
import { newId } from '../secrets.js';
import { SETTINGS, type Settings } from '../settings.js';
import type { Schema } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import { Sessions } from './sessions.js';

const HEARTBEAT_MS = 2000;
const DEAD_AFTER_MS = 10_000;
const MAX_ADDRESSES = 16;

/** What the database says of an agent's stream, and of the replica that holds it. */
export type Presence = { readonly name: string } & Nullable<
  Pick<Schema['agents'], 'replica_id' | 'session_id'> & Pick<Schema['replicas'], 'seen_at' | 'stopped'>
>;

/** This controller among the others that share its database. Alone on SQLite, it is the only one. */
@Injectable()
export class Replicas {
  readonly id = newId();
  /** Where agents reach this replica, and any replica that was given `--advertise` and has run of late. */
  ownAddresses: readonly string[] = [];
  addresses: readonly string[] = [];
  /** Since when it has been in touch with the database. No agent can be blamed for its silence before then. */
  steadySince = Date.now();
  private lastBeatAt = 0;
  /** Agents and streams whose end the database has not heard of. */
  private readonly unreleased = new Map<string, [agentId: string, firewall: string]>();
  private readonly heartbeat: Repeater;

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Sessions) private readonly sessions: Sessions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.heartbeat = new Repeater('reach the database', HEARTBEAT_MS, settings.log, () => this.beat());
  }

  /** False while `steadySince` may be out of date. */
  get isSteady(): boolean {
    return Date.now() - this.lastBeatAt < 2 * HEARTBEAT_MS;
  }

  async join(ownAddresses: readonly string[]): Promise<void> {
    this.ownAddresses = ownAddresses;
    await this.storage.exclusively(async (db, signal) => {
      if (!this.storage.shared) await db.updateTable('replicas').set({ stopped: 1 }).execute();
      await db.insertInto('replicas').values(this.row()).execute();
      signal({ kind: 'shared' });
    });
    this.lastBeatAt = Date.now();
    await this.refresh();
    this.heartbeat.wake();
  }

  async leave(): Promise<void> {
    await this.heartbeat.stop();
    // If this fails, the others notice the missing heartbeat.
    const stop = this.storage.db
      .updateTable('replicas')
      .set({ stopped: 1, seen_at: Date.now() })
      .where('id', '=', this.id);
    await stop.execute().catch(() => undefined);
  }

  async refresh(): Promise<void> {
    const rows = await this.storage.db.selectFrom('replicas').select('addresses').orderBy('seen_at', 'desc').execute();
    const all = new Set(rows.flatMap(({ addresses }) => JSON.parse(addresses) as string[]));
    this.addresses = [...all].slice(0, MAX_ADDRESSES).sort();
  }

  async countLive(): Promise<number> {
    return (await this.storage.db.selectFrom('replicas').selectAll().execute()).filter(isLive).length;
  }

  isConnected(agent: Presence): boolean {
    return agent.replica_id === this.id ? this.sessions.of(agent.name) !== undefined : isLive(agent);
  }

  /** Whether another's work may be taken over. After the database was away, each first gets its time to be heard. */
  isGone(other: Pick<Presence, 'seen_at' | 'stopped'>): boolean {
    return other.stopped !== 0 || (!isLive(other) && Date.now() - this.steadySince > 2 * HEARTBEAT_MS);
  }

  /** Records that a stream is over: now, or once the database is back. */
  async release(firewall: string, agentId: string, sessionId: string): Promise<void> {
    this.unreleased.delete(sessionId);
    try {
      await this.storage.report(firewall, (db) =>
        db
          .updateTable('agents')
          .set({ replica_id: null, session_id: null, last_seen_at: Date.now() })
          .where('id', '=', agentId)
          .where('session_id', '=', sessionId)
          .execute(),
      );
    } catch {
      this.unreleased.set(sessionId, [agentId, firewall]);
    }
  }

  private row(): Schema['replicas'] {
    const isKnown = this.storage.shared && this.settings.advertise.length > 0;
    return {
      id: this.id,
      addresses: JSON.stringify(isKnown ? this.ownAddresses : []),
      seen_at: Date.now(),
      stopped: 0,
    };
  }

  private async beat(): Promise<void> {
    try {
      const row = this.row();
      await this.storage.db
        .insertInto('replicas')
        .values(row)
        .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
        .execute();
    } catch (error) {
      this.lastBeatAt = 0;
      throw error;
    }
    if (Date.now() - this.lastBeatAt > DEAD_AFTER_MS) this.steadySince = Date.now();
    this.lastBeatAt = Date.now();
    for (const [sessionId, [agentId, firewall]] of [...this.unreleased])
      void this.release(firewall, agentId, sessionId);
  }
}

function isLive({ seen_at, stopped }: Pick<Presence, 'seen_at' | 'stopped'>): boolean {
  return stopped === 0 && (seen_at ?? 0) > Date.now() - DEAD_AFTER_MS;
}
