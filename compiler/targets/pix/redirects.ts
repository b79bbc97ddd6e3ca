import { LAST_ADDRESS } from '../../model/ip.js';
import { intersect, span, type Range, type Ranges } from '../../model/ranges.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, Origin } from '../../resolve/resolved.js';
import type { Box } from '../cisco/boxes.js';

export const MOST_PIECES = 256;

export const ALL: Ranges = span(0, LAST_ADDRESS[4]);

/** Arriving packets whose destination is translated, or is exempt from a later translation. */
export interface Redirect {
  readonly origin: Origin;
  readonly box: Box;
  readonly exempt: boolean;
  /** Absent if they end up at the device itself. */
  readonly to?: Device;
  /** The new address is `host`, or else the old one plus `shift`. */
  readonly host?: bigint;
  readonly shift: bigint;
  readonly port?: bigint;
}

export function shifted(values: Ranges, by: bigint): Ranges {
  return values.map(([first, last]) => [first + by, last + by]);
}

/** What the packets of a redirect become. */
export function imageOf({ box, host, shift, port }: Redirect): Box {
  const destination = host === undefined ? shifted(box.destination ?? ALL, shift) : span(host);
  return { ...box, destination, ...(port !== undefined && { destinationPort: span(port) }) };
}

/** Addresses by the network that they are in, each with what moves it to `network`. */
export function byNetwork(origin: Origin, values: Ranges, [base, last]: Range): { values: Ranges; shift: bigint }[] {
  const size = last - base + 1n;
  const starts = new Set<bigint>();
  for (const [first, end] of values) {
    for (let start = first - (first % size); start <= end; start += size) {
      if (starts.add(start).size > MOST_PIECES)
        throw unsupported(origin, `it maps over ${MOST_PIECES} networks to one`);
    }
  }
  return [...starts].map((start) => ({
    values: intersect(values, span(start, start + size - 1n)),
    shift: base - start,
  }));
}
