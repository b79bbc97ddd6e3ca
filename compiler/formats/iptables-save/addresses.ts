import { formatCidr, formatIp, networkOf, parseCidr } from '../../model/ip.js';
import { parseIpPair } from '../yaml/literals.js';

/** An address, network or range as the YAML form spells it. Host bits are cleared, as iptables clears them. */
export function addressLiteral(text: string): string | undefined {
  const [first, last] = parseIpPair(text) ?? [];
  if (first && last && first.family === last.family && first.address <= last.address)
    return `${formatIp(first.address, first.family)}-${formatIp(last.address, last.family)}`;
  const cidr = parseCidr(text);
  if (!cidr) return undefined;
  const [address, end] = networkOf(cidr);
  return address === end ? formatIp(address, cidr.family) : formatCidr({ ...cidr, address });
}
