import type { Logger } from 'pino';

const WAKE_MS = 20;
const REST_PER_WORK = 8;

/** Background work that runs at an interval, never twice at once, and goes on after a failure. */
export class Repeater {
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private woken = false;
  private stopped = false;
  private failing = false;
  private lastTookMs = 0;

  constructor(
    private readonly what: string,
    private readonly intervalMs: number,
    private readonly log: Logger,
    private readonly work: () => Promise<void>,
  ) {}

  /** Runs it soon. However often it is woken, it rests for longer than it works. */
  wake(): void {
    if (this.woken || this.stopped) return;
    this.woken = true;
    if (!this.running) this.schedule();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    await this.running;
  }

  private schedule(): void {
    clearTimeout(this.timer);
    const wait = this.woken ? Math.min(WAKE_MS + REST_PER_WORK * this.lastTookMs, this.intervalMs) : this.intervalMs;
    this.timer = setTimeout(() => void (this.running = this.run()), wait);
  }

  private async run(): Promise<void> {
    const started = performance.now();
    this.woken = false;
    try {
      await this.work();
      if (this.failing) this.log.info(`can ${this.what} again`);
      this.failing = false;
    } catch (err) {
      if (!this.failing) this.log.error({ err }, `cannot ${this.what}`);
      this.failing = true;
    }
    this.lastTookMs = performance.now() - started;
    this.running = undefined;
    if (!this.stopped) this.schedule();
  }
}
