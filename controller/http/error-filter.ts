import { STATUS_CODES } from 'node:http';
import { HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyError, FastifyReply } from 'fastify';
import type { Logger } from 'pino';
import type { ErrorBody } from '../api.js';
import { ApiError } from './errors.js';

const codeOf = (status: number): string => (STATUS_CODES[status] ?? 'error').toLowerCase().replaceAll(' ', '-');

/** For a URL that the router cannot read, which no filter sees. */
export function refuseUrl({ statusCode = 400 }: FastifyError, _: unknown, reply: FastifyReply): void {
  const message = statusCode === 414 ? 'a part of the path is too long' : 'the path has a % that starts no character';
  void reply.status(statusCode).send({ error: { code: codeOf(statusCode), message } } satisfies ErrorBody);
}

/** Gives every failure the same shape, and keeps the unexpected ones for the log. */
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Logger) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const { status, code, message, diagnostics } = this.explain(error);
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    if (status === 401) void reply.header('www-authenticate', 'Bearer');
    if (status === 429) void reply.header('retry-after', '1');
    void reply
      .type('application/json')
      .status(status)
      .send({ error: { code, message, diagnostics } } satisfies ErrorBody);
  }

  private explain(error: unknown): ApiError {
    if (error instanceof ApiError) return error;
    const status = error instanceof HttpException ? error.getStatus() : (error as { statusCode?: number }).statusCode;
    if (status !== undefined && status < 500) return new ApiError(status, codeOf(status), (error as Error).message);
    this.log.error({ err: error }, 'a request failed');
    return new ApiError(500, 'internal', 'the controller failed: its log says why');
  }
}
