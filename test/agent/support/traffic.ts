import { isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ADDRESS } from './policy.js';

/**
 * Steady UDP flows from the client to the server. Nothing answers them, so they never become established and the policy
 * judges every packet.
 */
export class Traffic {
  private stopped = false;
  private readonly running: Promise<void>;

  private constructor(
    private readonly lab,
    readonly flows,
    limit,
  ) {
    this.running = this.send(limit);
  }

  /** Each flow sends `burst` packets about every millisecond, up to `limit`. */
  static async start(lab, specs, limit = () => Infinity) {
    const flows = [];
    for (const { from = ADDRESS.client, port, burst = 1 } of specs) {
      const to = isIPv6(from) ? ADDRESS.server6 : ADDRESS.server;
      // The first packet finds the neighbours, which would otherwise drop a queue of them.
      await lab.passes(port, isIPv6(from) ? ADDRESS.witness6 : ADDRESS.witness);
      const flow = { from, to, port, burst, sent: 0, received: 0, socket: await lab.client.udp(from) };
      const label = String(flows.push(flow));
      (await lab.receiver(lab.server, to, port)).on(
        'message',
        (message) => String(message) === label && flow.received++,
      );
    }
    return new Traffic(lab, flows, limit);
  }

  /** Returns each flow's counts, once every packet that will ever arrive has. */
  async stop() {
    this.stopped = true;
    await this.running;
    for (const { from, port } of this.flows)
      await this.lab.passes(port, isIPv6(from) ? ADDRESS.witness6 : ADDRESS.witness);
    return this.flows.map(({ sent, received }) => ({ sent, received }));
  }

  private async send(limit) {
    while (!this.stopped && this.lab.isOpen) {
      this.flows.forEach((flow, index) => {
        for (let n = 0; n < flow.burst && flow.sent < limit(); n++, flow.sent++)
          flow.socket.send(String(index + 1), flow.port, flow.to);
      });
      await sleep(1);
    }
  }
}
