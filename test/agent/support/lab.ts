import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFailed, onTestFinished, vi } from 'vitest';
import { ask } from '../../../agent/control/socket.js';
import { artifactOf, fwb } from '../../support/fwb.js';
import { ScriptedController } from './controller.js';
import { Network } from './network.js';

export const TARGETS = ['nftables', 'iptables'];
export const BACKENDS = ['nftables', 'iptables-nft', 'iptables-legacy'];
const AGENT = resolve('dist/glacis-agent.cjs');
const GLACIS = resolve('dist/glacis.js');

export const eventually = (check, timeout = 45_000) => vi.waitFor(check, { timeout, interval: 50 });
export const soon = (read) => expect.poll(read, { timeout: 45_000, interval: 50 });

/** The network, with an agent's commands and state directory on its firewall. It lasts as long as the test that makes it. */
export class Lab extends Network {
  readonly dir = mkdtempSync(join(tmpdir(), 'glacis-lab-'));
  stateDir = join(this.dir, 'state');
  readonly env = {
    ...process.env,
    GLACIS_AGENT_STATE_DIR: this.stateDir,
    XTABLES_LOCKFILE: join(this.dir, 'xtables.lock'),
  };
  readonly target;
  readonly iptables;
  controller: ScriptedController;
  daemon;
  log = '';
  isOpen = true;
  /** Goes before the agent's commands, to show them another boot or another disk. */
  wrapper = [];

  constructor(backend) {
    super();
    this.target = backend.split('-')[0];
    this.iptables = this.target === 'iptables' && backend !== 'iptables' ? backend : 'iptables-nft';
  }

  static async create(backend) {
    const lab = new Lab(backend);
    onTestFinished(() => lab.close());
    onTestFailed(() => console.error(lab.log));
    await lab.build();
    return lab;
  }

  /** Replaces the firewall with a new one that has only its disk. */
  async reboot() {
    const bootId = this.write('boot-id', randomUUID());
    this.wrapper = [
      'unshare',
      '--mount',
      'sh',
      '-c',
      `mount --bind ${bootId} /proc/sys/kernel/random/boot_id && exec "$@"`,
      'sh',
    ];
    await this.replaceFirewall();
  }

  /** Puts a script ahead of one of the agent's tools, which runs afterwards unless the script exits. */
  intercept(tool, script) {
    if (mkdirSync(join(this.dir, 'tools'), { recursive: true })) this.env.PATH = `${this.dir}/tools:${this.env.PATH}`;
    chmodSync(this.write(`tools/${tool}`, `#!/bin/sh\n${script}\nPATH=\${PATH#*:} exec ${tool} "$@"`), 0o755);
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

  private get backendFlag() {
    return this.target === 'iptables' ? ['--iptables-backend', this.iptables.split('-')[1]] : [];
  }

  async close() {
    this.isOpen = false;
    this.controller?.close();
    await super.close();
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 3 });
  }
}
