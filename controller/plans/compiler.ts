import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { ApiError } from '../http/errors.js';
import { packageFile } from '../package-file.js';
import type { Job, NewArtifact, Result, Share, Source, WorkerMessage } from './job.js';

/** Each reads the whole policy, which a few firewalls do not repay. */
const FIREWALLS_FOR_A_WORKER = { quick: 200, full: 10 };
const MAX_WORKERS = 4;
const MAX_SPARES = 2;
const MAX_HEAP_MB = 2048;
/** Compiling makes much short-lived data, which a larger nursery collects far less often. */
const NURSERY_MB = 48;
const MAX_SPARE_BYTES = 256 * 1024 * 1024;

export interface Errands {
  store(artifacts: NewArtifact[]): Promise<void>;
  sourceOf(revision: number): Promise<Source>;
}

/** Compiles and analyses off the event loop, within limits on time and memory. A large fleet gets several threads. */
export class Compiler {
  /** Threads are kept for the next plan, unless they have grown large: their code is warm, and several times as fast. */
  private spares: Worker[] = [];

  constructor(private readonly timeoutMs: number) {}

  async run(job: Job, errands: Errands, signal: AbortSignal): Promise<Result> {
    const of = workersFor(job);
    const failed = new AbortController();
    const stop = (): void => failed.abort(signal.reason);
    signal.throwIfAborted();
    signal.addEventListener('abort', stop);
    const parts = await Promise.all(
      Array.from({ length: of }, (_, index) =>
        this.runShare(job, { index, of }, errands, failed.signal).catch((error) => failed.abort(error)),
      ),
    );
    signal.removeEventListener('abort', stop);
    failed.signal.throwIfAborted();
    return (parts as Result[]).reduce(merge);
  }

  async close(): Promise<void> {
    await Promise.all(this.spares.map((worker) => worker.terminate()));
  }

  private async runShare(job: Job, share: Share, errands: Errands, signal: AbortSignal): Promise<Result> {
    const resourceLimits = { maxOldGenerationSizeMb: MAX_HEAP_MB, maxYoungGenerationSizeMb: NURSERY_MB };
    const worker = this.spares.pop() ?? new Worker(packageFile('dist/compile-worker.js'), { resourceLimits });
    const finished = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    let handled = Promise.resolve();
    let isReusable = false;
    try {
      return await new Promise<Result>((resolve, reject) => {
        const advice = `push fewer firewalls at once${job.quick ? '' : ', or use --quick'}`;
        const overLimit = (what: string): void =>
          reject(new ApiError(422, 'compile-limit', `planning ${what}: ${advice}`));
        timer = setTimeout(
          overLimit,
          this.timeoutMs,
          `passed the controller's --compile-timeout of ${this.timeoutMs / 1000} s`,
        );
        signal.addEventListener('abort', () => reject(signal.reason as Error), { signal: finished.signal });
        const handle = async (message: WorkerMessage): Promise<void> => {
          if (finished.signal.aborted) return;
          if ('needs' in message) return worker.postMessage(await errands.sourceOf(message.needs));
          if ('artifacts' in message) return errands.store(message.artifacts);
          isReusable = message.heldBytes < MAX_SPARE_BYTES;
          resolve(message.result);
        };
        worker.removeAllListeners('message').removeAllListeners('error');
        worker.on(
          'message',
          (message: WorkerMessage) => void (handled = handled.then(() => handle(message)).catch(reject)),
        );
        worker.on('error', (error: NodeJS.ErrnoException) => {
          this.spares = this.spares.filter((spare) => spare !== worker);
          if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return reject(error);
          overLimit(`took over ${MAX_HEAP_MB} MB of memory`);
        });
        worker.postMessage([job, share]);
      });
    } finally {
      clearTimeout(timer);
      finished.abort();
      if (isReusable && this.spares.length < MAX_SPARES) this.spares.push(worker);
      else await Promise.all([worker.terminate(), handled]);
    }
  }
}

function workersFor({ source, fleet, quick }: Job): number {
  const size = source.firewalls?.length ?? fleet.size;
  const worthwhile = Math.floor(size / FIREWALLS_FOR_A_WORKER[quick ? 'quick' : 'full']);
  return Math.max(1, Math.min(MAX_WORKERS, availableParallelism(), worthwhile));
}

function merge(one: Result, other: Result): Result {
  for (const [key, group] of other.groups) {
    const twin = one.groups.get(key);
    one.groups.set(key, twin ? { ...twin, firewalls: [...twin.firewalls, ...group.firewalls] } : group);
  }
  const tests = {
    passed: one.tests.passed + other.tests.passed,
    failures: [...one.tests.failures, ...other.tests.failures],
  };
  return { ...one, tests, firewalls: [...one.firewalls, ...other.firewalls] };
}
