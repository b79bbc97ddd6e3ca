import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { ErrorBody } from '../api.js';

export const REQUEST_TIMEOUT_MS = 300_000;

type Refusal = readonly [status: number, code: string, message: string];

const REFUSALS: Record<string, Refusal> = {
  // The limit on headers is Node's own.
  ERR_HTTP_REQUEST_TIMEOUT: [
    408,
    'request-timeout',
    `a request's headers must arrive within 60 s, and all of it within ${REQUEST_TIMEOUT_MS / 1000} s`,
  ],
  HPE_HEADER_OVERFLOW: [431, 'request-header-fields-too-large', 'the path and the headers are too long'],
};
const UNREADABLE: Refusal = [400, 'bad-request', 'this is not an HTTP request'];

/** For what Node's server turns away. There is no reply object then, so the usual error goes straight to the socket. */
export function refuseRequest(error: NodeJS.ErrnoException, socket: Socket): void {
  const [status, code, message] = REFUSALS[error.code ?? ''] ?? UNREADABLE;
  const body = JSON.stringify({ error: { code, message } } satisfies ErrorBody);
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    'Content-Type: application/json',
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}
