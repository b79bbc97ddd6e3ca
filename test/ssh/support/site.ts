import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { GLACIS } from '../../../cli/demo/fleet.js';
import { cable, Namespace } from '../../../cli/demo/namespace.js';
import { Service, waitFor } from '../../../cli/demo/service.js';
import { sweep } from '../../../cli/demo/sweep.js';
import { Machine } from '../../agent/support/machine.js';
import { Server } from './server.js';

export const CONTROLLER = '192.0.2.200';
export const VISITOR = '192.0.2.250';

/** Brings the replicas' APIs out of their namespace, as sockets in a folder. */
const RELAY = `
  const net = require('node:net');
  for (const port of [7480, 7481]) {
    net.createServer((near) => {
      const far = net.connect(port, '127.0.0.1');
      near.on('error', () => far.destroy()).pipe(far).on('error', () => near.destroy()).pipe(near);
    }).listen(process.argv[1] + '/' + port + '.sock');
  }
  console.log('ready');`;

export const SSH_RULE = `{ name: ssh, accept: ssh, from: ${CONTROLLER}, to: firewall }`;

/** Firewalls by their address's last number, all with these rules. */
export function policyOf(firewalls: Record<string, number>, rules: string[], more = '', top = '') {
  const firewall = ([name, number]) => `
  ${name}:
    interfaces: { eth0: 192.0.2.${number}/24 }
    rules: [${rules.join(', ')}]
    ${more}`;
  return `glacis: 1\n${top}\nfirewalls:${Object.entries(firewalls).map(firewall).join('')}\n`;
}

/** A real controller, a visitor and SSH servers, each in its own namespace, on one switch. */
export class SshSite {
  readonly dir = mkdtempSync(join(tmpdir(), 'glacis-ssh-'));
  readonly servers: Record<string, Server> = {};
  readonly controllers: Service[] = [];
  hub!: Namespace;
  home!: Namespace;
  visitor!: Machine;
  replica = 0;
  env: Record<string, string> = {};
  private token?: string;
  private cables = 0;
  private readonly numbers: Record<string, number> = {};

  async wire() {
    [this.hub, this.home, this.visitor] = await Promise.all([Namespace.create(), Namespace.create(), Machine.create()]);
    await this.hub.ip('link add br0 type bridge', 'link set br0 up');
    await this.plug(this.home, 200);
    await this.plug(this.visitor.host, 250);
    const relay = [process.execPath, '-e', RELAY, this.dir];
    await new Service(this.home, relay, join(this.dir, 'relay.log')).says('ready');
    mkdirSync(join(this.dir, 'home/.ssh'), { recursive: true });
    return this;
  }

  private async plug(host: Namespace, number: number) {
    const port = `port${this.cables++}`;
    await cable([this.hub, port], [host, 'eth0', `192.0.2.${number}/24`]);
    await host.ip(`link set eth0 address 02:00:00:00:00:${number.toString(16).padStart(2, '0')}`);
    await this.hub.ip(`link set ${port} master br0`);
  }

  /** Neither the keys nor the ssh-agent of whoever runs the tests are within reach. */
  private get environment() {
    return { PATH: process.env.PATH, HOME: join(this.dir, 'home'), ...this.env };
  }

  async startController(replica = 0, ...options: string[]) {
    const dataDir = join(this.dir, `controller${replica}`);
    const listen = ['--listen', `127.0.0.1:${7480 + replica}`, '--agent-listen', String(7443 + replica)];
    const variables = Object.entries(this.environment).map(([name, value]) => `${name}=${value}`);
    const command = [...GLACIS, 'controller', '--data-dir', dataDir, '--advertise', CONTROLLER, ...listen, ...options];
    const log = join(this.dir, `controller${replica}.log`);
    const service = new Service(this.home, ['env', '-i', ...variables, ...command, '--log-level', 'debug'], log);
    this.controllers[replica] = await service.says('controller ready');
    this.token ??= readFileSync(join(dataDir, 'admin.token'), 'utf8').trim();
    this.replica = replica;
  }

  glacis(args: string[], input = '') {
    const env = {
      ...this.environment,
      GLACIS_URL: `http://127.0.0.1:${7480 + this.replica}`,
      GLACIS_TOKEN: this.token,
    };
    return this.home.attempt([...GLACIS, ...args], { cwd: this.dir, env, input });
  }

  async call(method: string, path: string, body?: object) {
    const socketPath = join(this.dir, `${7480 + this.replica}.sock`);
    const headers = { authorization: `Bearer ${this.token}`, ...(body && { 'content-type': 'application/json' }) };
    const response = await new Promise((resolve, reject) =>
      request({ socketPath, agent: false, method, path: `/api/v1${path}`, headers }, resolve)
        .on('error', reject)
        .end(JSON.stringify(body)),
    );
    const answer = JSON.parse((await text(response)) || '{}');
    if (answer.error)
      throw new Error(
        `${answer.error.code}: ${answer.error.message} ${JSON.stringify(answer.error.diagnostics ?? '')}`,
      );
    return answer;
  }

  async server(name: string, number: number) {
    const server = (this.servers[name] = await Server.create(join(this.dir, name)));
    await this.plug(server.net, (this.numbers[name] = number));
    await server.startSshd();
    return server;
  }

  /** A server with a stand-in for systemd, to which the controller pushes with its own key. */
  async managed(name: string, number: number, more = {}) {
    const server = await this.server(name, number);
    await server.standIn('systemd.sh', 'systemctl', 'systemd-run', 'boot');
    await server.sh('mkdir -p /run/systemd/system');
    await server.authorize('root', (await this.call('GET', '/ssh-key')).publicKey);
    await this.add(name, more);
    return server;
  }

  async add(name: string, more = {}) {
    const host = { firewall: name, host: `192.0.2.${this.numbers[name]}`, user: 'root' };
    // A visit at an interval could fall between any two steps of a test.
    Object.assign(host, { checkSeconds: 86_400 });
    await this.call('POST', '/ssh-hosts', { ...host, hostKeys: [this.servers[name].fingerprint], ...more });
    await this.until(name, 'to be visited', ({ agent }) => agent.connected);
  }

  /** Starts it again, without its sshd, so that the controller has no part in what it then holds. */
  async reboot(name: string) {
    const server = this.servers[name];
    await server.powerCycle();
    await this.plug(server.net, this.numbers[name]);
    await server.sh('boot');
  }

  plan(policy: string, more = {}) {
    const content = Buffer.from(policy).toString('base64');
    return this.call('POST', '/plans', { path: 'policy.yaml', content, quick: true, ...more });
  }

  async start(policy: string, { force, strategy, ...more } = {}) {
    const { id, groups } = await this.plan(policy, more);
    const failed = groups.find(({ outcome }) => outcome === 'failed');
    if (failed) throw new Error(JSON.stringify(failed.diagnostics));
    return (await this.call('POST', '/rollouts', { plan: id, force, strategy })).id;
  }

  /** Waits for a rollout's end, and returns its state with that of each firewall. */
  async outcome(id: number) {
    const look = () => this.call('GET', `/rollouts/${id}`);
    const { state, reason } = await waitFor('the end of a rollout', look, ({ finishedAt }) => finishedAt);
    const { items } = await this.call('GET', `/rollouts/${id}/firewalls`);
    return { state, ...(reason && { reason }), ...Object.fromEntries(items.map((it) => [it.firewall, it.state])) };
  }

  async push(policy: string, more = {}) {
    return this.outcome(await this.start(policy, more));
  }

  until(name: string, what: string, accept: (view) => unknown) {
    return waitFor(`${name} ${what}`, () => this.call('GET', `/firewalls/${name}`), accept);
  }

  /** Waits for a trial's rules, and has its timer go off, which a short one could also do to the next. */
  async expire(name: string) {
    const server = this.servers[name];
    await waitFor('the trial', () => server.sh('ls /etc/glacis-push/*/loaded || true'));
    await server.endTimer();
  }

  /** Has the controller visit now, and waits until this is true. */
  async revisit(name: string, what: string, accept: (view) => unknown) {
    await this.call('POST', '/reloads', { firewalls: [name] });
    return this.until(name, what, accept);
  }

  /** Whether the visitor's first packet gets through the rules, as a chain behind them counts it. */
  async admits(name: string, port: number) {
    const { net } = this.servers[name];
    const chain = (title, priority) =>
      `chain ${title} { type filter hook input priority ${priority}; ip saddr ${VISITOR} tcp dport ${port} counter; }`;
    await net.run(['nft', '-f', '-'], {
      input: `table ip probe {\n${chain('ahead', -900)}\n${chain('behind', 900)}\n}`,
    });
    this.visitor.connect(`192.0.2.${this.numbers[name]}`, port).catch(() => undefined);
    const counts = async () => (await net.run(['nft', 'list', 'table', 'ip', 'probe'])).match(/(?<=packets )\d+/g)!;
    await waitFor('a packet', counts, ([ahead]) => ahead !== '0');
    const [, behind] = await counts();
    await net.run(['nft', 'delete', 'table', 'ip', 'probe']);
    return behind !== '0';
  }

  async close() {
    await Promise.all(Object.values(this.servers).map((server) => server.close()));
    await sweep([this.home]);
    await Promise.all([this.hub, this.home, this.visitor].map((it) => it.close()));
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 5 });
  }
}
