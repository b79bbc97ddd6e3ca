import { setTimeout as sleep } from 'node:timers/promises';
import { isMoving, type RolloutView } from '../api.js';
import type { Storage } from '../storage/storage.js';

/** Lets requests wait for a rollout's state to change, on whichever replica it does. */
export class StateChanges {
  private readonly waiting = new Map<AbortController, number>();

  constructor(storage: Storage) {
    storage.signals.on('signal', (signal) => {
      if (signal.kind !== 'rollout') return;
      for (const [waiter, id] of this.waiting) if (id === signal.id) waiter.abort();
    });
  }

  /** Reads the rollout. While it is on the move, reads it again once its state has changed or the time is up. */
  async read(
    id: number,
    waitMs: number,
    abandoned: AbortSignal,
    read: () => Promise<RolloutView>,
  ): Promise<RolloutView> {
    const waiter = new AbortController();
    // Before the first reading, so that no change falls between the two.
    this.waiting.set(waiter, id);
    abandoned.addEventListener('abort', () => waiter.abort());
    try {
      const view = await read();
      if (waitMs === 0 || !isMoving(view)) return view;
      await sleep(waitMs, undefined, waiter).catch(() => undefined);
      abandoned.throwIfAborted();
      return await read();
    } finally {
      this.waiting.delete(waiter);
    }
  }
}
