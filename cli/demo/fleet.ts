import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { CounterView, FirewallView } from '../../controller/api.js';
import { packageFile } from '../../controller/package-file.js';
import type { Finished, Namespace } from './namespace.js';
import { Service, waitFor } from './service.js';

export const GLACIS = [process.execPath, packageFile('dist/glacis.js')];
export const AGENT = [process.execPath, packageFile('dist/glacis-agent.cjs')];
export const PROBE = [process.execPath, packageFile('dist/demo-probe.js')];

/** A controller, agents and servers, run by the real commands on hosts in namespaces. All their files are in `dir`. */
export class Fleet {
  private readonly services: Service[] = [];

  constructor(
    readonly dir: string,
    private readonly controllerHost: Namespace,
  ) {
    mkdirSync(join(dir, 'logs'), { recursive: true });
  }

  get dataDir(): string {
    return join(this.dir, 'controller');
  }

  stateDir(firewall: string): string {
    return join(this.dir, 'agents', firewall);
  }

  startController(...options: string[]): Promise<Service> {
    const command = [...GLACIS, 'controller', '--data-dir', this.dataDir, ...options];
    return this.start(this.controllerHost, command, 'controller').says('controller ready');
  }

  /** Runs a `glacis` command beside the controller, whatever its exit status. */
  glacis(args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<Finished> {
    return this.controllerHost.attempt([...GLACIS, ...args], {
      cwd: this.dir,
      env: { ...process.env, GLACIS_DATA_DIR: this.dataDir, ...env },
    });
  }

  /** Returns the token that it used. */
  async enrol(firewall: string, host: Namespace): Promise<string> {
    const { token } = await this.json<{ token: string }>('enrol-token', firewall);
    await host.run([...AGENT, 'enrol', token, '--state-dir', this.stateDir(firewall)]);
    return token;
  }

  startAgent(firewall: string, host: Namespace, ...options: string[]): Service {
    const quick = ['--counter-interval', '1', '--table-dir', this.dir];
    return this.start(host, [...AGENT, 'run', '--state-dir', this.stateDir(firewall), ...quick, ...options], firewall);
  }

  /** Answers HTTP on these ports, with its name and both ends' addresses. */
  serve(name: string, host: Namespace, ...ports: number[]): Promise<Service> {
    return this.start(host, [...PROBE, 'serve', name, ...ports.map(String)], 'servers').says('ready');
  }

  /** Offers the controller's API and console on a Unix socket in `dir`. */
  relayConsole(): Promise<Service> {
    return this.start(this.controllerHost, [...PROBE, 'relay', '7480'], 'servers').says('ready');
  }

  makeTraffic(from: Namespace, flows: readonly string[]): Service {
    return this.start(from, [...PROBE, 'traffic', ...flows], 'servers');
  }

  /** What the server said, `refused` or `no answer`. */
  async connect(from: Namespace, address: string, port: number): Promise<string> {
    const { stdout, stderr } = await from.attempt([...PROBE, 'connect', address, String(port)]);
    return (stdout || stderr).trim();
  }

  async firewalls(): Promise<FirewallView[]> {
    return (await this.json<{ firewalls: FirewallView[] }>('status')).firewalls;
  }

  /** Waits until the controller says this of the firewall. */
  until(firewall: string, what: string, accept: (view: FirewallView) => unknown): Promise<FirewallView> {
    return waitFor(`${firewall} ${what}`, () => this.json<FirewallView>('status', firewall), accept);
  }

  async counters(...firewalls: string[]): Promise<CounterView[]> {
    return (await this.json<{ counters: CounterView[] }>('counters', ...firewalls)).counters;
  }

  async stop(): Promise<void> {
    await Promise.all(this.services.map((service) => service.stop()));
  }

  private async json<T>(...args: string[]): Promise<T> {
    const { stdout, stderr } = await this.glacis([...args, '--json']);
    if (stdout === '') throw new Error(`glacis ${args.join(' ')} failed: ${stderr}`);
    return JSON.parse(stdout) as T;
  }

  private start(host: Namespace, command: readonly string[], logName: string): Service {
    const service = new Service(host, command, join(this.dir, 'logs', `${logName}.log`), this.dir);
    this.services.push(service);
    return service;
  }
}
