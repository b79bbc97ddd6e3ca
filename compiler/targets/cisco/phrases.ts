/** What the access lists of routers and of appliances spell alike. */
import { ADDRESS_BITS, formatIp, type Cidr, type Family } from '../../model/ip.js';
import { members, type Range, type Ranges } from '../../model/ranges.js';
import { icmpProtocol, PROTOCOL } from '../../model/services.js';
import { describeOrigin, type Origin } from '../../resolve/resolved.js';
import { summaryOf } from '../summary.js';
import { HEADER, isQuestion, type Box, type Dimension } from './boxes.js';
import { countNetworks, type Entry } from './entries.js';

const MOST_IN_A_REMARK = 100;

/** Users' text as it can stand in a command: `?` would ask for help, and a device takes only ASCII. */
export function plainText(text: string, length = MOST_IN_A_REMARK): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/(?:[^ -~]|[?"])+/gu, '_')
    .slice(0, length)
    .trim();
}

export function provenance(origin: Origin): string {
  const title = summaryOf(origin);
  return plainText(origin.position < 0 ? origin.id : describeOrigin(origin) + (title && `: ${title}`));
}

export function remarkOn({ origin, watcher }: Entry): string {
  return watcher ? plainText(`${describeOrigin(watcher)}, then ${provenance(origin)}`) : provenance(origin);
}

export function netmask(prefix: number): string {
  return formatIp((0xffffffffn << BigInt(32 - prefix)) & 0xffffffffn, 4);
}

/** As commands other than lists take it, with no short form for a host. */
export function networkWithMask({ address, family, prefix }: Cidr, mask = netmask): string {
  return family === 4 ? `${formatIp(address, 4)} ${mask(prefix)}` : `${formatIp(address, 6)}/${prefix}`;
}

/** `mask` writes the mask of an IPv4 network. */
export function networkPhrase(network: Cidr, mask = netmask): string {
  const { address, family, prefix } = network;
  return prefix === ADDRESS_BITS[family] ? `host ${formatIp(address, family)}` : networkWithMask(network, mask);
}

export function portPhrase([first, last]: Range): string {
  if (first === last) return `eq ${first}`;
  return first === 0n ? `lt ${last + 1n}` : last === 65535n ? `gt ${first - 1n}` : `range ${first} ${last}`;
}

/** The types, each with its codes if it has any. */
export function icmpPhrases({ icmpType, icmpCode }: Box): string[] {
  const codes = icmpCode ? members(icmpCode).map((code) => ` ${code}`) : [''];
  return icmpType ? members(icmpType).flatMap((type) => codes.map((code) => `${type}${code}`)) : [''];
}

/** Every way of taking one phrase from each part. */
export function combine(parts: readonly (readonly string[])[]): string[] {
  return parts.reduce<string[]>(
    (lines, part) =>
      lines.flatMap((line) => part.map((phrase) => (line && phrase ? `${line} ${phrase}` : line + phrase))),
    [''],
  );
}

export function usualWidth(dimension: Dimension, values: Ranges, family: Family): number {
  if (dimension === 'source' || dimension === 'destination') return countNetworks(values, family);
  // Protocol 0 is how a device writes "any protocol".
  if (dimension === 'protocol' || isQuestion(dimension))
    return values[0]?.[0] === 0n ? Infinity : members(values).length;
  if (dimension === 'icmpType' || dimension === 'icmpCode') return members(values).length;
  return dimension === 'weekday' || dimension === 'daytime' ? 1 : values.length;
}

/** What follows a prefix in the questions that a box asks. */
export function questions(box: Box, prefix: 'option ' | 'custom ' | 'from '): string[] {
  return Object.keys(box).flatMap((name) => (name.startsWith(prefix) ? [name.slice(prefix.length)] : []));
}

/** What no device's entry can say of a box's service, if there is any such thing. */
export function unsayableService(box: Box): string | undefined {
  const { length } = questions(box, 'custom ');
  if (length > 1 || (length > 0 && HEADER.some((name) => box[name]))) return 'custom code together with other services';
  return box.protocol?.[0]?.[0] === 0n ? 'protocol 0' : undefined;
}

/** The protocols of a box, if it names any. The two kinds of device have different words for ICMPv6. */
export function protocolPhrases({ protocol }: Box, family: Family, icmp: string): string[] | undefined {
  const names: Record<number, string> = { [icmpProtocol(family)]: icmp, [PROTOCOL.tcp]: 'tcp', [PROTOCOL.udp]: 'udp' };
  return protocol && members(protocol).map((number) => names[Number(number)] ?? String(number));
}
