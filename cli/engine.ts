import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';

/** A policy of this size compiles in about a second. */
const SHORT_JOB_BYTES = 2 << 20;

/** Sets V8 up for compiling this file. */
export function tuneEngine(path: string): void {
  // Left to itself, V8 lets the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=100');
  // In a short job, optimizing code takes more from two cores than it gives back. Later versions lack the first flag.
  if (process.versions.node.startsWith('20.') && sizeOf(path) < SHORT_JOB_BYTES) {
    setFlagsFromString('--interrupt-budget=400000');
    setFlagsFromString('--no-turbo-inlining');
  }
}

export function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // Reading the file will say what is wrong.
    return 0;
  }
}
