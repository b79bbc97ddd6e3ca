import { spawn, type ChildProcess } from 'node:child_process';
import { addressList } from '../../compiler/address-list/index.js';
import { Queue } from '../system/queue.js';
import { runJson, toolEnvironment } from '../system/run.js';
import { Alarm } from '../system/time.js';
import type { Origin } from './source.js';

const MONITOR_RESTART_MS = 1000;

export interface InterfaceAddress {
  readonly device: string;
  /** An alias such as `eth0:1`, or else the device. */
  readonly label: string;
  readonly address: string;
  readonly length: number;
  /** In CIDR form. On a point-to-point link, the peer's. */
  readonly network: string;
}

interface IpLink {
  readonly ifname: string;
  readonly addr_info?: { local?: string; address?: string; prefixlen: number; label?: string; dadfailed?: boolean }[];
}

/** The host's addresses. One `ip monitor` serves everyone who follows them. */
export class Interfaces {
  all: readonly InterfaceAddress[] = [];
  private readonly reads = new Queue();
  private readonly listeners = new Set<() => void>();
  private readonly restart = new Alarm();
  private monitor?: ChildProcess;

  async read(): Promise<readonly InterfaceAddress[]> {
    await this.reads.coalesce('read', async () => {
      const links = await runJson<IpLink>(['ip', '-json', 'address', 'show']);
      this.all = links.flatMap(({ ifname: device, addr_info: addresses = [] }) =>
        addresses.flatMap(({ local, address: peer, prefixlen: length, label = device, dadfailed }) =>
          local && !dadfailed ? [{ device, label, address: local, length, network: `${peer ?? local}/${length}` }] : [],
        ),
      );
    });
    return this.all;
  }

  watch(changed: () => void): () => void {
    this.listeners.add(changed);
    if (!this.monitor) this.startMonitor();
    return () => {
      this.listeners.delete(changed);
      if (this.listeners.size > 0) return;
      this.restart.clear();
      this.monitor?.kill();
      this.monitor = undefined;
    };
  }

  private startMonitor(): void {
    // setpriv ends the monitor with us, even if we are killed.
    const command = ['--pdeathsig', 'KILL', 'ip', '-oneline', 'monitor', 'address', 'link'];
    const monitor = spawn('setpriv', command, { env: toolEnvironment(), stdio: ['ignore', 'pipe', 'ignore'] });
    const notify = (): void => this.listeners.forEach((changed) => changed());
    this.monitor = monitor;
    monitor.stdout.on('data', notify);
    // It says nothing when it starts to listen, so read once more for what happened just before.
    this.restart.set(MONITOR_RESTART_MS / 2, notify);
    monitor
      .on('error', () => undefined)
      .once('close', () => this.monitor === monitor && this.restart.set(MONITOR_RESTART_MS, () => this.startMonitor()));
  }
}

/** The addresses, or the attached networks, of the interfaces that a name or a wildcard such as `tun*` matches. */
export function interfaceOrigin(interfaces: Interfaces, pattern: string, part: 'address' | 'network'): Origin {
  const matches = (name: string): boolean =>
    pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
  return {
    isLocal: true,
    async read() {
      const matching = (await interfaces.read()).filter(({ device, label }) => matches(device) || matches(label));
      return { addresses: addressList(matching.map((entry) => entry[part])) };
    },
    watch: (changed) => interfaces.watch(changed),
  };
}
