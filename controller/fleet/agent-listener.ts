import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { Injectable } from '@nestjs/common';
import { listenFailure } from '../addresses.js';
import type { ListenAddress } from '../settings.js';

/** The agents' TCP port. We hold it rather than gRPC, to know its number and to close every connection at once. */
@Injectable()
export class AgentListener {
  private readonly server = createServer({ noDelay: true });
  private readonly sockets = new Set<Socket>();

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  async listen(
    address: ListenAddress,
    accept: (socket: Socket) => void,
    onError: (error: Error) => void,
  ): Promise<void> {
    this.server.on('connection', (socket) => {
      this.sockets.add(socket);
      socket.once('close', () => this.sockets.delete(socket));
      accept(socket);
    });
    try {
      // A whole fleet reconnects at once after a restart.
      await once(this.server.listen({ ...address, backlog: 4096 }), 'listening');
    } catch (error) {
      throw listenFailure(error, address, '--agent-listen');
    }
    this.server.on('error', onError);
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }
}
