import { readdirSync, readlinkSync } from 'node:fs';
import type { Namespace } from './namespace.js';

function networkOf(pid: string): string | undefined {
  try {
    return readlinkSync(`/proc/${pid}/ns/net`);
  } catch {
    return undefined;
  }
}

/** Ends whatever still runs on these hosts, such as a shell from `./on`, since it would keep its namespace alive. */
export function sweep(hosts: readonly Namespace[]): void {
  const ours = new Set(hosts.flatMap((host) => (host.alive ? (networkOf(host.pid) ?? []) : [])));
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    if (!ours.has(networkOf(pid) ?? '')) continue;
    try {
      process.kill(Number(pid), 'SIGKILL');
    } catch {
      // It has ended by itself.
    }
  }
}
