// Runs in a network namespace, and hands its parent sockets made there. A socket stays in the namespace of its birth.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer, isIPv6 } from 'node:net';

const MAKERS = {
  async udp({ address, port }) {
    const socket = createSocket({ type: isIPv6(address) ? 'udp6' : 'udp4', recvBufferSize: 4 << 20 });
    await once(socket.bind(port, address), 'listening');
    return socket;
  },
  async listen({ address, port }) {
    const server = createServer();
    await once(server.listen(port, address), 'listening');
    return server;
  },
  async connect({ address, port, from }) {
    const socket = connect({ host: address, port, localAddress: from });
    await once(socket, 'connect');
    return socket;
  },
};

process.on('message', ({ id, kind, ...options }) => {
  MAKERS[kind](options).then(
    // Until this process has let go of a socket, it may take a connection or a datagram that is meant for the parent.
    (socket) =>
      process.send({ id }, socket, () => {
        socket.close?.();
        process.send({ id, isReleased: true });
      }),
    (error) => process.send({ id, error: error.message }),
  );
});
