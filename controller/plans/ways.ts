import { countLeading } from '../../compiler/collections.js';
import { parseIp } from '../../compiler/model/ip.js';
import type { Range } from '../../compiler/model/ranges.js';
import { formatEndpoint } from '../../proto/address.js';
import { statusCodec } from '../../proto/messages.js';
import type { Standing } from './job.js';
import type { Connection } from './passage.js';

/** A connection between a firewall and the controller. */
export interface Way extends Connection {
  readonly agent: string;
  readonly inUse: boolean;
  /** The controller dials the firewall, over SSH. */
  readonly inbound: boolean;
  readonly device: string;
  readonly endpoint: string;
  /** The source as the controller saw it. */
  readonly seenAs: bigint;
}

export function waysOf(agent: string, { status, address }: Standing): Way[] {
  return (status ? statusCodec.decode(status).paths : []).flatMap(({ port, host, inUse, inbound, device, ...path }) => {
    const [source, destination, seen] = [path.source, path.destination, address ?? ''].map(parseIp);
    if (!source || source.family !== destination?.family) return [];
    const ends = {
      source: source.address,
      destination: destination.address,
      seenAs: (seen?.family === source.family ? seen : source).address,
    };
    return {
      agent,
      family: source.family,
      ...ends,
      port,
      host,
      inUse,
      inbound,
      device,
      endpoint: formatEndpoint({ host: path.destination, port }),
    };
  });
}

/** The firewall's end. */
export const farEnd = ({ inbound, source, destination }: Way): bigint => (inbound ? destination : source);

/** Those of these ways, which are in the order of their far ends, that have it in a range. */
export function endingIn(ways: readonly Way[], [first, last]: Range): Way[] {
  const countBelow = (address: bigint): number => countLeading(ways, (way) => farEnd(way) < address);
  return ways.slice(countBelow(first), countBelow(last + 1n));
}
