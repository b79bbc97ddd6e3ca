import { Address6 } from 'ip-address';
import { contains, span, type Range, type Ranges } from './ranges.js';

export type Family = 4 | 6;
export const FAMILIES: readonly Family[] = [4, 6];

export interface Ip {
  readonly family: Family;
  readonly address: bigint;
}

/** An address with a prefix length. Its host bits may be set, as on an interface. */
export interface Cidr extends Ip {
  readonly prefix: number;
}

export const ADDRESS_BITS: Readonly<Record<Family, number>> = { 4: 32, 6: 128 };
export const LAST_ADDRESS: Readonly<Record<Family, bigint>> = { 4: (1n << 32n) - 1n, 6: (1n << 128n) - 1n };
export const MULTICAST: Readonly<Record<Family, Ranges>> = {
  4: span(0xe0000000, 0xefffffff),
  6: span(0xffn << 120n, LAST_ADDRESS[6]),
};

// A leading zero is refused: some programs read it as octal, others as decimal.
const OCTET = '(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const DOTTED_QUAD = new RegExp(`^${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`);

export function parseIp(text: string): Ip | undefined {
  const octets = DOTTED_QUAD.exec(text);
  if (octets)
    return { family: 4, address: BigInt(octets.slice(1).reduce((sum, octet) => sum * 256 + Number(octet), 0)) };
  if (!/^[\da-f:.]+$/i.test(text) || !Address6.isValid(text)) return undefined;
  return { family: 6, address: new Address6(text).bigInt() };
}

/** A prefix length, written as a number or as a contiguous netmask. */
export function parsePrefix(text: string, family: Family): number | undefined {
  const bits = ADDRESS_BITS[family];
  if (/^\d{1,3}$/.test(text)) return Number(text) <= bits ? Number(text) : undefined;
  const mask = parseIp(text);
  return mask?.family === family ? prefixOf([mask.address, LAST_ADDRESS[family]], family) : undefined;
}

/** `address` or `address/prefix`. */
export function parseCidr(text: string): Cidr | undefined {
  const [address = '', length, ...rest] = text.split('/');
  const ip = parseIp(address);
  if (!ip || rest.length > 0) return undefined;
  const prefix = length === undefined ? ADDRESS_BITS[ip.family] : parsePrefix(length, ip.family);
  return prefix === undefined ? undefined : { ...ip, prefix };
}

export function formatIp(address: bigint, family: Family): string {
  if (family === 6) return Address6.fromBigInt(address).correctForm();
  const value = Number(address);
  return `${value >>> 24}.${(value >>> 16) & 255}.${(value >>> 8) & 255}.${value & 255}`;
}

export function formatCidr({ address, family, prefix }: Cidr): string {
  return `${formatIp(address, family)}/${prefix}`;
}

/** The shortest of `address`, `address/prefix` and `first-last`. */
export function formatIpRange(range: Range, family: Family): string {
  const first = formatIp(range[0], family);
  if (range[0] === range[1]) return first;
  const prefix = prefixOf(range, family);
  return prefix === undefined ? `${first}-${formatIp(range[1], family)}` : `${first}/${prefix}`;
}

export function networkOf({ address, family, prefix }: Cidr): Range {
  const hostBits = LAST_ADDRESS[family] >> BigInt(prefix);
  return [address & ~hostBits, address | hostBits];
}

/** The prefix length of a range that is exactly one network. */
export function prefixOf([first, last]: Range, family: Family): number | undefined {
  const hostBits = last - first;
  if ((hostBits & (hostBits + 1n)) !== 0n || (first & hostBits) !== 0n) return undefined;
  return ADDRESS_BITS[family] - (hostBits === 0n ? 0 : hostBits.toString(2).length);
}

/** The fewest networks that make up a range. */
export function toCidrs([first, last]: Range, family: Family): Cidr[] {
  const networks: Cidr[] = [];
  for (let address = first; address <= last;) {
    let [size, prefix] = [1n, ADDRESS_BITS[family]];
    for (; prefix > 0 && (address & size) === 0n && address + 2n * size - 1n <= last; prefix--) size *= 2n;
    networks.push({ family, address, prefix });
    address += size;
  }
  return networks;
}

export function isMulticast({ family, address }: Ip): boolean {
  return contains(MULTICAST[family], address);
}

export function isLoopback({ family, address }: Ip): boolean {
  return family === 4 ? address >> 24n === 127n : address === 1n;
}

export function parseMac(text: string): bigint | undefined {
  if (!/^[\da-f]{1,2}([:-][\da-f]{1,2}){5}$/i.test(text)) return undefined;
  return text.split(/[:-]/).reduce((sum, byte) => (sum << 8n) + BigInt(`0x${byte}`), 0n);
}

export function formatMac(mac: bigint): string {
  return mac
    .toString(16)
    .padStart(12, '0')
    .replace(/..(?!$)/g, '$&:');
}
