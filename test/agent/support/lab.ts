import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { connect, isIPv6 } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFailed, onTestFinished, vi } from 'vitest';
import { ask } from '../../../agent/control/socket.js';
import { cable } from '../../../cli/demo/namespace.js';
import { artifactOf, fwb } from '../../support/fwb.js';
import { ScriptedController } from './controller.js';
import { Machine } from './machine.js';
import { ADDRESS } from './policy.js';

export const TARGETS = ['nftables', 'iptables'];
export const BACKENDS = ['nftables', 'iptables-nft', 'iptables-legacy'];
const AGENT = resolve('dist/glacis-agent.cjs');
const GLACIS = resolve('dist/glacis.js');
const CONTROLLER_PORT = 7443;

export const eventually = (check, timeout = 45_000) => vi.waitFor(check, { timeout, interval: 50 });
export const soon = (read) => expect.poll(read, { timeout: 45_000, interval: 50 });

/** `client` (wan) `fw` (lan) `server`, with a state directory. It lasts as long as the test that makes it. */
export class Lab {
  readonly dir = mkdtempSync(join(tmpdir(), 'glacis-lab-'));
  stateDir = join(this.dir, 'state');
  readonly env = {
    ...process.env,
    GLACIS_AGENT_STATE_DIR: this.stateDir,
    XTABLES_LOCKFILE: join(this.dir, 'xtables.lock'),
  };
  readonly target;
  readonly iptables;
  client: Machine;
  fw: Machine;
  server: Machine;
  controller: ScriptedController;
  daemon;
  log = '';
  isOpen = true;
  /** Goes before the agent's commands, to show them another boot or another disk. */
  wrapper = [];
  private readonly receivers = new Map();

  constructor(backend) {
    this.target = backend.split('-')[0];
    this.iptables = this.target === 'iptables' && backend !== 'iptables' ? backend : 'iptables-nft';
  }

  static async create(backend) {
    const lab = new Lab(backend);
    onTestFinished(() => lab.close());
    onTestFailed(() => console.error(lab.log));
    [lab.client, lab.server] = await Promise.all([Machine.create(), Machine.create()]);
    await lab.boot();
    return lab;
  }

  /** Replaces the firewall with a new one that has only its disk. */
  async reboot() {
    await Promise.all([this.client.host.ip('link delete eth0'), this.server.host.ip('link delete eth0')]);
    await this.fw.close();
    const bootId = this.write('boot-id', randomUUID());
    this.wrapper = [
      'unshare',
      '--mount',
      'sh',
      '-c',
      `mount --bind ${bootId} /proc/sys/kernel/random/boot_id && exec "$@"`,
      'sh',
    ];
    await this.boot();
  }

  write(name, content) {
    writeFileSync(join(this.dir, name), content);
    return join(this.dir, name);
  }

  agent(...args) {
    return this.fw.host.attempt([...this.wrapper, process.execPath, AGENT, ...args], { env: this.env });
  }

  /** Runs `glacis apply`, whatever its exit status. */
  tryApply(policy, ...flags) {
    const file = this.write('policy.fwb', fwb(policy));
    const args = ['apply', file, '--firewall', 'fw', '--target', this.target, ...this.backendFlag, ...flags];
    return this.fw.host.attempt([...this.wrapper, process.execPath, GLACIS, ...args], { env: this.env });
  }

  async apply(policy, ...flags) {
    const result = await this.tryApply(policy, ...flags);
    if (result.status !== 0) throw new Error(result.stderr);
    return result;
  }

  spawnDaemon(...flags) {
    const args = [
      'run',
      '--check-interval',
      '0.2',
      '--counter-interval',
      '0.2',
      '--table-dir',
      this.dir,
      ...this.backendFlag,
      ...flags,
    ];
    this.daemon = this.fw.host.spawn([...this.wrapper, process.execPath, AGENT, ...args], { env: this.env });
    for (const output of [this.daemon.stdout, this.daemon.stderr]) output.on('data', (text) => (this.log += text));
  }

  async start(...flags) {
    this.spawnDaemon(...flags);
    await eventually(() => this.status());
  }

  async stop(signal = 'SIGTERM') {
    this.daemon.kill(signal);
    await once(this.daemon, 'exit');
    if (this.controller) this.controller.stream = undefined;
  }

  /** Asks the running agent, without the cost of starting a command. */
  async ask(operation, argument?) {
    const reply = existsSync(this.stateDir) && (await ask(this.stateDir, { operation, argument }));
    if (!reply || 'error' in reply) throw new Error(reply?.error ?? 'no agent is running');
    return reply.result;
  }

  status() {
    return this.ask('status');
  }

  async alerts() {
    return (await this.status()).alerts.map(({ kind }) => kind);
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

  async enrol(token) {
    const { status, stderr } = await this.fw.host.attempt([...this.wrapper, process.execPath, AGENT, 'enrol'], {
      env: this.env,
      input: token,
    });
    if (status !== 0) throw new Error(stderr);
  }

  /** Enrols with a scripted controller, and starts the agent. */
  async join(...flags) {
    this.controller = await ScriptedController.start();
    await this.enrol(this.controller.token(await this.expose(this.controller.port)));
    await this.start(...flags);
    await this.connected();
    return this;
  }

  connected() {
    return vi.waitUntil(() => this.controller.stream, { timeout: 60_000, interval: 10 });
  }

  sign(policy, fields?) {
    return this.controller.sign(artifactOf(policy, this.target), fields);
  }

  /** Sends a bundle, and waits until it is confirmed. */
  async push(policy) {
    const bundle = this.controller.send(this.sign(policy));
    await this.runs(bundle);
    return bundle;
  }

  runs({ serial }) {
    return vi.waitUntil(() => this.controller.status.serial === serial && this.controller.status.confirmed, {
      timeout: 60_000,
      interval: 10,
    });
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

  /** Runs a shell command on the firewall, where `$IPTABLES` is the back end under test. */
  sh(script) {
    return this.fw.host.run(['sh', '-ec', script], { env: { ...this.env, IPTABLES: this.iptables } });
  }

  /** All rules and sets, of every packet filter, without their counts. */
  async kernel() {
    const filters =
      this.target === 'nftables'
        ? 'nft -s list ruleset'
        : `${this.iptables}-save; ${this.iptables.replace('ip', 'ip6')}-save`;
    const [rules, sets] = [await this.sh(filters), await this.sh('ipset save')];
    const ours = rules.replace(/^(#|\*|COMMIT|:[A-Z]+ ACCEPT).*\n| \[\d+:\d+\]/gm, '');
    return (
      ours +
      sets
        .replace(/ (hashsize|initval) \w+|^add glacis_switch.*\n/gm, '')
        .split('\n')
        .sort()
        .join('\n')
    );
  }

  private serverFor(from) {
    return isIPv6(from) ? ADDRESS.server6 : ADDRESS.server;
  }

  private get backendFlag() {
    return this.target === 'iptables' ? ['--iptables-backend', this.iptables.split('-')[1]] : [];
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

  async close() {
    this.isOpen = false;
    this.controller?.close();
    await Promise.all([this.client, this.fw, this.server].map((machine) => machine.close()));
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 3 });
  }
}
