// One line on a terminal's standard error, which says what a command is busy with and is gone when it is done.
import { printable } from '../compiler/diagnostic.js';

const ERASE = '\r\x1b[K';
const SHOW_TIME_AFTER_S = 2;
let isShown = false;

export function hasProgressLine(): boolean {
  return process.stderr.isTTY && process.env.TERM !== 'dumb';
}

export function showProgress(text: string): void {
  if (!hasProgressLine()) return;
  process.stderr.write(ERASE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
  isShown = true;
}

/** Comes before any other output. */
export function clearProgress(): void {
  if (isShown) process.stderr.write(ERASE);
  isShown = false;
}

/** Such as `Checking edge (3 of 120)`. */
export function step(verb: string, name: string, index: number, count: number): string {
  return `${verb} ${name}${count > 1 ? ` (${index + 1} of ${count})` : ''}`;
}

export function during<T>(text: string, work: () => T): T {
  showProgress(text);
  try {
    return work();
  } finally {
    clearProgress();
  }
}

/** Counts the seconds too. */
export function whileWaiting<T>(text: string, work: Promise<T>): Promise<T> {
  let seconds = 0;
  showProgress(text);
  const timer = setInterval(() => ++seconds >= SHOW_TIME_AFTER_S && showProgress(`${text}: ${seconds} s`), 1000);
  return work.finally(() => {
    clearInterval(timer);
    clearProgress();
  });
}
