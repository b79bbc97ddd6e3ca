import { readdirSync, readlinkSync } from 'node:fs';
import type { Namespace } from './namespace.js';
import { waitFor } from './service.js';

function networkOf(pid: string): string | undefined {
  try {
    return readlinkSync(`/proc/${pid}/ns/net`);
  } catch {
    return undefined;
  }
}

/** Ends whatever still runs on these hosts, such as a shell from `./on`, since it would keep its namespace alive. */
export async function sweep(hosts: readonly Namespace[]): Promise<void> {
  const ours = new Set(hosts.flatMap((host) => (host.alive ? (networkOf(host.pid) ?? []) : [])));
  const isOurs = (pid: string): boolean => ours.has(networkOf(pid) ?? '');
  const running = readdirSync('/proc').filter((name) => /^\d+$/.test(name) && isOurs(name));
  for (const pid of running) {
    try {
      process.kill(Number(pid), 'SIGKILL');
    } catch {
      // It has ended by itself.
    }
  }
  // A kill takes a moment, and nothing else waits for our children's children, such as the controller's workers.
  await waitFor('the processes to end', () => !running.some(isOurs));
}
