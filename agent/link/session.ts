import type { ClientDuplexStream, ServiceError } from '@grpc/grpc-js';
import { MAX_AGENT_MESSAGE_BYTES } from '../../proto/limits.js';
import {
  statusCodec,
  type AddressAnswer,
  type AgentMessage,
  type ControllerMessage,
  type Status,
} from '../../proto/messages.js';
import type { FleetClient } from '../../proto/service.js';
import type { Total } from '../ledger.js';
import { messageOf } from '../system/errors.js';

const CONNECT_MS = 10_000;
/** Well within the controller's limits on a message's bytes and fields. */
const REPORT_BYTES = MAX_AGENT_MESSAGE_BYTES / 4;
const BYTES_BESIDE_AN_ID = 32;

export function reasonOf(error: unknown): string {
  return (error as Partial<ServiceError>).details ?? messageOf(error);
}

/** One stream to the controller, which owns its connection. Keep-alive pings end it if the controller vanishes. */
export class Session {
  /** Gives the reason. */
  readonly ended: Promise<string>;
  readonly startedAt = performance.now();
  close!: (reason: string) => void;
  private readonly stream: ClientDuplexStream<AgentMessage, ControllerMessage>;
  private lastStatus?: Buffer;
  private readonly lastPackets = new Map<string, bigint>();

  private constructor(
    client: FleetClient,
    readonly address: string,
    receive: (message: ControllerMessage) => void,
  ) {
    this.stream = client.connect();
    this.ended = new Promise<string>((resolve) => (this.close = resolve)).finally(() => {
      this.stream.cancel();
      client.close();
    });
    this.stream.on('data', receive);
    this.stream.on('error', (error) => this.close(reasonOf(error)));
    this.stream.on('end', () => setImmediate(this.close, 'the controller closed the stream'));
  }

  /** Returns once the controller has accepted our certificate, and throws if it does not. */
  static open(client: FleetClient, address: string, receive: (message: ControllerMessage) => void): Promise<Session> {
    const session = new Session(client, address, receive);
    const timer = setTimeout(session.close, CONNECT_MS, 'no answer');
    return new Promise<Session>((resolve, reject) => {
      session.stream.once('metadata', () => resolve(session));
      void session.ended.then((reason) => reject(new Error(reason)));
    }).finally(() => clearTimeout(timer));
  }

  /** The address that it is connected to, which for a name may be one of several. */
  get peer(): string {
    return this.stream
      .getPeer()
      .replace(/:\d+$/, '')
      .replace(/^\[|\]$/g, '');
  }

  /** Sends it unless it is the last one again. */
  sendStatus(status: Status): void {
    const encoded = statusCodec.encode(status);
    if (!this.lastStatus?.equals(encoded)) this.stream.write({ status });
    this.lastStatus = encoded;
  }

  sendAnswer(addressAnswer: AddressAnswer): void {
    this.stream.write({ addressAnswer });
  }

  /** Sends those that have changed on this stream. They are running totals, so a lost report costs nothing. */
  sendTotals(epoch: string, all: readonly Total[]): void {
    let [totals, size] = [[] as Total[], 0];
    for (const total of all) {
      if (this.lastPackets.get(total.ruleId) === total.packets) continue;
      this.lastPackets.set(total.ruleId, total.packets);
      totals.push(total);
      if ((size += Buffer.byteLength(total.ruleId) + BYTES_BESIDE_AN_ID) < REPORT_BYTES) continue;
      this.stream.write({ counters: { epoch, totals } });
      [totals, size] = [[], 0];
    }
    if (totals.length > 0) this.stream.write({ counters: { epoch, totals } });
  }
}
