import { setTimeout as sleep } from 'node:timers/promises';
import { status as code, type ServerDuplexStream } from '@grpc/grpc-js';
import type { Logger } from 'pino';
import type { AgentMessage, ControllerMessage, CounterReport, Status } from '../../proto/messages.js';
import { sha256 } from '../../proto/signing.js';
import { recordCounters } from '../counters/ledger.js';
import type { AgentIdentity, Agents, Stream } from '../fleet/agents.js';
import type { Session, Sessions } from '../fleet/sessions.js';
import { payloadOf } from '../rollouts/bundles.js';
import type { RolloutEngine } from '../rollouts/engine.js';
import { newId } from '../secrets.js';
import type { Settings } from '../settings.js';
import type { Storage } from '../storage/storage.js';
import type { Turns } from '../turns.js';
import { Delivery } from './delivery.js';
import { OpenQuestions } from './open-questions.js';
import { Outbox, type OutboxServices } from './outbox.js';
import { revoked, RpcError, rpcStatus } from './rpc-error.js';

export type Call = ServerDuplexStream<AgentMessage, ControllerMessage>;

export interface StreamServices extends OutboxServices {
  readonly storage: Storage;
  readonly settings: Settings;
  readonly agents: Agents;
  readonly sessions: Sessions;
  readonly engine: RolloutEngine;
  /** For reads, so that a push to a whole fleet does not crowd out the API. */
  readonly turns: Turns;
  readonly deliveries: Turns;
  readonly isStopping: boolean;
}

const MAX_MESSAGES_A_SECOND = 100;

/** One agent's stream. Its messages and our offers are handled one at a time, in order. */
export class AgentStream implements Session, Stream {
  readonly id = newId();
  readonly address: string;
  private readonly outbox: Outbox;
  private readonly delivery: Delivery;
  private readonly questions = new OpenQuestions((message) => this.send(message));
  readonly ask = this.questions.ask;
  private work: Promise<void> = Promise.resolve();
  private status?: Status;
  private sentSerial?: number;
  private hasFullLedger = false;
  private ended = false;

  constructor(
    private readonly call: Call,
    readonly agent: AgentIdentity,
    private readonly services: StreamServices,
    private readonly log: Logger,
  ) {
    this.address = peerAddress(call);
    const renewAt = agent.certificateExpiresAt - services.settings.certificateLifetimeMs / 2;
    this.outbox = new Outbox(services, (message) => this.send(message), renewAt);
    this.delivery = new Delivery(services.deliveries, () => (this.ended ? this.delivery.end() : this.refresh()));
  }

  /** Resolves when the stream is over and all that came on it is stored. */
  async run(): Promise<void> {
    let windowEnd = 0;
    let allowance = 0;
    try {
      for await (const message of this.call.iterator({ destroyOnReturn: false }) as AsyncIterable<AgentMessage>) {
        await this.enqueue(() => this.receive(message));
        if (this.ended) break;
        if (performance.now() >= windowEnd) [windowEnd, allowance] = [performance.now() + 1000, MAX_MESSAGES_A_SECOND];
        // Reading more slowly pushes back on the agent, and loses nothing.
        if (--allowance === 0) await sleep(windowEnd - performance.now());
      }
    } catch {
      // The connection broke; the agent will dial again.
    }
    const { sessions, replicas, isStopping } = this.services;
    await this.work;
    sessions.remove(this.agent.firewall, this);
    // An agent that we leave stays on record as ours, so that rollouts give it time to find another replica.
    if (!isStopping) await replicas.release(this.agent.firewall, this.agent.id, this.id);
    if (!this.ended) this.call.end();
    this.ended = true;
    this.delivery.end();
    if (this.status) this.log.info('agent disconnected');
  }

  refresh(): void {
    void this.enqueue(() => this.followOrders());
  }

  share(): void {
    if (Date.now() > this.agent.certificateExpiresAt)
      this.fail(new RpcError(code.UNAUTHENTICATED, 'its certificate has expired'));
    else if (this.status) this.outbox.flush(this.status);
  }

  reload(): void {
    this.send({ reload: {} });
  }

  supersede(): void {
    this.fail(new RpcError(code.ABORTED, 'this agent has opened another stream'));
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    this.work = this.work.then(() => (this.ended ? undefined : step())).catch((error) => this.fail(error));
    return this.work;
  }

  /** The agent dials again and repeats its status and totals, so nothing that failed to be stored is lost. */
  private fail(error: unknown): void {
    if (this.ended) return;
    this.ended = true;
    this.delivery.end();
    this.services.sessions.remove(this.agent.firewall, this);
    const outcome = rpcStatus(error, this.log);
    this.log.info({ why: outcome.details }, 'ended a stream');
    this.call.emit('error', outcome);
  }

  private send(message: ControllerMessage): void {
    if (!this.ended && this.call.writable) this.call.write(message);
  }

  private async receive({ status, counters, addressAnswer }: AgentMessage): Promise<void> {
    if (status) await this.receiveStatus(status);
    else if (counters) await this.receiveCounters(counters);
    else if (addressAnswer) this.questions.settle(addressAnswer);
    // Anything else comes from a newer agent, and is skipped.
  }

  private async receiveStatus(status: Status): Promise<void> {
    const { agents, sessions, engine } = this.services;
    const earlier = this.status;
    if (!earlier) {
      // It may have been revoked since it dialled, and must then not end the stream of the agent after it.
      if (sessions.of(this.agent.firewall) && !(await agents.firewallOf(this.agent.id))) throw revoked();
      sessions.add(this.agent.firewall, this);
    }
    await agents.recordStatus(this, status, !earlier);
    this.status = status;
    this.logChanges(earlier, status);
    await this.followOrders();
    this.share();
    engine.wake();
  }

  private async receiveCounters(report: CounterReport): Promise<void> {
    if (!this.status) throw new RpcError(code.FAILED_PRECONDITION, 'a stream starts with a status');
    const { firewall, id } = this.agent;
    const outcome = await this.services.storage.report(firewall, async (db) => {
      await db.updateTable('agents').set({ last_seen_at: Date.now() }).where('id', '=', id).execute();
      return recordCounters(db, firewall, report, Date.now());
    });
    if (outcome === 'invalid') throw new RpcError(code.INVALID_ARGUMENT, 'the counter report is over the limits');
    // The agent would send the same on its next stream, so ending this one would keep it offline for good.
    if (outcome === 'full' && !this.hasFullLedger)
      this.log.warn('its counters are over the limits: some are not stored');
    this.hasFullLedger ||= outcome === 'full';
  }

  private followOrders(): Promise<void> {
    const { agents, storage, turns } = this.services;
    return turns.take(async () => {
      const { status, agent } = this;
      const orders = await agents.ordersOf(agent);
      if (!orders) throw revoked();
      if (orders.session_id !== this.id) return this.supersede();
      const { serial } = orders;
      if (!status || serial === null) return this.delivery.end();
      if (status.serial === BigInt(serial)) return status.confirmed ? this.delivery.end() : undefined;
      if (serial === this.sentSerial && (!status.refusal || orders.refused_serial === serial)) return;
      if (serial !== this.sentSerial && !this.delivery.begin()) return;

      const payload = await payloadOf(storage.db, agent.firewall, orders);
      // By hash, since an agent that could not trust a bundle has not read its serial.
      if (status.refusal && sha256(payload).equals(status.refusal.payloadSha256)) {
        this.delivery.end();
        await agents.recordRefusal(agent, serial);
      } else if (serial !== this.sentSerial) {
        this.sentSerial = serial;
        this.send({ bundle: this.outbox.signerFor(status).bundle(payload) });
        this.log.info({ serial }, 'sent a bundle');
      }
    });
  }

  private logChanges(before: Status | undefined, now: Status): void {
    if (!before) this.log.info({ address: this.address }, 'agent connected');
    if (now.confirmed && now.serial > 0n && !(before?.confirmed && before.serial === now.serial)) {
      this.log.info({ revision: now.revision, serial: now.serial }, 'agent runs a bundle');
    }
    if (now.refusal && now.refusal.atMs !== before?.refusal?.atMs) {
      const { reason, detail } = now.refusal;
      this.log.warn({ reason: reason.slice(0, 100), detail: detail.slice(0, 2000) }, 'agent refused a bundle');
    }
  }
}

export function peerAddress(call: Pick<Call, 'getPeer'>): string {
  return call.getPeer().replace(/^::ffff:(?=\d+\.)|:\d+$/g, '');
}
