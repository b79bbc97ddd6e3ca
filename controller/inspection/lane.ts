import { Worker } from 'node:worker_threads';
import { ApiError } from '../http/errors.js';
import { packageFile } from '../package-file.js';
import type { Source } from '../plans/job.js';
import { Turns } from '../turns.js';
import type { Tasks, WorkerMessage } from './worker.js';

const MAX_WAITING = 32;
const MAX_HEAP_MB = 2048;
const NURSERY_MB = 64;
const IDLE_MS = 5 * 60_000;
/** Work that nobody waits for goes on this long, since a new worker must read its policies again. */
const GRACE_MS = 2000;

/** One worker thread that takes tasks in turn, within limits on time and memory. It exists only while it is used. */
export class Lane {
  private readonly turns = new Turns(1);
  private worker?: Worker;
  private idle?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly timeoutMs: number,
    private readonly sourceOf: (revision: number) => Promise<Source>,
  ) {}

  /** `known` is asked when the task's turn comes, in case one before it was the same. */
  run(name: keyof Tasks, input: unknown, signal: AbortSignal, known?: () => string | undefined): Promise<string> {
    if (this.turns.length >= MAX_WAITING) throw new ApiError(429, 'busy', 'too much is waiting: try again shortly');
    return this.turns.take(async () => {
      signal.throwIfAborted();
      if (this.isClosed) throw stopping();
      clearTimeout(this.idle);
      try {
        return known?.() ?? (await this.perform([name, input], signal));
      } finally {
        this.idle = setTimeout(() => void this.discard(), IDLE_MS).unref();
      }
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.discard();
  }

  private async discard(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  private async perform(task: [keyof Tasks, unknown], signal: AbortSignal): Promise<string> {
    const resourceLimits = { maxOldGenerationSizeMb: MAX_HEAP_MB, maxYoungGenerationSizeMb: NURSERY_MB };
    const worker = (this.worker ??= new Worker(packageFile('dist/inspect-worker.js'), { resourceLimits }));
    const timers: NodeJS.Timeout[] = [];
    const finished = new AbortController();
    let isSound = false;
    try {
      return await new Promise<string>((resolve, reject) => {
        const overLimit = (what: string): void =>
          reject(new ApiError(422, 'inspection-limit', `this ${what}: the glacis command has no such limit`));
        timers.push(setTimeout(overLimit, this.timeoutMs, `takes over ${this.timeoutMs / 1000} s`));
        signal.addEventListener('abort', () => timers.push(setTimeout(reject, GRACE_MS, signal.reason)), finished);
        for (const event of ['message', 'error', 'exit']) worker.removeAllListeners(event);
        worker.on('message', (message: WorkerMessage) => {
          if ('needs' in message)
            return void this.sourceOf(message.needs).then((source) => worker.postMessage(source), reject);
          isSound = true;
          if ('json' in message) return resolve(message.json);
          reject(new ApiError(message.refusal.status, message.refusal.code, message.refusal.message));
        });
        worker.on('error', (error: NodeJS.ErrnoException) => {
          if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return reject(error);
          overLimit(`takes over ${MAX_HEAP_MB} MB of memory`);
        });
        worker.on('exit', () => {
          if (this.worker === worker) this.worker = undefined;
          reject(stopping());
        });
        worker.postMessage(task);
      });
    } finally {
      finished.abort();
      timers.forEach(clearTimeout);
      if (!isSound) await this.discard();
    }
  }
}

function stopping(): ApiError {
  return new ApiError(503, 'stopping', 'the controller is stopping');
}
