import { Worker } from 'node:worker_threads';
import { ApiError } from './http/errors.js';
import { packageFile } from './package-file.js';

export const MAX_HEAP_MB = 2048;
/** The compiler makes much short-lived data, which a larger nursery collects far less often. */
const NURSERY_MB = 48;

export interface Conversation<Message, Result> {
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
  overLimit(what: 'time' | 'memory'): Error;
  /** Gets each message once it has dealt with the one before. The conversation ends when it returns a result. */
  hear(message: Message): Promise<Result | undefined | void>;
}

/** A worker thread that does one job at a time, within limits on time and memory. It is stopped if a job is cut short. */
export class Thread {
  isAlive = true;
  private readonly worker: Worker;
  private onFailure?: (error: NodeJS.ErrnoException) => void;

  constructor(file: string) {
    const resourceLimits = { maxOldGenerationSizeMb: MAX_HEAP_MB, maxYoungGenerationSizeMb: NURSERY_MB };
    this.worker = new Worker(packageFile(file), { resourceLimits });
    const end = (error: Error): void => {
      this.isAlive = false;
      this.onFailure?.(error);
    };
    this.worker.on('error', end).on('exit', () => end(new ApiError(503, 'stopping', 'the work was stopped')));
  }

  tell(message: unknown): void {
    this.worker.postMessage(message);
  }

  async converse<Message, Result>(job: unknown, conversation: Conversation<Message, Result>): Promise<Result> {
    const { signal, timeoutMs } = conversation;
    const over = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    let heard = Promise.resolve();
    const outcome = new Promise<Result>((resolve, reject) => {
      timer = setTimeout(() => reject(conversation.overLimit('time')), timeoutMs);
      signal.addEventListener('abort', () => reject(signal.reason as Error), over);
      this.onFailure = (error) =>
        reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? conversation.overLimit('memory') : error);
      const hear = async (message: Message): Promise<void> => {
        const result = over.signal.aborted ? undefined : await conversation.hear(message);
        if (result !== undefined) resolve(result);
      };
      this.worker.on('message', (message: Message) => void (heard = heard.then(() => hear(message)).catch(reject)));
      signal.throwIfAborted();
      this.tell(job);
    }).finally(() => {
      over.abort();
      clearTimeout(timer);
      this.worker.removeAllListeners('message');
    });
    try {
      return await outcome;
    } catch (error) {
      await Promise.all([this.stop(), heard]);
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.isAlive = false;
    await this.worker.terminate();
  }
}
