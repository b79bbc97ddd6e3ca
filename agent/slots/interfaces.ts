import { spawn, type ChildProcess } from 'node:child_process';
import { addressList } from '../../compiler/address-list/index.js';
import { addressesOn, parseIfconfig, type InterfaceAddress } from '../../proto/applying/interfaces.js';
import { IS_LINUX } from '../system/platform.js';
import { Queue } from '../system/queue.js';
import { run, runJson, toolEnvironment } from '../system/run.js';
import { Alarm } from '../system/time.js';
import type { Origin } from './source.js';

const MONITOR_RESTART_MS = 1000;

interface IpLink {
  readonly ifname: string;
  readonly addr_info?: { local?: string; address?: string; prefixlen: number; label?: string; dadfailed?: boolean }[];
}

async function linuxAddresses(): Promise<InterfaceAddress[]> {
  const links = await runJson<IpLink>(['ip', '-json', 'address', 'show']);
  return links.flatMap(({ ifname: device, addr_info: addresses = [] }) =>
    addresses.flatMap(({ local, address: peer, prefixlen: length, label = device, dadfailed }) =>
      local && !dadfailed ? [{ device, label, address: local, length, network: `${peer ?? local}/${length}` }] : [],
    ),
  );
}

/** The host's addresses. One monitor serves everyone who follows them. */
export class Interfaces {
  all: readonly InterfaceAddress[] = [];
  private readonly reads = new Queue();
  private readonly listeners = new Set<() => void>();
  private readonly restart = new Alarm();
  private monitor?: ChildProcess;

  async read(): Promise<readonly InterfaceAddress[]> {
    await this.reads.coalesce('read', async () => {
      this.all = IS_LINUX ? await linuxAddresses() : parseIfconfig(await run(['ifconfig', '-a']));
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
    // setpriv ends the monitor with us, even if we are killed. On BSD it ends when it next writes.
    const [tool = '', ...args] = IS_LINUX
      ? ['setpriv', '--pdeathsig', 'KILL', 'ip', '-oneline', 'monitor', 'address', 'link']
      : ['route', '-n', 'monitor'];
    const monitor = spawn(tool, args, { env: toolEnvironment(), stdio: ['ignore', 'pipe', 'ignore'] });
    const notify = (): void => this.listeners.forEach((changed) => changed());
    this.monitor = monitor;
    // BSD tells of every route too, even each neighbour's.
    monitor.stdout.on(
      'data',
      (said: Buffer) => (IS_LINUX || /RTM_(NEWADDR|DELADDR|IF)/.test(said.toString())) && notify(),
    );
    // It says nothing when it starts to listen, so read once more for what happened just before.
    this.restart.set(MONITOR_RESTART_MS / 2, notify);
    monitor
      .on('error', () => undefined)
      .once('close', () => this.monitor === monitor && this.restart.set(MONITOR_RESTART_MS, () => this.startMonitor()));
  }
}

/** The addresses, or the attached networks, of the interfaces that a name or a wildcard such as `tun*` matches. */
export function interfaceOrigin(interfaces: Interfaces, pattern: string, part: 'address' | 'network'): Origin {
  return {
    isLocal: true,
    async read() {
      const matching = addressesOn(await interfaces.read(), pattern);
      return { addresses: addressList(matching.map((entry) => entry[part])) };
    },
    watch: (changed) => interfaces.watch(changed),
  };
}
