import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { parseEndpoint } from '../../proto/address.js';
import type { InterfaceAddress } from '../../proto/applying/interfaces.js';
import type { ControllerPath } from '../../proto/messages.js';

/** One way to the controller. `source` is empty while there is no route. */
export interface Path {
  readonly endpoint: string;
  readonly host: string;
  readonly port: number;
  readonly source: string;
  readonly destination: string;
}

export interface Management {
  readonly paths: Path[];
  /** Both ends of every path. */
  readonly addresses: string[];
}

/** While a name or a route is missing, the addresses that we knew before are kept too. */
export async function findManagement(endpoints: readonly string[], known: readonly string[]): Promise<Management> {
  const bare = (address: string): string => address.replace(/%.*/, '');
  const results = await Promise.allSettled(
    endpoints.map(async (endpoint) => {
      const { host, port } = parseEndpoint(endpoint);
      const pathTo = async ({ address, family }: { address: string; family: number }): Promise<Path> => {
        const source = await sourceFor(address, family, port).catch(() => '');
        return { endpoint, host, port, source: bare(source), destination: bare(address) };
      };
      return Promise.all((await lookup(host, { all: true })).map(pathTo));
    }),
  );
  const paths = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  const isComplete = results.every(({ status }) => status === 'fulfilled');
  const found = paths.flatMap(({ source, destination }) => (source ? [source, destination] : [destination]));
  return { paths, addresses: [...new Set([...found, ...(isComplete ? [] : known.slice(0, 32))])].sort() };
}

/** For the controller's lock-out proofs. If the stream's peer is none of a name's addresses, all count as in use. */
export function reportedPaths(
  paths: readonly Path[],
  stream: { address: string; peer: string },
  own: readonly InterfaceAddress[],
): ControllerPath[] {
  const dialled = paths.filter(({ endpoint }) => endpoint === stream.address);
  const connected = dialled.filter(({ destination }) => destination === stream.peer);
  const inUse = connected.length > 0 ? connected : dialled;
  return paths
    .filter(({ source }) => source !== '')
    .map((path) => ({
      ...path,
      inUse: inUse.includes(path),
      inbound: false,
      device: own.find(({ address }) => address === path.source)?.device ?? '',
    }));
}

/** Connecting a UDP socket sends nothing, but makes the kernel choose our address. */
async function sourceFor(address: string, family: number, port: number): Promise<string> {
  const socket = createSocket(family === 4 ? 'udp4' : 'udp6');
  try {
    socket.connect(port, address);
    await once(socket, 'connect');
    return socket.address().address;
  } finally {
    socket.close();
  }
}
