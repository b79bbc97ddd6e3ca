import { NO_ADDRESSES, sameAddresses, type AddressList } from '../../compiler/address-list/index.js';
import type { Problem } from '../problems.js';
import { readRecord, writeRecord } from '../state/record.js';
import { failureOf } from '../system/errors.js';
import { Queue } from '../system/queue.js';
import { Alarm } from '../system/time.js';

/** `due`: if it has changed. `reload`: now, whatever it says about itself. `force`: and even if it has emptied. */
export type Urgency = 'due' | 'reload' | 'force';

export interface Snapshot {
  readonly addresses: AddressList;
  /** Tells the origin which version we have. */
  readonly version?: string;
  readonly entries?: number;
  readonly badLineCount?: number;
  readonly badLines?: readonly number[];
}

/** Where one slot's addresses come from. */
export interface Origin {
  /** Reading it needs no network, so it can be done at boot and at every check. */
  readonly isLocal: boolean;
  /** Throws on failure. Returns `last` if nothing has changed. */
  read(last: Snapshot | undefined, urgency: Urgency): Promise<Snapshot>;
  /** How long until the next read, after this many failures in a row. Absent if only events prompt one. */
  nextReadMs?(failures: number): number;
  /** Calls `changed` on events, until the function that it returns is called. */
  watch?(changed: () => void): () => void;
}

const NEWS_MS = 60_000;

type Cached = Omit<Snapshot, 'addresses'> & { readonly atMs: number; readonly ipv4Words: number };

/** The last good addresses from one origin, kept fresh, and kept across reboots. */
export class Source {
  snapshot?: Snapshot;
  refreshedAtMs = 0;
  failure?: string;
  private failures = 0;
  private unwritten?: string;
  private hasRead = false;
  private following?: () => void;
  private readonly alarm = new Alarm();
  private readonly reads = new Queue();

  constructor(
    readonly origin: Origin,
    private readonly cachePath: string | undefined,
    private readonly changed: () => void,
  ) {}

  get addresses(): AddressList {
    return this.snapshot?.addresses ?? NO_ADDRESSES;
  }

  async loadCache(): Promise<void> {
    const stored = this.cachePath ? await readRecord<Cached>(this.cachePath) : undefined;
    if (stored?.status !== 'ok') return;
    const { atMs, ipv4Words, ...rest } = stored.data;
    const words = new Uint32Array(new Uint8Array(stored.blob).buffer);
    this.snapshot = { ...rest, addresses: { 4: words.subarray(0, ipv4Words), 6: words.subarray(ipv4Words) } };
    this.refreshedAtMs = atMs;
  }

  /** Never throws: a failure leaves the last good addresses, and shows in `failure`. */
  refresh(urgency: Urgency = 'due'): Promise<void> {
    return this.reads.coalesce(urgency, async () => {
      const [last, lastFailure, lastAtMs] = [this.snapshot, this.failure, this.refreshedAtMs];
      this.failure = await failureOf(async () => this.take(await this.origin.read(last, urgency), urgency));
      this.failures = this.failure ? this.failures + 1 : 0;
      this.hasRead = true;
      if (this.following) this.schedule();
      const isNew = this.snapshot !== last;
      if (this.refreshedAtMs !== lastAtMs || isNew || this.failure !== lastFailure) this.changed();
      if (isNew || this.unwritten) await this.saveCache();
    });
  }

  follow(): void {
    if (this.following) return;
    this.following = this.origin.watch?.(() => void this.refresh()) ?? (() => undefined);
    // Whatever happened before the watch began is caught by one more read.
    if (this.origin.isLocal || !this.hasRead) void this.refresh();
    else this.schedule();
  }

  close(): void {
    this.following?.();
    this.following = undefined;
    this.alarm.clear();
  }

  problems(): Problem[] {
    return this.unwritten ? [{ kind: 'state-unwritable', subject: this.cachePath ?? '', detail: this.unwritten }] : [];
  }

  private take(next: Snapshot, urgency: Urgency): void {
    const last = this.snapshot;
    const sameList = last !== undefined && sameAddresses(last.addresses, next.addresses);
    if (!sameList) this.snapshot = next;
    else if (last.version !== next.version || last.badLineCount !== next.badLineCount) {
      this.snapshot = { ...next, addresses: last.addresses };
    }
    // Each new time is a new status for the controller, which a short TTL must not flood.
    const isNews = !this.origin.isLocal && Date.now() - this.refreshedAtMs > NEWS_MS;
    if (this.snapshot !== last || urgency !== 'due' || isNews) this.refreshedAtMs = Date.now();
  }

  private schedule(): void {
    const ms = this.origin.nextReadMs?.(this.failures);
    if (ms !== undefined) this.alarm.set(ms, () => void this.refresh());
  }

  private async saveCache(): Promise<void> {
    const { cachePath, snapshot } = this;
    if (!cachePath || !snapshot) return;
    const { addresses, ...rest } = snapshot;
    const cached: Cached = { ...rest, atMs: this.refreshedAtMs, ipv4Words: addresses[4].length };
    this.unwritten = await failureOf(() => writeRecord(cachePath, cached, addresses[4], addresses[6]));
  }
}
