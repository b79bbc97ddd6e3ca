const MAX_KEYS = 100_000;

/** A token bucket for each key. */
export class RateLimit {
  /** When each bucket will be full again. */
  private readonly fullAt = new Map<string, number>();

  constructor(
    private readonly perSecond: number,
    private readonly burst: number,
  ) {}

  isSpent(key: string): boolean {
    return (this.fullAt.get(key) ?? 0) - performance.now() > ((this.burst - 1) * 1000) / this.perSecond;
  }

  /** Returns false, and takes nothing, if the bucket is empty. */
  take(key: string): boolean {
    if (this.isSpent(key)) return false;
    if (this.fullAt.size >= MAX_KEYS) this.fullAt.clear();
    this.fullAt.set(key, Math.max(this.fullAt.get(key) ?? 0, performance.now()) + 1000 / this.perSecond);
    return true;
  }
}
