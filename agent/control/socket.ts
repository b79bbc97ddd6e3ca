// The daemon's control socket: one JSON request and one JSON reply on each connection. Only the owner can reach it.
import { once } from 'node:events';
import { chmodSync, closeSync, openSync, rmSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { codeOf, messageOf } from '../system/errors.js';
import { IS_LINUX } from '../system/platform.js';

const LARGEST_MESSAGE_BYTES = 256 * 1024 * 1024;

export interface Request {
  readonly operation: string;
  readonly argument: unknown;
}

export type Reply = { readonly result: unknown } | { readonly error: string };

/** A socket's path may have only 107 bytes, so on Linux it is reached through an open descriptor of its folder. */
const pathIn = (stateDir: string, folder: number): string =>
  `${IS_LINUX ? `/proc/self/fd/${folder}` : stateDir}/control.sock`;

async function receive(socket: Socket): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  socket.on('data', (chunk: Buffer) => {
    if ((size += chunk.length) > LARGEST_MESSAGE_BYTES) chunks.length = 0;
    else chunks.push(chunk);
  });
  await once(socket, 'end');
  if (size > LARGEST_MESSAGE_BYTES) throw new Error(`the request is over ${LARGEST_MESSAGE_BYTES >> 20} MiB`);
  return JSON.parse(Buffer.concat(chunks).toString());
}

/** The caller holds the state directory's lock. Returns a function that stops listening. */
export async function serve(stateDir: string, handle: (request: Request) => Promise<unknown>): Promise<() => void> {
  const folder = openSync(stateDir, 'r');
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    socket.on('error', () => undefined);
    void receive(socket)
      .then((request) => handle(request as Request))
      .then(
        (result): Reply => ({ result }),
        (error: unknown): Reply => ({ error: messageOf(error) }),
      )
      .then((reply) => socket.end(JSON.stringify(reply)));
  });
  rmSync(pathIn(stateDir, folder), { force: true });
  await once(server.listen(pathIn(stateDir, folder)), 'listening');
  chmodSync(pathIn(stateDir, folder), 0o600);
  return () => server.close();
}

/** Returns nothing if no daemon is listening. */
export async function ask(stateDir: string, request: Request): Promise<Reply | undefined> {
  const folder = openSync(stateDir, 'r');
  const socket = connect({ path: pathIn(stateDir, folder), allowHalfOpen: true });
  try {
    await once(socket, 'connect');
  } catch (error) {
    if (['ENOENT', 'ECONNREFUSED', 'EAGAIN'].includes(codeOf(error) ?? '')) return undefined;
    throw error;
  } finally {
    closeSync(folder);
  }
  socket.end(JSON.stringify(request));
  return (await receive(socket).catch(() => ({ error: 'the agent stopped before it answered' }))) as Reply;
}
