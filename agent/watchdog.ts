import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { toolEnvironment } from './system/run.js';

export const WATCHDOG_COMMAND = 'await-confirmation';

/** Sees that an unconfirmed plan is rolled back on time even if this process has ended, however it ended. */
export class Watchdog {
  private waiter?: ChildProcess;

  constructor(
    private readonly program: string,
    private readonly stateDir: string,
  ) {}

  arm(): void {
    if (this.waiter) return;
    // xargs costs almost nothing while it waits for the end of its input, which comes when we die.
    const command = ['-0', process.execPath, this.program, WATCHDOG_COMMAND, '--state-dir'];
    const waiter = spawn('xargs', command, {
      cwd: '/',
      detached: true,
      env: toolEnvironment(),
      stdio: ['pipe', 'ignore', 'ignore'],
    }).on('error', () => undefined);
    if (waiter.pid === undefined) throw new Error('cannot start the rollback timer: xargs is not installed');
    waiter.stdin.on('error', () => undefined).write(this.stateDir);
    (waiter.stdin as Socket).unref();
    waiter.once('exit', () => this.waiter === waiter && (this.waiter = undefined)).unref();
    this.waiter = waiter;
  }

  disarm(): void {
    this.waiter?.kill('SIGKILL');
    this.waiter = undefined;
  }
}
