import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ApiError } from './errors.js';

/** A signal that fires once nobody waits for the answer. */
export const Abandoned = createParamDecorator((_: unknown, context: ExecutionContext): AbortSignal => {
  const { raw } = context.switchToHttp().getResponse<FastifyReply>();
  const control = new AbortController();
  const abort = (): void => control.abort(new ApiError(499, 'abandoned', 'the client has gone'));
  if (raw.closed) abort();
  raw.once('close', abort);
  return control.signal;
});
