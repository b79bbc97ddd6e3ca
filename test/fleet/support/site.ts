import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AGENT, Fleet, GLACIS } from '../../../cli/demo/fleet.js';
import { cable, Namespace } from '../../../cli/demo/namespace.js';
import { Service, waitFor } from '../../../cli/demo/service.js';
import { sweep } from '../../../cli/demo/sweep.js';

export const CONTROLLER = '192.0.2.200';
export const VISITOR = '192.0.2.250';

/** Sends datagrams that a stateless rule decides one by one. */
const FLOOD = `
  const [address, count] = process.argv.slice(1);
  const socket = require('node:dgram').createSocket('udp4');
  const send = (left) => left ? socket.send('x', 9, address, () => send(left - 1)) : socket.close();
  send(Number(count));`;

/** Real agents at 192.0.2.1 and up, controllers at 192.0.2.200 and a visitor, on one switch. It fits `webFleet`. */
export class Site {
  readonly dir = mkdtempSync(join(tmpdir(), 'glacis-site-'));
  readonly hosts: Record<string, Namespace> = {};
  readonly agents: Record<string, Service> = {};
  fleet!: Fleet;
  private replica = 0;
  private tokenFile?: string;

  constructor(readonly names: string[]) {}

  async wire() {
    const addresses = {
      controller: CONTROLLER,
      visitor: VISITOR,
      ...Object.fromEntries(this.names.map((name) => [name, this.addressOf(name)])),
    };
    for (const name of ['switch', ...Object.keys(addresses)]) this.hosts[name] = await Namespace.create();
    await this.hosts.switch.ip('link add br0 type bridge', 'link set br0 up');
    for (const [name, address] of Object.entries(addresses)) {
      await cable([this.hosts.switch, `to-${name}`], [this.hosts[name], 'eth0', `${address}/24`]);
      await this.plug(name);
    }
    this.fleet = new Fleet(this.dir, this.hosts.controller);
    writeFileSync(join(this.dir, 'blocklist.txt'), '198.51.100.250\n');
    return this;
  }

  addressOf(name: string) {
    return `192.0.2.${this.names.indexOf(name) + 1}`;
  }

  /** Unplugged, a host hears nothing, and its link stays up. */
  plug(name: string, isIn = true) {
    return this.hosts.switch.ip(`link set to-${name} ${isIn ? 'master br0' : 'nomaster'}`);
  }

  dataDir(replica: number) {
    return join(this.dir, `controller${replica}`);
  }

  /** Commands go to the replica that was started, or chosen, last. */
  async startController(replica: number, options: string[] = [], port = 7443 + replica) {
    const listen = [
      '--listen',
      `127.0.0.1:${7480 + replica}`,
      '--agent-listen',
      String(port),
      '--advertise',
      CONTROLLER,
    ];
    const command = [...GLACIS, 'controller', '--data-dir', this.dataDir(replica), ...listen, ...options];
    const service = await new Service(
      this.hosts.controller,
      command,
      join(this.dir, 'logs', `controller${replica}.log`),
    ).says('controller ready');
    this.tokenFile ??= join(this.dataDir(replica), 'admin.token');
    this.use(replica);
    return service;
  }

  use(replica: number) {
    this.replica = replica;
  }

  get token() {
    return readFileSync(this.tokenFile!, 'utf8').trim();
  }

  glacis(...args: string[]) {
    return this.fleet.glacis(args, { GLACIS_DATA_DIR: this.dataDir(this.replica), GLACIS_TOKEN_FILE: this.tokenFile });
  }

  async json(...args: string[]) {
    const { stdout, stderr } = await this.glacis(...args, '--json');
    return stdout ? JSON.parse(stdout) : { stderr };
  }

  push(policy: string, ...options: string[]) {
    writeFileSync(join(this.dir, 'fleet.yaml'), policy);
    return this.glacis('push', 'fleet.yaml', ...options);
  }

  async enrol(name: string, ...options: string[]) {
    const { token } = await this.json('enrol-token', name);
    await this.hosts[name].run([...AGENT, 'enrol', token, '--state-dir', this.fleet.stateDir(name)]);
    this.startAgent(name, ...options);
  }

  startAgent(name: string, ...options: string[]) {
    this.agents[name] = this.fleet.startAgent(name, this.hosts[name], ...options);
  }

  /** Waits until this is true of every firewall that is named. */
  until(what: string, accept: (view) => unknown, names = this.names) {
    const holds = ({ firewalls = [] }) =>
      names.every((name) => firewalls.some((view) => view.name === name && accept(view)));
    return waitFor(what, () => this.json('status'), holds);
  }

  ruleset(name: string) {
    return this.hosts[name].run(['nft', '--stateless', 'list', 'ruleset']);
  }

  flood(name: string, count: number) {
    return this.hosts.visitor.run([process.execPath, '-e', FLOOD, this.addressOf(name), String(count)]);
  }

  async reaches(name: string, port: number) {
    return (await this.fleet.connect(this.hosts.visitor, this.addressOf(name), port)).includes('answers');
  }

  async close() {
    await sweep(Object.values(this.hosts));
    await Promise.all(Object.values(this.hosts).map((host) => host.close()));
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 5 });
  }
}
