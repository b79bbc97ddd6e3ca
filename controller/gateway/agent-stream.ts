import { setTimeout as sleep } from 'node:timers/promises';
import { status as code, type ServerDuplexStream } from '@grpc/grpc-js';
import type { Logger } from 'pino';
import type { AgentMessage, ControllerMessage, CounterReport, Status } from '../../proto/messages.js';
import { sha256 } from '../../proto/signing.js';
import type { Counters } from '../counters/counters.js';
import type { AgentIdentity, Agents } from '../fleet/agents.js';
import type { Session, Sessions } from '../fleet/sessions.js';
import type { Bundles } from '../policies/bundles.js';
import { revoked, RpcError, rpcStatus } from './rpc-error.js';

export type Call = ServerDuplexStream<AgentMessage, ControllerMessage>;

export interface StreamServices {
  readonly agents: Agents;
  readonly bundles: Bundles;
  readonly counters: Counters;
  readonly sessions: Sessions;
}

const MAX_MESSAGES_A_SECOND = 100;
const MAX_EPOCH_LENGTH = 64;
const MAX_RULE_ID_LENGTH = 2000;
const MAX_TOTALS = 200_000;

/** One agent's stream. Its messages and our offers are handled one at a time, in order. */
export class AgentStream implements Session {
  private work: Promise<void> = Promise.resolve();
  private status?: Status;
  private sentSerial?: number;
  private ended = false;

  constructor(
    private readonly call: Call,
    private readonly agent: AgentIdentity,
    private readonly services: StreamServices,
    private readonly log: Logger,
  ) {}

  get agentId(): string {
    return this.agent.id;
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
    this.services.sessions.remove(this.agent.firewall, this);
    await this.enqueue(() => this.services.agents.recordSeen(this.agent.id));
    if (!this.ended) this.call.end();
    this.ended = true;
    if (this.status) this.log.info('agent disconnected');
  }

  offer(): void {
    void this.enqueue(() => this.sendWantedBundle());
  }

  reload(): void {
    this.send({ reload: {} });
  }

  end(why: 'superseded' | 'revoked'): void {
    this.fail(why === 'revoked' ? revoked() : new RpcError(code.ABORTED, 'this agent has opened another stream'));
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    this.work = this.work.then(() => (this.ended ? undefined : step())).catch((error) => this.fail(error));
    return this.work;
  }

  private fail(error: unknown): void {
    if (this.ended) return;
    this.ended = true;
    this.services.sessions.remove(this.agent.firewall, this);
    const outcome = rpcStatus(error, this.log);
    this.log.info({ why: outcome.details }, 'ended a stream');
    this.call.emit('error', outcome);
  }

  private send(message: ControllerMessage): void {
    if (!this.ended && this.call.writable) this.call.write(message);
  }

  private async receive({ status, counters }: AgentMessage): Promise<void> {
    if (status) await this.receiveStatus(status);
    else if (counters) await this.receiveCounters(counters);
    // Anything else comes from a newer agent, and is skipped.
  }

  private async receiveStatus(status: Status): Promise<void> {
    const { agents, sessions } = this.services;
    const earlier = this.status;
    if (!earlier) {
      // It may have been revoked since it dialled, when there was no session to end.
      if (!(await agents.identify(this.agent.id))) throw revoked();
      // This ends the stream before ours, so that a late status on that one cannot overwrite this one.
      sessions.add(this.agent.firewall, this);
    }
    await agents.recordStatus(this.agent.id, peerAddress(this.call), status);
    this.status = status;
    this.logChanges(earlier, status);
    await this.sendWantedBundle();
  }

  private async receiveCounters(report: CounterReport): Promise<void> {
    if (!this.status) throw new RpcError(code.FAILED_PRECONDITION, 'a stream starts with a status');
    const { epoch, totals } = report;
    if (
      epoch.length > MAX_EPOCH_LENGTH ||
      totals.length > MAX_TOTALS ||
      totals.some(({ ruleId }) => ruleId.length > MAX_RULE_ID_LENGTH)
    ) {
      throw new RpcError(code.INVALID_ARGUMENT, 'the counter report is over the limits');
    }
    await this.services.counters.record(this.agent.firewall, report);
    await this.services.agents.recordSeen(this.agent.id);
  }

  private async sendWantedBundle(): Promise<void> {
    const { status, agent, services } = this;
    const serial = await services.bundles.wantedSerial(agent.firewall);
    if (!status || serial === undefined || status.serial === BigInt(serial)) return;
    if (serial === this.sentSerial && !status.refusal) return;

    const bundle = await services.bundles.get(agent.firewall, serial);
    // By hash, since an agent that could not trust a bundle has not read its serial.
    if (status.refusal && sha256(bundle.payload).equals(status.refusal.payloadSha256)) {
      await services.agents.recordRefusal(agent.id, serial);
    } else if (serial !== this.sentSerial) {
      this.sentSerial = serial;
      this.send({ bundle });
      this.log.info({ serial }, 'sent a bundle');
    }
  }

  private logChanges(before: Status | undefined, now: Status): void {
    if (!before) this.log.info({ address: peerAddress(this.call) }, 'agent connected');
    if (now.confirmed && now.serial > 0n && !(before?.confirmed && before.serial === now.serial)) {
      this.log.info({ revision: now.revision, serial: now.serial }, 'agent runs a bundle');
    }
    if (now.refusal && now.refusal.atMs !== before?.refusal?.atMs) {
      const { reason, detail } = now.refusal;
      this.log.warn({ reason: reason.slice(0, 100), detail: detail.slice(0, 2000) }, 'agent refused a bundle');
    }
  }
}

function peerAddress(call: Call): string {
  return call.getPeer().replace(/^::ffff:(?=\d+\.)|:\d+$/g, '');
}
