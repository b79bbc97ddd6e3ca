import { status, type StatusObject } from '@grpc/grpc-js';
import type { Logger } from 'pino';
import { EnrolmentError } from '../enrolment/enrolment.js';

/** A failure that an agent may be told about. */
export class RpcError extends Error {
  constructor(
    readonly code: status,
    message: string,
  ) {
    super(message);
  }
}

export function revoked(): RpcError {
  return new RpcError(status.PERMISSION_DENIED, 'the controller no longer accepts this agent: enrol it again');
}

/** An unexpected failure goes to the log, and the agent is told to try again. */
export function rpcStatus(error: unknown, log: Logger): Pick<StatusObject, 'code' | 'details'> {
  if (error instanceof RpcError) return { code: error.code, details: error.message };
  if (error instanceof EnrolmentError)
    return { code: error.blame === 'token' ? status.UNAUTHENTICATED : status.INVALID_ARGUMENT, details: error.message };
  log.error({ err: error }, 'a call from an agent failed');
  return { code: status.UNAVAILABLE, details: 'the controller failed: its log says why' };
}
