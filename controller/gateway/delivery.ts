import type { Turns } from '../turns.js';

/** A slow host, or one that its new rules have cut off, holds the others up for no longer. */
const LONGEST_TURN_MS = 10_000;

/**
 * One stream's turn to be given a bundle. An agent confirms on a new connection, and rolls back if it cannot. Thousands
 * that did so at once would time one another out, so only some have an unconfirmed bundle at any moment.
 */
export class Delivery {
  private isAsking = false;
  private finish?: () => void;

  /** `onTurn` is called when a turn that had to be waited for has come. */
  constructor(
    private readonly turns: Turns,
    private readonly onTurn: () => void,
  ) {}

  /** Whether it is this stream's turn. If not, it is in the queue. */
  begin(): boolean {
    if (this.finish || this.isAsking) return this.finish !== undefined;
    this.isAsking = true;
    let hasWaited = false;
    void this.turns.take(async () => {
      const timer = setTimeout(() => this.end(), LONGEST_TURN_MS).unref();
      const over = new Promise<void>((resolve) => (this.finish = resolve));
      this.isAsking = false;
      if (hasWaited) this.onTurn();
      await over;
      clearTimeout(timer);
    });
    hasWaited = true;
    return this.finish !== undefined;
  }

  end(): void {
    this.finish?.();
    this.finish = undefined;
  }
}
