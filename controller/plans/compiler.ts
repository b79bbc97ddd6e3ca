import { availableParallelism } from 'node:os';
import { ApiError } from '../http/errors.js';
import { packageFile } from '../package-file.js';
import { MAX_HEAP_MB, WorkerProcess } from '../workers/worker-process.js';
import type { Job, NewArtifact, Result, Share, Source, WorkerMessage } from './job.js';

/** Each reads the whole policy, which a few firewalls do not repay. */
const FIREWALLS_FOR_A_WORKER = { quick: 200, full: 10 };
const MAX_WORKERS = 4;
const MAX_SPARES = 2;
const MAX_SPARE_BYTES = 256 * 1024 * 1024;

export interface Errands {
  store(artifacts: NewArtifact[]): Promise<void>;
  sourceOf(revision: number): Promise<Source>;
}

/** Compiles and analyses off the event loop, within limits on time and memory. A large fleet gets several workers. */
export class Compiler {
  /** Workers are kept for the next plan, unless they have grown large: their code is loaded and warm. */
  private spares: WorkerProcess[] = [];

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
    await Promise.all(this.spares.map((worker) => worker.stop()));
  }

  private async runShare(job: Job, share: Share, errands: Errands, signal: AbortSignal): Promise<Result> {
    this.spares = this.spares.filter(({ isAlive }) => isAlive);
    const worker = this.spares.pop() ?? new WorkerProcess(packageFile('dist/compile-worker.js'));
    const { timeoutMs } = this;
    const { result, heldBytes } = await worker.converse([job, share], {
      timeoutMs,
      signal,
      overLimit(what) {
        const limit =
          what === 'time'
            ? `passed the controller's --compile-timeout of ${timeoutMs / 1000} s`
            : `took over ${MAX_HEAP_MB} MB of memory`;
        const advice = `push fewer firewalls at once${job.quick ? '' : ', or use --quick'}`;
        return new ApiError(422, 'compile-limit', `planning ${limit}: ${advice}`);
      },
      async hear(message: WorkerMessage) {
        if ('needs' in message) return worker.tell(await errands.sourceOf(message.needs));
        return 'artifacts' in message ? errands.store(message.artifacts) : message;
      },
    });
    if (heldBytes < MAX_SPARE_BYTES && this.spares.length < MAX_SPARES) this.spares.push(worker);
    else await worker.stop();
    return result;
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
