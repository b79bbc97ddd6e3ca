import type { FirewallSpec } from '../support/fwb.js';

const dotted = (value) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255).join('.');

/**
 * Entry `n` of a table in no order: 80% IPv4 addresses, 10% IPv4 prefixes from /24 to /31, and 10% IPv6 addresses and
 * prefixes. Each has a block of its own, so none merge and the kernel gets them all.
 */
export function entry(n: number): string {
  const block = (n * 1_299_709) % 2 ** 21;
  if (n % 10 === 9) {
    const prefix = [0x2a00 + (block >> 17), (block >> 1) & 0xffff, (block & 1) << 15]
      .map((group) => group.toString(16))
      .join(':');
    return [`${prefix}::/48`, `${prefix}:100::/56`, `${prefix}:1::/64`, `${prefix}:1:2:3:4:5`][Math.floor(n / 10) % 4];
  }
  const base = 2 ** 31 + block * 512;
  return n % 10 === 8 ? `${dotted(base)}/${24 + (Math.floor(n / 10) % 8)}` : dotted(base + (n % 251));
}

export const entries = (from: number, count: number): string[] =>
  Array.from({ length: count }, (_, n) => entry(from + n));

/** A blocklist and twenty ordinary rules, of which `variant` changes one. */
export function policy(file: string, variant = 0): FirewallSpec {
  const rules = Array.from({ length: 20 }, (_, n) => ({
    src: `10.${n}.0.0/16`,
    srv: `tcp/${1000 + n + (n === 0 ? variant : 0)}`,
  }));
  return { ipv6: true, policy: [{ itf: 'lo' }, { src: `table:${file}`, action: 'Deny' }, ...rules] };
}
