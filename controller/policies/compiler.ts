import { Worker } from 'node:worker_threads';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError } from '../http/errors.js';
import { packageFile } from '../package-file.js';
import { SETTINGS, type Settings } from '../settings.js';
import type { CompileJob, CompileResult } from './compile-job.js';

const MAX_HEAP_MB = 2048;

/** Compiles off the event loop, within limits on time and memory. */
@Injectable()
export class Compiler {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  async compile(job: CompileJob, signal: AbortSignal): Promise<CompileResult> {
    signal.throwIfAborted();
    const { compileTimeoutMs } = this.settings;
    const worker = new Worker(packageFile('dist/compile-worker.js'), {
      workerData: job,
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
    });
    const finished = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<CompileResult>((resolve, reject) => {
        const overLimit = (message: string): void => reject(new ApiError(422, 'compile-limit', message));
        timer = setTimeout(
          overLimit,
          compileTimeoutMs,
          `compiling took over ${compileTimeoutMs / 1000} s: push fewer firewalls, or raise the controller's --compile-timeout`,
        );
        signal.addEventListener('abort', () => reject(signal.reason as Error), { signal: finished.signal });
        worker.once('message', resolve);
        worker.on('error', (error: NodeJS.ErrnoException) => {
          if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return reject(error);
          overLimit(`compiling took over ${MAX_HEAP_MB} MB of memory: push fewer firewalls at once`);
        });
      });
    } finally {
      clearTimeout(timer);
      finished.abort();
      await worker.terminate();
    }
  }
}
