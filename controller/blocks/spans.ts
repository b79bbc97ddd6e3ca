// Sets of addresses of both families, as one line of numbers with IPv6 after IPv4.
import { addressList, rangesOf } from '../../compiler/address-list/index.js';
import { formatCidr, networkOf, parseCidr, toCidrs, type Family } from '../../compiler/model/ip.js';
import { complement, intersect, normalize, rangesNear, type Range, type Ranges } from '../../compiler/model/ranges.js';

const START: Record<Family, bigint> = { 4: 0n, 6: 1n << 33n };
const END = START[6] + (1n << 128n);

/** Of addresses, networks and ranges as people write them. */
export function spansOfEntries(entries: readonly string[]): Ranges {
  return normalize(
    [...rangesOf(addressList(entries))].map(({ family, first, last }) => [first + START[family], last + START[family]]),
  );
}

/** Skips what is neither an address nor a network. */
export function spansOf(...cidrs: readonly string[]): Ranges {
  return normalize(
    cidrs.flatMap((text): Range[] => {
      const cidr = parseCidr(text);
      return cidr ? [[networkOf(cidr)[0] + START[cidr.family], networkOf(cidr)[1] + START[cidr.family]]] : [];
    }),
  );
}

export function familyOf([first]: Range): Family {
  return first < START[6] ? 4 : 6;
}

export function without(spans: Ranges, others: Ranges): Ranges {
  return spans.flatMap((range) => intersect([range], complement(rangesNear(others, range), END)));
}

export function cidrsIn(spans: Ranges): string[] {
  return spans.flatMap((range) => {
    const family = familyOf(range);
    return toCidrs([range[0] - START[family], range[1] - START[family]], family).map(formatCidr);
  });
}
