import { setFlagsFromString } from 'node:v8';
import { tuneNode20 } from '../agent/system/engine.js';
import { sizeOf } from './files.js';

/** A policy of this size compiles in about a second. */
const SHORT_JOB_BYTES = 2 << 20;

/** Left to itself, V8 lets the heap grow to four times what is in use before it collects. */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=100');
}

/** Sets V8 up for compiling this file. */
export function tuneEngine(path: string): void {
  limitHeapGrowth();
  // Each stage runs for a short while only. Inlining repays less than it costs, and what V8 learns of how long objects
  // live is wrong for the next stage, whose optimized code it then throws away.
  tuneNode20('--no-turbo-inlining', '--no-allocation-site-pretenuring', '--semi-space-growth-factor=16');
  if (sizeOf(path) < SHORT_JOB_BYTES) tuneNode20('--interrupt-budget=400000');
}
