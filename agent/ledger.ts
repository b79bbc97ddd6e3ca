/**
 * Each rule's running total. The kernel's counters are never reset: the ledger keeps the last value that it saw of
 * each, in the same file as the totals, and adds what has come since. So whenever the agent dies, the file and the
 * kernel together still give the exact total.
 */
import { randomUUID } from 'node:crypto';
import type { Reading } from './drivers/driver.js';
import type { Artifact } from './plan.js';
import type { Problem } from './problems.js';
import { Document } from './state/document.js';

/** Packets and bytes, in decimal. */
type Count = readonly [packets: string, bytes: string];

interface Book {
  readonly epoch: string;
  /** By counter name. */
  readonly ruleIds: Readonly<Record<string, string>>;
  readonly totals: Readonly<Record<string, Count>>;
  /** By driver, then by reading's key. */
  readonly seen: Readonly<Record<string, Readonly<Record<string, Count>>>>;
}

export interface Total {
  readonly ruleId: string;
  readonly packets: bigint;
  readonly bytes: bigint;
}

const ZERO: Count = ['0', '0'];

export class Ledger {
  private book: Book;

  private constructor(private readonly file: Document<Book>) {
    this.book = file.value;
  }

  static async open(stateDir: string): Promise<Ledger> {
    return new Ledger(
      await Document.open<Book>(stateDir, 'counters', { epoch: randomUUID(), ruleIds: {}, totals: {}, seen: {} }),
    );
  }

  get epoch(): string {
    return this.book.epoch;
  }

  /** Starts again from nothing, for a host that has become another firewall. */
  restart(): void {
    this.book = { ...this.book, epoch: randomUUID(), ruleIds: {}, totals: {} };
  }

  register({ counters }: Artifact): void {
    const unknown = counters.filter(({ name }) => !Object.hasOwn(this.book.ruleIds, name));
    if (unknown.length === 0) return;
    const ruleIds = { ...this.book.ruleIds, ...Object.fromEntries(unknown.map(({ name, ruleId }) => [name, ruleId])) };
    this.book = { ...this.book, ruleIds };
  }

  /** Whether a counter has gone down, as it does when someone resets it. */
  seesReset(driver: string, readings: readonly Reading[]): boolean {
    return readings.some(({ key, packets }) => packets < BigInt(this.book.seen[driver]?.[key]?.[0] ?? 0));
  }

  /** Takes in all of one driver's counters. */
  record(driver: string, readings: readonly Reading[]): void {
    const before = this.book.seen[driver];
    const seen: Record<string, Count> = {};
    const totals = { ...this.book.totals };
    let changed = before === undefined;
    for (const { key, name, packets, bytes } of readings) {
      if (packets === 0n) continue;
      const now = (seen[key] = [String(packets), String(bytes)]);
      // Counts that are older than this ledger may have been reported from the one that was lost.
      const last = before ? (before[key] ?? ZERO) : now;
      if (last[0] === now[0] && last[1] === now[1]) continue;
      const since = packets < BigInt(last[0]) || bytes < BigInt(last[1]) ? ZERO : last;
      const total = totals[name] ?? ZERO;
      const sum = (part: 0 | 1): string => String(BigInt(total[part]) + BigInt(now[part]) - BigInt(since[part]));
      totals[name] = [sum(0), sum(1)];
      changed = true;
    }
    if (changed || Object.keys(seen).length !== Object.keys(before ?? {}).length) {
      this.book = { ...this.book, totals, seen: { ...this.book.seen, [driver]: seen } };
    }
  }

  /** Returns whether everything recorded is now on disk. */
  async save(): Promise<boolean> {
    const { book } = this;
    const isCurrent = Object.entries(book).every(([part, value]) => this.file.value[part as keyof Book] === value);
    await (isCurrent ? this.file.retry() : this.file.update(book));
    return this.file.isSaved;
  }

  /** The totals as of the last `save`, for every rule that this host has ever had. */
  totals(): Total[] {
    const { ruleIds, totals } = this.file.value;
    return Object.entries(ruleIds).map(([name, ruleId]) => {
      const [packets, bytes] = totals[name] ?? ZERO;
      return { ruleId, packets: BigInt(packets), bytes: BigInt(bytes) };
    });
  }

  problems(): Problem[] {
    return this.file.problems();
  }
}
