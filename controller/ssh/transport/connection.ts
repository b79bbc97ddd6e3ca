import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Client, ClientChannel } from 'ssh2';
import { greet, type Login } from './handshake.js';

const DIAL_MS = 10_000;

export interface Route {
  readonly login: Login;
  readonly jump?: Login;
  readonly legacyAlgorithms: boolean;
}

/** A login to a host whose key has been verified. */
export class Connection {
  pin = '';
  greeting = '';
  jumpPin?: string;
  /** Absent behind a jump host. */
  socket?: Socket;
  private client?: Client;
  private readonly streams: Duplex[] = [];
  private readonly onAbort = (): void => this.cut();

  private constructor(private readonly signal?: AbortSignal) {
    signal?.addEventListener('abort', this.onAbort);
  }

  /** `signal` ends it at any time. */
  static async open({ login, jump, legacyAlgorithms: legacy }: Route, signal?: AbortSignal): Promise<Connection> {
    const connection = new Connection(signal);
    try {
      const first = jump && (await greet(jump, { legacy, isJump: true, dial: () => connection.dial(jump) }));
      const dial = async (): Promise<Duplex> =>
        first ? connection.tunnel(first.client, login) : (connection.socket = await connection.dial(login));
      const { client, pin, greeting } = await greet(login, { legacy, isJump: false, dial });
      connection.client = client;
      connection.pin = pin;
      connection.greeting = greeting;
      connection.jumpPin = first?.pin;
      return connection;
    } catch (error) {
      connection.cut();
      throw error;
    }
  }

  exec(command: string): Promise<ClientChannel> {
    return this.channel((done) => this.client!.exec(command, done));
  }

  /** Wide, so that a device does not fold or scroll what is typed. */
  terminal(): Promise<ClientChannel> {
    return this.channel((done) => this.client!.shell({ term: 'vt100', cols: 511, rows: 24 }, done));
  }

  /** Says goodbye if it can, but never waits: new rules may have cut the connection. */
  close(): void {
    this.client?.end();
    setImmediate(() => this.cut());
  }

  private cut(): void {
    this.signal?.removeEventListener('abort', this.onAbort);
    for (const stream of this.streams) stream.destroy();
  }

  private async dial({ host, port }: Login): Promise<Socket> {
    this.signal?.throwIfAborted();
    const socket = connect({ host, port, noDelay: true }).on('error', () => undefined);
    this.streams.push(socket);
    const timer = setTimeout(() => socket.destroy(new Error('it does not answer')), DIAL_MS);
    const closed = once(socket, 'close').then(() => Promise.reject(new Error('it was given up')));
    await Promise.race([once(socket, 'connect'), closed]).finally(() => clearTimeout(timer));
    return socket;
  }

  private tunnel(jump: Client, { host, port }: Login): Promise<Duplex> {
    return this.channel((done) => jump.forwardOut('127.0.0.1', 0, host, port, done)).catch((error: Error) => {
      throw new Error(`the jump host cannot reach it: ${error.message.replace(/^\(SSH\) /, '')}`);
    });
  }

  private channel(ask: (done: (error: Error | undefined, it: ClientChannel) => void) => void): Promise<ClientChannel> {
    return new Promise((resolve, reject) => {
      ask((error, channel) => {
        clearTimeout(timer);
        if (error) reject(error);
        else resolve(channel.on('error', () => undefined));
      });
      const timer = setTimeout(() => reject(new Error('it does not answer')), DIAL_MS);
    });
  }
}
