import { randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync, symlinkSync } from 'node:fs';
import { uptime } from 'node:os';
import { codeOf } from './errors.js';
import { IS_LINUX } from './platform.js';

/** A BSD empties that folder when it starts. Its own record of the boot's time moves with the clock. */
const BSD_BOOT_LINK = '/var/run/glacis-agent.boot';

let currentBoot: string | undefined;

export function bootId(): string {
  return (currentBoot ??= IS_LINUX ? readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim() : bsdBootId());
}

function bsdBootId(): string {
  try {
    // A link gets its name and its content in one step.
    symlinkSync(randomUUID(), BSD_BOOT_LINK);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
  return readlinkSync(BSD_BOOT_LINK);
}

/** A moment that other processes can wait for, and that no change of the wall clock moves. */
export interface Deadline {
  readonly boot: string;
  readonly uptimeMs: number;
}

export function deadlineIn(ms: number): Deadline {
  return { boot: bootId(), uptimeMs: uptime() * 1000 + ms };
}

/** A deadline from before the last boot has passed. */
export function msUntil({ boot, uptimeMs }: Deadline): number {
  return boot === bootId() ? Math.max(0, Math.ceil(uptimeMs - uptime() * 1000)) : 0;
}

/** Spreads a fleet's requests out, by up to a tenth either way. */
export function jittered(ms: number): number {
  return ms * (0.9 + Math.random() * 0.2);
}

/** Doubles with each failure up to `longest`, and is then drawn from its upper half. */
export function backoff(failures: number, first: number, longest: number): number {
  return Math.min(longest, first * 2 ** Math.min(failures, 30)) * (0.5 + Math.random() / 2);
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** One timer, which setting again replaces. It never keeps the process alive. */
export class Alarm {
  private timer?: NodeJS.Timeout;

  set(ms: number, ring: () => void): void {
    this.clear();
    const longer = (): void => this.set(ms - LONGEST_TIMEOUT_MS, ring);
    this.timer = setTimeout(ms > LONGEST_TIMEOUT_MS ? longer : ring, Math.min(ms, LONGEST_TIMEOUT_MS)).unref();
  }

  clear(): void {
    clearTimeout(this.timer);
  }
}
