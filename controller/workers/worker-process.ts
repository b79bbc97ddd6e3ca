import { fork, type ChildProcess, type Serializable } from 'node:child_process';
import { ApiError } from '../http/errors.js';

export const MAX_HEAP_MB = 2048;
const KEPT_ERROR_CHARACTERS = 16_384;
/** As for `glacis compile`: `cli/engine.ts` has the reasons. A flag that a later Node lacks would keep it from starting. */
const TUNING = [
  '--heap-growing-percent=100',
  ...(process.versions.node.startsWith('20.') ? ['--no-turbo-inlining', '--no-allocation-site-pretenuring'] : []),
];

export interface Conversation<Message, Result> {
  readonly timeoutMs: number;
  readonly signal: AbortSignal;
  overLimit(what: 'time' | 'memory'): Error;
  /** Gets each message once it has dealt with the one before. The conversation ends when it returns a result. */
  hear(message: Message): Promise<Result | undefined | void>;
}

type Failure = Error | 'memory';

/**
 * Does one job at a time, within limits on time and memory, and is stopped if a job is cut short. It is no thread, because
 * a thread whose heap overflows with one long string takes its whole process down.
 */
export class WorkerProcess {
  isAlive = true;
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private onFailure?: (failure: Failure) => void;

  constructor(file: string, heapMb: number = MAX_HEAP_MB) {
    this.child = fork(file, {
      execArgv: [`--max-old-space-size=${heapMb}`, ...TUNING],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let errors = '';
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS);
    });
    const end = (failure: Failure): void => {
      this.isAlive = false;
      this.onFailure?.(failure);
    };
    this.child.on('error', end);
    this.ended = new Promise((resolve) =>
      this.child.on('close', (_, signal) => {
        end(this.isAlive ? causeOfEnd(signal, errors) : stopped());
        resolve();
      }),
    );
  }

  tell(message: Serializable): void {
    // If it cannot be sent, the process is ending, and its end says why.
    this.child.send(message, () => undefined);
  }

  async converse<Message, Result>(job: Serializable, conversation: Conversation<Message, Result>): Promise<Result> {
    const { signal, timeoutMs } = conversation;
    const over = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    let heard = Promise.resolve();
    const outcome = new Promise<Result>((resolve, reject) => {
      timer = setTimeout(() => reject(conversation.overLimit('time')), timeoutMs);
      signal.addEventListener('abort', () => reject(signal.reason as Error), over);
      this.onFailure = (failure) => reject(failure === 'memory' ? conversation.overLimit(failure) : failure);
      const hear = async (message: Message): Promise<void> => {
        const result = over.signal.aborted ? undefined : await conversation.hear(message);
        if (result !== undefined) resolve(result);
      };
      this.child.on('message', (message: Message) => void (heard = heard.then(() => hear(message)).catch(reject)));
      signal.throwIfAborted();
      this.tell(job);
    }).finally(() => {
      over.abort();
      clearTimeout(timer);
      this.child.removeAllListeners('message');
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
    this.child.kill('SIGKILL');
    await this.ended;
  }
}

const stopped = (): ApiError => new ApiError(503, 'stopping', 'the work was stopped');

function causeOfEnd(signal: NodeJS.Signals | null, errors: string): Failure {
  if (/^FATAL ERROR: .*out of memory|^# Fatal JavaScript (?:invalid size|out of memory)/m.test(errors)) return 'memory';
  // A terminal and systemd send these to the controller's children as well.
  if (signal === 'SIGINT' || signal === 'SIGTERM') return stopped();
  if (signal === 'SIGKILL')
    return new ApiError(503, 'killed', "the work was killed: see if the controller's machine is short of memory");
  return new Error(`a worker ended${signal ? ` with ${signal}` : ''}: ${errors.trim()}`);
}
