import type { Diagnostic } from '../../compiler/diagnostic.js';

/** A failure that the caller may be told about. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly diagnostics?: Diagnostic[],
  ) {
    super(message);
  }
}

export function notFound(kind: string, name: string | number): ApiError {
  return new ApiError(404, 'not-found', `there is no ${kind} ${JSON.stringify(name)}`);
}
