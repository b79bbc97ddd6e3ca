import { toCidrs, type Cidr, type Family } from '../../model/ip.js';
import { normalize, span, type Ranges } from '../../model/ranges.js';
import { PROTOCOL, type Masked } from '../../model/services.js';

export function sizeOf(ranges: Ranges): bigint {
  return ranges.reduce((sum, [first, last]) => sum + last - first + 1n, 0n);
}

export function cidrsOf(values: Ranges, family: Family): Cidr[] {
  return values.flatMap((range) => toCidrs(range, family));
}

/** The numbers below `count` that have these bits. */
export function valuesWith({ mask, value }: Masked, count: number): Ranges {
  return normalize(Array.from({ length: count }, (_, each) => ((each & mask) === value ? span(each) : [])).flat());
}

export const TCP_AND_UDP: Ranges = [...span(PROTOCOL.tcp), ...span(PROTOCOL.udp)];
