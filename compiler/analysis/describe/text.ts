/** Results as lines of text. They may hold any character of a policy's names: make them printable for a terminal. */
import { formatIpRange, type Family } from '../../model/ip.js';
import { TCP_FLAG } from '../../model/services.js';
import type { Translation } from '../../resolve/resolved.js';
import type { Example } from '../example.js';
import { protocolName } from './services.js';
import type { Traffic } from './traffic.js';
import type { Choice } from './vocabulary.js';

function listText(items: readonly string[], most: number): string {
  return items.length > most + 1
    ? `${items.slice(0, most).join(', ')} and ${items.length - most} more`
    : items.join(', ');
}

/** `most`: how many names a list shows. */
export function trafficText(traffic: Traffic, most = Infinity): string {
  const { family, sentBy, from, to, service, conditions, exact } = traffic;
  const choice = ({ of, except }: Choice, any: string): string =>
    (listText(of, most) || any) + (except.length > 0 ? ` except ${listText(except, most)}` : '');
  const isAny = ({ of, except }: Choice): boolean => of.length + except.length === 0;
  const anywhere = family === 6 ? 'any IPv6 address' : 'any';
  const source =
    sentBy === 'firewall'
      ? `the firewall itself${isAny(from) ? '' : ` as ${choice(from, anywhere)}`}`
      : choice(from, sentBy === 'others' ? `any other${family === 6 ? ' IPv6' : ''} host` : anywhere);
  return [
    `${exact ? '' : 'some of '}${source} -> ${choice(to, anywhere)}: ${choice(service, 'any service')}`,
    ...(isAny(traffic.in) ? [] : [`arriving on ${choice(traffic.in, 'any interface')}`]),
    ...(isAny(traffic.out) ? [] : [`leaving by ${choice(traffic.out, 'any interface')}`]),
    ...conditions,
  ].join('; ');
}

/** The protocol, addresses and ports of a packet. */
export function flowText({ src, dst, proto, sport, dport, type, code }: Omit<Example, 'in'>): string {
  const end = (address: string, port?: number): string =>
    port === undefined ? address : address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
  const name = protocolName(proto).replace('ip/', 'protocol ');
  return `${name}${type === undefined ? '' : ` ${type}/${code ?? 0}`} ${end(src, sport)} -> ${end(dst, dport)}`;
}

export function exampleText(example: Example): string {
  const { flags = TCP_FLAG.syn, out, state, time, mac, mark, tos, user, assuming } = example;
  const flagNames = Object.entries(TCP_FLAG).flatMap(([name, bit]) => (flags & bit ? name : []));
  const details = {
    flags: flags === TCP_FLAG.syn ? undefined : flagNames.join() || 'none',
    state,
    time,
    mac,
    mark,
    tos,
    user,
  };
  return [
    flowText(example),
    example.in === null ? 'sent by the firewall' : `on ${example.in}`,
    ...(out === undefined ? [] : [`leaving by ${out}`]),
    ...Object.entries(details).flatMap(([key, value]) => (value === undefined ? [] : `${key} ${value}`)),
    ...(assuming ? [`if ${assuming.join(' and ')}`] : []),
  ].join(', ');
}

export function translationText(end: string, { to, ports }: Translation, family: Family): string {
  const address =
    'range' in to ? ` ${formatIpRange(to.range, family)}` : to.kind === 'interface' ? " the interface's address" : '';
  return `${end} to${address}${ports ? ` port ${[...new Set(ports.range)].join('-')}` : ''}`;
}
