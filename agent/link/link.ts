import type { ClientDuplexStream, ServiceError } from '@grpc/grpc-js';
import { statusCodec, type AgentMessage, type ControllerMessage } from '../../proto/messages.js';
import { fleetClient } from '../../proto/service.js';
import type { Agent } from '../agent.js';
import type { LinkReport } from '../report.js';
import type { Identity } from '../state/identity.js';
import { messageOf } from '../system/errors.js';
import { Alarm, backoff } from '../system/time.js';
import { Confirmer } from './confirmer.js';
import { Inbox } from './inbox.js';
import { managementAddresses } from './management.js';
import { statusOf } from './status.js';

const CONNECT_MS = 10_000;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;
/** A stream that ends sooner than this counts as a failed attempt. */
const STEADY_MS = 5000;

interface Session {
  readonly stream: ClientDuplexStream<AgentMessage, ControllerMessage>;
  lastStatus?: Buffer;
  readonly lastTotals: Map<string, bigint>;
}

/** The stream to the controller, opened again whenever it ends. Keep-alive pings end one whose peer has vanished. */
export class Link {
  private session?: Session;
  private hangUp?: (why: string) => void;
  private addressIndex = 0;
  private failures = 0;
  private lastError?: string;
  private closed = false;
  private readonly retry = new Alarm();
  private readonly inbox: Inbox;
  private readonly confirmer: Confirmer;
  private readonly stopWatching: () => void;
  /** The host's addresses when we last dialled. */
  private ownAddresses: string[] = [];
  private isWaiting = false;

  constructor(
    private readonly agent: Agent,
    private readonly identity: Identity,
  ) {
    this.inbox = new Inbox(agent, identity);
    this.confirmer = new Confirmer(agent, identity);
    agent.events.on('report', this.onReport);
    this.stopWatching = agent.parts.slots.interfaces.watch(() => void this.followAddresses());
    this.onReport();
    void this.dial();
  }

  get report(): LinkReport {
    const { firewall, addresses } = this.identity;
    return { firewall, addresses, connected: this.session !== undefined, lastError: this.lastError };
  }

  /** Sends the totals that have changed on this stream. They are running totals, so a lost report costs nothing. */
  sendCounters(): void {
    const { session } = this;
    const { ledger } = this.agent.parts;
    if (!session) return;
    const totals = ledger.totals().filter(({ ruleId, packets }) => session.lastTotals.get(ruleId) !== packets);
    for (const { ruleId, packets } of totals) session.lastTotals.set(ruleId, packets);
    if (totals.length > 0) session.stream.write({ counters: { epoch: ledger.epoch, totals } });
  }

  close(): void {
    this.closed = true;
    this.agent.events.off('report', this.onReport);
    this.stopWatching();
    this.retry.clear();
    this.inbox.close();
    this.confirmer.close();
    this.hangUp?.('closed');
  }

  private readonly onReport = (): void => {
    this.confirmer.follow(this.addressIndex);
    const { session } = this;
    if (!session) return;
    const status = statusOf(this.agent.report);
    const encoded = statusCodec.encode(status);
    if (!session.lastStatus?.equals(encoded)) session.stream.write({ status });
    session.lastStatus = encoded;
  };

  /** A stream from an address that has gone is dead, and a new address may be what we were waiting for. */
  private async followAddresses(): Promise<void> {
    const now = await this.readOwnAddresses();
    const lost = this.ownAddresses.filter((address) => !now.includes(address));
    const hasGained = now.some((address) => !this.ownAddresses.includes(address));
    this.ownAddresses = now;
    if (lost.some((address) => this.agent.parts.state.value.management.includes(address))) {
      this.failures = 0;
      this.hangUp?.('our address has changed');
    } else if (hasGained && this.isWaiting && !this.closed) {
      this.failures = 0;
      this.retry.set(FIRST_RETRY_MS, () => void this.dial());
    }
  }

  private async readOwnAddresses(): Promise<string[]> {
    const found = await this.agent.parts.slots.interfaces.read().catch(() => []);
    return found.map(({ address }) => address).filter((address) => !address.startsWith('fe80:'));
  }

  private async dial(): Promise<void> {
    this.isWaiting = false;
    const { addresses } = this.identity;
    const address = addresses[this.addressIndex]!;
    let openedAt = Infinity;
    try {
      this.ownAddresses = await this.readOwnAddresses();
      await this.protectManagement();
      if (!this.closed) await this.converse(address, () => (openedAt = performance.now()));
    } catch (error) {
      const reason = (error as Partial<ServiceError>).details ?? messageOf(error);
      if (!this.closed && reason !== this.lastError)
        this.agent.parts.log.warn({ address }, `no link to the controller: ${reason}`);
      this.lastError = reason;
    }
    if (this.closed) return;
    this.failures = performance.now() - openedAt > STEADY_MS ? 0 : this.failures + 1;
    this.addressIndex = (this.addressIndex + 1) % addresses.length;
    this.isWaiting = true;
    const rounds = Math.floor(this.failures / addresses.length);
    this.retry.set(backoff(rounds, FIRST_RETRY_MS, LONGEST_RETRY_MS), () => void this.dial());
  }

  /** Before dialling, since a table may be what blocks the controller's new address, or ours. */
  private async protectManagement(): Promise<void> {
    const { state } = this.agent.parts;
    const management = await managementAddresses(this.identity.addresses, state.value.management);
    if (management.join() === state.value.management.join()) return;
    await this.agent.exclusively(() => state.update({ management }));
    await this.agent.reconcile('slots');
  }

  /** Ends, by throwing, when the stream does. */
  private converse(address: string, opened: () => void): Promise<never> {
    const client = fleetClient(address, this.identity);
    const stream = client.connect();
    return new Promise<never>((_, reject) => {
      this.hangUp = (why) => reject(new Error(why));
      stream.on('error', reject);
      stream.on('end', () => setImmediate(reject, new Error('the controller closed the stream')));
      stream.on('data', ({ bundle, reload }: ControllerMessage) => {
        if (bundle) void this.inbox.receive(bundle);
        if (reload) void this.agent.reload('reload');
      });
      client.waitForReady(Date.now() + CONNECT_MS, (error) => {
        if (error) return reject(new Error(`no answer from ${address}`));
        opened();
        this.session = { stream, lastTotals: new Map() };
        this.agent.parts.log.info({ address }, 'connected to the controller');
        this.lastError = undefined;
        this.onReport();
        this.sendCounters();
      });
    }).finally(() => {
      this.session = undefined;
      stream.cancel();
      client.close();
    });
  }
}
