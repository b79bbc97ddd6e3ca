import type { Logger } from 'pino';
import { statusCodec, type AddressQuestion, type Listing, type Status } from '../../proto/messages.js';
import type { Agents, Stream } from '../fleet/agents.js';
import type { Session, Sessions } from '../fleet/sessions.js';
import { trimmed } from '../fleet/trimmed-status.js';
import type { Notices } from '../monitoring/notices.js';
import type { RolloutEngine } from '../rollouts/engine.js';
import { newId } from '../secrets.js';
import type { Storage } from '../storage/storage.js';
import type { Turns } from '../turns.js';
import { deviceOn } from './devices.js';
import type { Host } from './hosts.js';
import { LeaseLost, type Lease, type Orders } from './lease.js';
import { routeOf } from './route.js';
import type { Blocks, Filled } from './sets.js';
import { statusAfter, statusOf } from './status.js';
import { Steward, type Outcome } from './steward.js';
import { Connection } from './transport/connection.js';

const SOON_MS = 1000;

export interface KeeperServices {
  readonly storage: Storage;
  readonly agents: Agents;
  readonly sessions: Sessions;
  readonly notices: Notices;
  readonly engine: RolloutEngine;
  readonly turns: Turns;
  blocks(): Promise<Blocks>;
}

/** Visits one host, one connection at a time, and reports in its name. It counts as connected while visits succeed. */
export class Keeper implements Session {
  readonly id = newId();
  private readonly steward: Steward;
  private readonly stopping = new AbortController();
  private timer?: NodeJS.Timeout;
  private visiting?: Promise<void>;
  private isWoken = false;
  private failures = 0;
  /** How many visits in a row have ended with a trial under way. */
  private polls = 0;
  private filled?: Filled;
  /** While the device's timer runs, a visit waits for no other host's, and a failure is tried again at once. */
  private trialUntil = 0;

  constructor(
    readonly lease: Lease,
    private readonly services: KeeperServices,
    private readonly log: Logger,
  ) {
    this.steward = new Steward(lease);
    this.wake();
  }

  wake(): void {
    this.isWoken = true;
    if (!this.visiting) this.schedule(0);
  }

  // `Keepers` passes on the signals behind these two, even while the host is offline.
  refresh(): void {}
  share(): void {}

  reload(): void {
    this.steward.retrySets();
    this.wake();
  }

  ask({ address }: AddressQuestion, onAnswer: (listings: readonly Listing[]) => void): void {
    if (this.filled) onAnswer(this.filled.listings(address));
  }

  supersede(): void {
    void this.stop();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    clearTimeout(this.timer);
    await this.visiting;
    this.services.sessions.remove(this.lease.firewall, this);
  }

  private schedule(ms: number): void {
    clearTimeout(this.timer);
    if (!this.stopping.signal.aborted) this.timer = setTimeout(() => void (this.visiting = this.run()), ms);
  }

  private async run(): Promise<void> {
    let wait = 5 * SOON_MS;
    try {
      wait = await (Date.now() < this.trialUntil ? this.visit() : this.services.turns.take(() => this.visit()));
    } catch (err) {
      if (!(err instanceof LeaseLost || this.stopping.signal.aborted)) this.log.error({ err }, 'cannot record a visit');
    }
    this.visiting = undefined;
    this.schedule(this.isWoken ? 0 : wait);
  }

  /** Returns how long to wait for the next. */
  private async visit(): Promise<number> {
    const { signal } = this.stopping;
    signal.throwIfAborted();
    this.isWoken = false;
    const [orders, blocks] = [await this.lease.orders(), await this.services.blocks()];
    const { host } = orders;
    const restMs = host.checkSeconds * (900 + 200 * Math.random());
    let connection: Connection | undefined;
    let outcome: Outcome;
    try {
      connection = await Connection.open(await routeOf(host, this.services.storage), signal);
      outcome = await this.steward.attend(deviceOn(connection, host, this.lease), orders, blocks);
    } catch (error) {
      if (error instanceof LeaseLost || signal.aborted) throw error;
      // New rules that shut us out are no news until the device has had its time to undo them.
      if (Date.now() < this.trialUntil) return SOON_MS;
      await this.recordFailure(error as Error, host, orders.status);
      return Math.min(restMs, SOON_MS * 2 ** this.failures++);
    } finally {
      connection?.close();
    }
    const { trial } = outcome.sight;
    [this.failures, this.filled] = [0, outcome.filled];
    this.trialUntil = trial ? Date.now() + (host.confirmWithinSeconds + 10) * 1000 : 0;
    await this.record(outcome, orders, blocks, connection.socket?.remoteAddress);
    this.polls = trial ? this.polls + 1 : 0;
    if (!trial) return restMs;
    return trial.isLoaded && this.polls < 3
      ? 0
      : Math.min(100 * 2 ** this.polls, host.confirmWithinSeconds * 100, 5000);
  }

  private async record(outcome: Outcome, orders: Orders, blocks: Blocks, dialled?: string): Promise<void> {
    const { agents, sessions, engine } = this.services;
    const { host, status: before } = orders;
    const status = statusOf(outcome, blocks.serial, before);
    const agent = { id: this.lease.agentId, firewall: this.lease.firewall, certificateExpiresAt: null };
    const stream: Stream = { id: this.id, agent, address: dialled ?? outcome.sight.path?.destination ?? host.host };
    // A revocation or another replica may have come during the visit.
    await this.lease.orders();
    if (sessions.of(agent.firewall) !== this) sessions.add(agent.firewall, this);
    await agents.recordStatus(stream, status, true);
    if (outcome.refusal) await agents.recordRefusal(agent, outcome.refusal.serial);
    if (outcome.hasConfirmed) await agents.recordConfirmation(agent);
    engine.wake();
    const { revision, serial, refusal } = status;
    if (outcome.hasConfirmed) this.log.info({ revision, serial }, 'confirmed a push over SSH');
    if (refusal && refusal.atMs !== before?.refusal?.atMs)
      this.log.warn({ reason: refusal.reason, detail: refusal.detail }, 'a push over SSH was refused');
  }

  private async recordFailure(error: Error, host: Host, before: Status | undefined): Promise<void> {
    const { storage, sessions, notices, engine } = this.services;
    const { firewall, agentId } = this.lease;
    if (this.failures === 0) this.log.warn({ why: error.message }, 'an SSH visit failed');
    const status = trimmed(statusAfter(error, host.host, before));
    sessions.remove(firewall, this);
    await storage.report(firewall, async (db) => {
      const values = { status: statusCodec.encode(status), replica_id: null, session_id: null };
      await db.updateTable('agents').set(values).where('id', '=', agentId).execute();
      // That a host is away is told once it has been so for a while, as for an agent. A strange key is told at once.
      const news = { ...status, alerts: status.alerts.filter(({ kind }) => kind !== 'ssh-failed') };
      await notices.aboutStatus(db, firewall, { status: before ? statusCodec.encode(before) : null, missed: 0 }, news);
    });
    engine.wake();
  }
}
