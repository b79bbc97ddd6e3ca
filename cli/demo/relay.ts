// The console's way out of the demo's namespaces. A Unix socket belongs to no network, so it can join two of them.
import { once } from 'node:events';
import { connect, createServer, type ListenOptions, type NetConnectOpts, type Server } from 'node:net';
import { pipeline } from 'node:stream';

/** In the demo's folder, which only its owner can enter. Both ends run there, since a socket's path must be short. */
export const CONSOLE_SOCKET = 'console.sock';

/** Passes each connection on, byte for byte. */
export async function relay(from: ListenOptions, to: NetConnectOpts): Promise<Server> {
  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ ...to, noDelay: true }).unref();
    pipeline(near.unref(), far, near, () => [near, far].forEach((socket) => socket.destroy()));
  });
  await once(server.listen(from), 'listening');
  return server;
}
