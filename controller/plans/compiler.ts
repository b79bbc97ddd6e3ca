import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { ApiError } from '../http/errors.js';
import { packageFile } from '../package-file.js';
import type { Job, NewArtifact, Result, Share, Source, WorkerMessage } from './job.js';

/** Each reads the whole policy, which a few firewalls do not repay. */
const FIREWALLS_FOR_A_WORKER = 25;
const MAX_WORKERS = 4;
const MAX_HEAP_MB = 2048;
/** Compiling makes much short-lived data, which a larger nursery collects far less often. */
const NURSERY_MB = 96;

export interface Errands {
  store(artifacts: NewArtifact[]): Promise<void>;
  sourceOf(revision: number): Promise<Source>;
}

/** Compiles and analyses off the event loop, within limits on time and memory. A large fleet gets several threads. */
export async function runJob(job: Job, errands: Errands, timeoutMs: number, signal: AbortSignal): Promise<Result> {
  const size = job.source.firewalls?.length ?? job.fleet.size;
  const of = Math.max(1, Math.min(MAX_WORKERS, availableParallelism(), Math.floor(size / FIREWALLS_FOR_A_WORKER)));
  const failed = new AbortController();
  const stop = (): void => failed.abort(signal.reason);
  signal.throwIfAborted();
  signal.addEventListener('abort', stop);
  const parts = await Promise.all(
    Array.from({ length: of }, (_, index) =>
      runShare(job, { index, of }, errands, timeoutMs, failed.signal).catch((error) => failed.abort(error)),
    ),
  );
  signal.removeEventListener('abort', stop);
  failed.signal.throwIfAborted();
  return (parts as Result[]).reduce(merge);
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

async function runShare(
  job: Job,
  share: Share,
  errands: Errands,
  timeoutMs: number,
  signal: AbortSignal,
): Promise<Result> {
  const worker = new Worker(packageFile('dist/compile-worker.js'), {
    workerData: [job, share],
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB, maxYoungGenerationSizeMb: NURSERY_MB },
  });
  const finished = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  let handled = Promise.resolve();
  try {
    return await new Promise<Result>((resolve, reject) => {
      const advice = `push fewer firewalls at once${job.quick ? '' : ', or use --quick'}`;
      const overLimit = (message: string): void => reject(new ApiError(422, 'compile-limit', message));
      timer = setTimeout(
        overLimit,
        timeoutMs,
        `planning passed the controller's --compile-timeout of ${timeoutMs / 1000} s: ${advice}`,
      );
      signal.addEventListener('abort', () => reject(signal.reason as Error), { signal: finished.signal });
      const handle = async (message: WorkerMessage): Promise<void> => {
        if (finished.signal.aborted) return;
        if ('result' in message) resolve(message.result);
        else if ('needs' in message) worker.postMessage(await errands.sourceOf(message.needs));
        else await errands.store(message.artifacts);
      };
      worker.on(
        'message',
        (message: WorkerMessage) => void (handled = handled.then(() => handle(message)).catch(reject)),
      );
      worker.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return reject(error);
        overLimit(`planning took over ${MAX_HEAP_MB} MB of memory: ${advice}`);
      });
    });
  } finally {
    clearTimeout(timer);
    finished.abort();
    await Promise.all([worker.terminate(), handled]);
  }
}
