import { randomUUID } from 'node:crypto';
import { connect, isIPv6 } from 'node:net';
import { vi } from 'vitest';
import { cable } from '../../../cli/demo/namespace.js';
import { Machine } from './machine.js';
import { ADDRESS } from './policy.js';

const CONTROLLER_PORT = 7443;

/** Three hosts in a row: `client` (wan) `fw` (lan) `server`. The server has the controller's address too. */
export class Network {
  client: Machine;
  fw: Machine;
  server: Machine;
  private readonly receivers = new Map();

  async build() {
    [this.client, this.server] = await Promise.all([Machine.create(), Machine.create()]);
    await this.boot();
  }

  async replaceFirewall() {
    await Promise.all([this.client.host.ip('link delete eth0'), this.server.host.ip('link delete eth0')]);
    await this.fw.close();
    await this.boot();
  }

  /** Makes a port on this namespace's loopback answer at the controller's address. */
  async expose(localPort, port = CONTROLLER_PORT) {
    await this.server.listen(ADDRESS.controller, port, (socket) => {
      const inner = connect(localPort, '127.0.0.1').setNoDelay();
      socket.setNoDelay().pipe(inner).pipe(socket);
      inner.on('error', () => socket.destroy());
      socket.on('close', () => inner.destroy());
    });
    return `${ADDRESS.controller}:${port}`;
  }

  /** Makes the controller's packets vanish, both ways, or stops that. */
  partition(on) {
    const drop = (hook, end) =>
      `chain ${hook} { type filter hook ${hook} priority 0; ip ${end} ${ADDRESS.controller} drop; }`;
    const table = `table ip partition { ${drop('input', 'daddr')}; ${drop('output', 'saddr')}; }`;
    return this.server.host.run(['nft', on ? table : 'delete table ip partition']);
  }

  /** Whether the first packet of a new UDP flow from the client arrives: at the server, or at the firewall's `to`. */
  async passes(
    port,
    from = ADDRESS.client,
    to = this.serverFor(from),
    machine = to === this.serverFor(from) ? this.server : this.fw,
  ) {
    const witness = isIPv6(from) ? ADDRESS.witness6 : ADDRESS.witness;
    const receiver = await this.receiver(machine, machine === this.server ? this.serverFor(from) : to, port);
    const heard = [];
    const listen = (message) => heard.push(String(message));
    receiver.on('message', listen);
    // Every policy lets the witness through. Its packet follows the probe, so once it has arrived the probe never will.
    const id = randomUUID();
    const senders = await Promise.all([this.client.udp(from), this.client.udp(witness)]);
    senders.forEach((sender, index) => sender.send(`${id} ${index}`, port, to));
    await vi.waitUntil(() => heard.includes(`${id} 1`), { timeout: 20_000, interval: 2 });
    receiver.off('message', listen);
    for (const sender of senders) sender.close();
    return heard.includes(`${id} 0`);
  }

  receiver(machine, address, port) {
    const key = `${machine.host.pid} ${address} ${port}`;
    if (!this.receivers.has(key)) this.receivers.set(key, machine.udp(address, port));
    return this.receivers.get(key);
  }

  /** Which of these ports the client can reach on the server. */
  async open(...ports) {
    const passed = await Promise.all(ports.map((port) => this.passes(port)));
    return ports.filter((_, index) => passed[index]);
  }

  async close() {
    await Promise.all([this.client, this.fw, this.server].map((machine) => machine.close()));
  }

  private serverFor(from) {
    return isIPv6(from) ? ADDRESS.server6 : ADDRESS.server;
  }

  private async boot() {
    this.fw = await Machine.create();
    const { client, neighbour, witness, client6, witness6, server, server6, controller } = ADDRESS;
    const wan = [`${client}/24`, `${neighbour}/24`, `${witness}/24`, `${client6}/64`, `${witness6}/64`];
    await Promise.all([
      cable([this.fw.host, 'wan', `${ADDRESS.wan}/24`, `${ADDRESS.wan6}/64`], [this.client.host, 'eth0', ...wan]),
      cable(
        [this.fw.host, 'lan', `${ADDRESS.lan}/24`, `${ADDRESS.lan6}/64`],
        [this.server.host, 'eth0', `${server}/24`, `${controller}/24`, `${server6}/64`],
      ),
    ]);
    await Promise.all([
      this.client.host.ip(`route add default via ${ADDRESS.wan}`, `route add default via ${ADDRESS.wan6}`),
      this.server.host.ip(`route add default via ${ADDRESS.lan}`, `route add default via ${ADDRESS.lan6}`),
    ]);
  }
}
