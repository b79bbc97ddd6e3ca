import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { parseEndpoint } from '../../proto/address.js';

/**
 * Both ends of the path to each of the controller's addresses. While a name or a route is missing, those that we knew
 * before are kept too.
 */
export async function managementAddresses(endpoints: readonly string[], known: readonly string[]): Promise<string[]> {
  const found = new Set<string>();
  const results = await Promise.allSettled(
    endpoints.map(async (endpoint) => {
      const { host, port } = parseEndpoint(endpoint);
      const addresses = await lookup(host, { all: true });
      for (const { address } of addresses) found.add(address);
      const ours = await Promise.allSettled(addresses.map(({ address, family }) => sourceFor(address, family, port)));
      for (const result of ours) if (result.status === 'fulfilled') found.add(result.value);
    }),
  );
  const isComplete = results.every(({ status }) => status === 'fulfilled');
  return [
    ...new Set([...found, ...(isComplete ? [] : known.slice(0, 32))].map((address) => address.replace(/%.*/, ''))),
  ].sort();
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
