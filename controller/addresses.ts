import { BlockList, isIP } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { formatEndpoint, parseEndpoint, type Endpoint } from '../proto/address.js';
import type { ListenAddress, Settings } from './settings.js';

const MAX_GUESSED_ADDRESSES = 6;

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

export function isLoopback(host: string | undefined): boolean {
  if (host === undefined) return false;
  const family = isIP(host);
  return family === 0 ? host === 'localhost' : loopback.check(host, family === 4 ? 'ipv4' : 'ipv6');
}

/** The one host that a listener is bound to, if it is not bound to all. */
export function boundHost({ host }: ListenAddress): string | undefined {
  return host === '0.0.0.0' || host === '::' ? undefined : host;
}

/** Where others may reach a listener: its own address, or else the machine's addresses and name. */
export function reachableHosts(listen: ListenAddress): string[] {
  const bound = boundHost(listen);
  if (bound !== undefined) return [bound];
  const addresses = Object.values(networkInterfaces())
    .flatMap((list) => list ?? [])
    .filter(
      ({ internal, family, scopeid }) => !internal && !scopeid && (family === 'IPv4' || listen.host !== '0.0.0.0'),
    )
    .sort((a, b) => a.family.localeCompare(b.family))
    .map(({ address }) => address);
  if (addresses.length === 0) return ['127.0.0.1'];
  return [...addresses.slice(0, MAX_GUESSED_ADDRESSES), ...[hostname()].filter((name) => /^[\w.-]+$/.test(name))];
}

export function advertisedEndpoints({ advertise, agentListen }: Settings, port: number): Endpoint[] {
  return (advertise.length > 0 ? advertise : reachableHosts(agentListen)).map((text) => parseEndpoint(text, port));
}

export function listenFailure(error: unknown, { host, port }: ListenAddress, option: string): Error {
  const causes: Record<string, string> = {
    EADDRINUSE: 'another program is using it',
    EACCES: 'this user may not use that port',
    EADDRNOTAVAIL: 'this machine has no such address',
  };
  const { code = '', message } = error as NodeJS.ErrnoException;
  const where = host === undefined ? `port ${port}` : formatEndpoint({ host, port });
  return new Error(`cannot listen on ${where}: ${causes[code] ?? message}; choose another with ${option}`);
}
