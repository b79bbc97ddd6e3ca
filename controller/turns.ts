import { setImmediate } from 'node:timers/promises';

/** Lets only so many jobs run at once, in the order in which they came. The event loop gets a turn between them. */
export class Turns {
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(private readonly width: number) {}

  get length(): number {
    return this.running + this.waiting.length;
  }

  async take<T>(job: () => Promise<T>): Promise<T> {
    if (this.running < this.width) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve)).then(() => setImmediate());
    try {
      return await job();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}
