import type { ControllerMessage } from '../../proto/messages.js';
import { fleetClient, type FleetClient } from '../../proto/service.js';
import type { Agent } from '../agent.js';
import type { LinkReport } from '../report.js';
import { addressesOf, type Identity } from '../state/identity.js';
import { Alarm, backoff } from '../system/time.js';
import { Confirmer } from './confirmer.js';
import { Inbox } from './inbox.js';
import { listingsOf } from './listings.js';
import { findManagement, reportedPaths, type Path } from './management.js';
import { reasonOf, Session } from './session.js';
import { statusOf } from './status.js';
import { Updates } from './updates.js';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;
/** A stream that ends sooner than this counts as a failed attempt. */
const STEADY_MS = 5000;

/**
 * Keeps a stream open to the controller. New rules can kill a stream in silence, as they do one that is older than
 * connection tracking, so after each confirmation and each rollback a new stream takes over from the old.
 */
export class Link {
  private session?: Session;
  private attempts = 0;
  private addressIndex = 0;
  private failures = 0;
  private lastError?: string;
  private closed = false;
  private ownAddresses: string[] = [];
  private lastRefusalAtMs?: number;
  private readonly retry = new Alarm();
  private paths: Path[] = [];
  private readonly updates: Updates;
  private readonly inbox: Inbox;
  private readonly confirmer: Confirmer;
  private readonly stopWatching: () => void;

  constructor(
    private readonly agent: Agent,
    identity: Identity,
  ) {
    this.updates = new Updates(agent, identity);
    this.inbox = new Inbox(agent, () => this.updates.identity);
    this.confirmer = new Confirmer(
      agent,
      () => this.updates.identity,
      (client, addressIndex) => this.dial(addressIndex, client),
    );
    this.lastRefusalAtMs = agent.report.refusal?.atMs;
    this.stopWatching = agent.parts.slots.interfaces.watch(() => void this.followAddresses());
    agent.events.on('report', this.onReport);
    this.onReport();
    void this.dial();
  }

  get report(): LinkReport {
    return {
      firewall: this.updates.identity.firewall,
      addresses: this.addresses,
      connected: this.session !== undefined,
      lastError: this.lastError,
    };
  }

  sendCounters(): void {
    const { ledger } = this.agent.parts;
    this.session?.sendTotals(ledger.epoch, ledger.totals());
  }

  close(): void {
    this.closed = true;
    this.agent.events.off('report', this.onReport);
    this.stopWatching();
    this.retry.clear();
    this.inbox.close();
    this.confirmer.close();
    this.session?.close('closed');
  }

  private get addresses(): string[] {
    return addressesOf(this.updates.identity);
  }

  private readonly onReport = (): void => {
    const { refusal } = this.agent.report;
    if (refusal?.reason === 'rolled-back' && refusal.atMs !== this.lastRefusalAtMs) this.startAfresh('rolled back');
    this.lastRefusalAtMs = refusal?.atMs;
    this.confirmer.follow(this.addressIndex);
    if (!this.session) return;
    const paths = reportedPaths(this.paths, this.session, this.agent.parts.slots.interfaces.all);
    this.session.sendStatus(statusOf(this.agent.report, this.updates.identity, paths));
  };

  private readonly receive = (message: ControllerMessage): void => {
    const { bundle, reload, keyUpdate, blocks, replicas, renewalDue, addressQuestion: question } = message;
    const { updates } = this;
    const failed = (error: unknown): void =>
      this.agent.parts.log.error({}, `an update from the controller failed: ${reasonOf(error)}`);
    if (keyUpdate) updates.changeKey(keyUpdate).catch(failed);
    if (blocks) updates.changeBlocks(blocks).catch(failed);
    if (replicas)
      updates
        .changeReplicas(replicas.addresses)
        .then(() => this.protectManagement())
        .then(this.onReport)
        .catch(failed);
    // The next stream shows the controller the new certificate.
    if (renewalDue) updates.renew(this.session?.address ?? this.addresses[0]!).then(() => this.dial(), failed);
    if (bundle) void this.inbox.receive(bundle);
    if (reload) void this.agent.reload('reload');
    if (question)
      this.agent
        .exclusively(() => listingsOf(this.agent.parts, question.address))
        .then((listings) => this.session?.sendAnswer({ id: question.id, listings }))
        .catch(failed);
  };

  /** Opens a stream, on a new connection or the given one, and only then closes the one before. */
  private async dial(addressIndex = this.addressIndex, client?: FleetClient): Promise<void> {
    const address = this.addresses[addressIndex % this.addresses.length]!;
    this.attempts++;
    try {
      if (!client) await this.protectManagement();
      const session = await Session.open(client ?? fleetClient(address, this.updates.identity), address, this.receive);
      this.attempts--;
      if (this.closed) return session.close('closed');
      if (!client || this.lastError) this.agent.parts.log.info({ address }, 'connected to the controller');
      this.retry.clear();
      this.session?.close('replaced');
      [this.session, this.addressIndex, this.lastError] = [session, addressIndex, undefined];
      void session.ended.then((reason) => this.onEnd(session, reason));
      this.onReport();
      this.sendCounters();
    } catch (error) {
      this.attempts--;
      this.retryLater(reasonOf(error));
    }
  }

  private onEnd(session: Session, reason: string): void {
    if (this.session !== session) return;
    this.session = undefined;
    if (performance.now() - session.startedAt > STEADY_MS) this.failures = 0;
    this.retryLater(reason);
  }

  private retryLater(reason: string): void {
    if (this.closed || this.session || this.attempts > 0) return;
    const { addresses } = this;
    const address = addresses[this.addressIndex];
    if (reason !== this.lastError) this.agent.parts.log.warn({ address }, `no link to the controller: ${reason}`);
    this.lastError = reason;
    this.addressIndex = (this.addressIndex + 1) % addresses.length;
    const rounds = Math.floor(this.failures++ / addresses.length);
    this.retry.set(backoff(rounds, FIRST_RETRY_MS, LONGEST_RETRY_MS), () => void this.dial());
  }

  /** For when something has changed that earlier failures say nothing about. */
  private startAfresh(reason: string): void {
    if (this.closed) return;
    this.agent.parts.log.info({}, `dialling the controller again: ${reason}`);
    this.failures = 0;
    this.retry.clear();
    this.session?.close(reason);
    this.session = undefined;
    void this.dial();
  }

  /** A stream from an address that has gone is dead, and a new address may be what we were waiting for. */
  private async followAddresses(): Promise<void> {
    const before = await this.readOwnAddresses();
    const { management } = this.agent.parts.state.value;
    const hasLost = before.some((address) => management.includes(address) && !this.ownAddresses.includes(address));
    const hasGained = before.length > 0 && this.ownAddresses.some((address) => !before.includes(address));
    if (hasLost || (hasGained && !this.session)) this.startAfresh('our address has changed');
  }

  /** Returns the addresses as they were before. */
  private async readOwnAddresses(): Promise<string[]> {
    const found = await this.agent.parts.slots.interfaces.read().catch(() => undefined);
    const before = this.ownAddresses;
    this.ownAddresses =
      found?.map(({ address }) => address).filter((address) => !address.startsWith('fe80:')) ?? before;
    return before;
  }

  /** Comes before dialling, since a table may be what blocks the controller's new address, or ours. */
  private async protectManagement(): Promise<void> {
    const { state } = this.agent.parts;
    if (this.ownAddresses.length === 0) await this.readOwnAddresses();
    const { paths, addresses: management } = await findManagement(this.addresses, state.value.management);
    this.paths = paths;
    if (management.join() === state.value.management.join()) return;
    await this.agent.exclusively(() => state.update({ management }));
    await this.agent.reconcile('slots');
  }
}
