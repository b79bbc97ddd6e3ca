import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Namespace } from '../../../cli/demo/namespace.js';

const SOCKET_MAKER = fileURLToPath(new URL('socket-maker.mjs', import.meta.url));

/** A namespace whose sockets the test itself holds. */
export class Machine {
  private maker;
  private readonly waiting = new Map();
  private readonly sockets = new Set();
  private nextId = 0;

  private constructor(readonly host: Namespace) {}

  static async create() {
    return new Machine(await Namespace.create());
  }

  udp(address, port = 0) {
    return this.make({ kind: 'udp', address, port });
  }

  async listen(address, port, onConnection) {
    const server = await this.make({ kind: 'listen', address, port });
    return server.on('connection', (socket) => onConnection(this.keep(socket)));
  }

  connect(address, port, from?) {
    return this.make({ kind: 'connect', address, port, from });
  }

  /** Runs a shell command that must succeed. */
  sh(script) {
    return this.host.run(['sh', '-ec', script]);
  }

  async close() {
    // Sockets that were closed just now leave the set first.
    await setImmediate();
    for (const socket of this.sockets) (socket.destroy ?? socket.close).call(socket);
    await this.host.close();
  }

  private make(request) {
    this.maker ??= this.host
      .spawn([process.execPath, SOCKET_MAKER], { stdio: ['pipe', 'pipe', 'inherit', 'ipc'] })
      .on('message', ({ id, error, isReleased }, socket) => {
        const request = this.waiting.get(id);
        if (error) request.reject(new Error(error));
        else if (isReleased) request.resolve(request.socket);
        else request.socket = this.keep(socket);
      });
    const id = this.nextId++;
    this.maker.send({ id, ...request });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  private keep(socket) {
    this.sockets.add(socket);
    return socket.on('error', () => undefined).once('close', () => this.sockets.delete(socket));
  }
}
