// What a client of the REST API needs, with no code behind it. Fields are only ever added. Times are ISO 8601, and
// numbers that can pass 2^53 are decimal strings. The schemas in api/ give both these types and the OpenAPI document.
import type { Diagnostic } from '../compiler/diagnostic.js';

export type * from './api/access.js';
export type * from './api/blocks.js';
export type * from './api/console.js';
export type * from './api/counters.js';
export type * from './api/firewalls.js';
export type * from './api/grid.js';
export type * from './api/plans.js';
export type * from './api/rollouts.js';
export type * from './api/ssh.js';
export type * from './api/trace.js';

export const API_PREFIX = '/api/v1';
export const CSRF_HEADER = 'x-csrf-token';
export const MAX_PUSH_BYTES = 96 * 1024 * 1024;
export const MAX_PAGE_SIZE = 1000;

export interface Page<T> {
  readonly items: T[];
  /** Pass it as `after` to get the next page. */
  readonly next: string | null;
}

export interface ErrorBody {
  readonly error: { readonly code: string; readonly message: string; readonly diagnostics?: Diagnostic[] };
}

/** The controller takes its next step by itself. */
export function isMoving({ state }: { readonly state: string }): boolean {
  return state === 'running' || state === 'rolling-back';
}
