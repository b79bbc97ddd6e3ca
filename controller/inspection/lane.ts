import { ApiError } from '../http/errors.js';
import { packageFile } from '../package-file.js';
import type { Source } from '../plans/job.js';
import { Turns } from '../turns.js';
import { MAX_HEAP_MB, WorkerProcess } from '../workers/worker-process.js';
import type { Tasks, WorkerMessage } from './worker.js';

const MAX_WAITING = 32;
const IDLE_MS = 5 * 60_000;
/** Work that nobody waits for goes on this long, since a new worker must read its policies again. */
const GRACE_MS = 2000;

/** One worker process that takes tasks in turn, within limits on time and memory. It exists only while it is used. */
export class Lane {
  private readonly turns = new Turns(1);
  private worker?: WorkerProcess;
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
      if (this.isClosed) throw new ApiError(503, 'stopping', 'the controller is stopping');
      clearTimeout(this.idle);
      try {
        return known?.() ?? (await this.perform([name, input], signal));
      } finally {
        this.idle = setTimeout(() => void this.worker?.stop(), IDLE_MS).unref();
      }
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.worker?.stop();
  }

  private async perform(task: [keyof Tasks, unknown], signal: AbortSignal): Promise<string> {
    const worker = this.worker?.isAlive
      ? this.worker
      : (this.worker = new WorkerProcess(packageFile('dist/inspect-worker.js')));
    const unwanted = new AbortController();
    signal.addEventListener('abort', () => setTimeout(() => unwanted.abort(signal.reason), GRACE_MS).unref());
    const answer = await worker.converse(task, {
      timeoutMs: this.timeoutMs,
      signal: unwanted.signal,
      overLimit: (what) => {
        const limit = what === 'time' ? `${this.timeoutMs / 1000} s` : `${MAX_HEAP_MB} MB of memory`;
        return new ApiError(422, 'inspection-limit', `this takes over ${limit}: the glacis command has no such limit`);
      },
      hear: async (message: WorkerMessage) =>
        'needs' in message ? worker.tell(await this.sourceOf(message.needs)) : message,
    });
    if ('json' in answer) return answer.json;
    throw new ApiError(answer.refusal.status, answer.refusal.code, answer.refusal.message);
  }
}
