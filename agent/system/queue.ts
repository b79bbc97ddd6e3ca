/** Runs work one piece at a time, in the order given. */
export class Queue {
  private tail: Promise<unknown> = Promise.resolve();
  private readonly waiting = new Map<string, Promise<void>>();

  run<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.tail.then(work);
    this.tail = result.catch(() => undefined);
    return result;
  }

  /** As `run`, but joins work of the same name that has not started yet, so that a burst of triggers costs one run. */
  coalesce(name: string, work: () => Promise<void>): Promise<void> {
    const result =
      this.waiting.get(name) ??
      this.run(() => {
        this.waiting.delete(name);
        return work();
      });
    this.waiting.set(name, result);
    return result;
  }
}
