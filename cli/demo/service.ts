import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Namespace } from './namespace.js';

const PATIENCE_MS = 60_000;
const STOP_GRACE_MS = 5000;
const POLL_MS = 100;

/** Looks again and again until `accept` likes what it sees, and returns that. */
export async function waitFor<T>(
  what: string,
  look: () => T | Promise<T>,
  accept: (seen: T) => unknown = Boolean,
): Promise<T> {
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    const seen = await look();
    if (accept(seen)) return seen;
    if (performance.now() > deadline)
      throw new Error(`gave up waiting for ${what}; the last was ${JSON.stringify(seen)}`);
    await sleep(POLL_MS);
  }
}

/** A long-running program on a host, with its output in a log file. */
export class Service {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<unknown>;
  private start = '';

  constructor(
    host: Namespace,
    command: readonly string[],
    private readonly logFile: string,
    cwd?: string,
  ) {
    const log = createWriteStream(logFile, { flags: 'a' }).on('error', () => undefined);
    this.child = host.spawn(command, { cwd });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on('data', (chunk: Buffer) => {
        log.write(chunk);
        if (this.start.length < 65_536) this.start += chunk.toString();
      });
    }
    this.child.once('close', () => log.end());
    this.closed = once(this.child, 'exit');
  }

  get running(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  get log(): string {
    return readFileSync(this.logFile, 'utf8');
  }

  /** Waits for it to print `word` as it starts. */
  async says(word: string): Promise<this> {
    await waitFor(`"${word}" in ${this.logFile}`, () => this.start.includes(word) || !this.running);
    if (!this.running) throw new Error(`a program stopped as it started: ${this.start}`);
    return this;
  }

  /** Returns its exit status. */
  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.child.kill(signal);
    const timer = setTimeout(() => this.child.kill('SIGKILL'), STOP_GRACE_MS);
    await this.closed;
    clearTimeout(timer);
    return this.child.exitCode;
  }
}
