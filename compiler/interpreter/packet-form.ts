import { STATES } from '../conditions/fields.js';
import { formatIp, parseIp, parseMac, type Family } from '../model/ip.js';
import type { IcmpRejection } from '../model/rules.js';
import { icmpProtocol, parseProtocol, PROTOCOL, TCP_FLAG } from '../model/services.js';
import type { Outcome } from './interpreter.js';
import type { Packet } from './packet.js';

/** A packet as people and programs write it: the keys of a `--packets` line, which the flags of `trace` share. */
export type PacketForm = Readonly<Record<string, unknown>>;

/** What became of a packet, in the same terms. */
export interface OutcomeForm {
  readonly verdict: Outcome['verdict'];
  /** `tcp-reset`, or `icmp TYPE/CODE`. */
  readonly with?: string;
  /** `null` if it is delivered to the firewall. */
  readonly out?: string | null;
  readonly src?: string;
  readonly dst?: string;
  readonly sport?: number;
  readonly dport?: number;
}

export class PacketError extends Error {}

const KEYS = [
  'in',
  'out',
  'src',
  'dst',
  'proto',
  'sport',
  'dport',
  'flags',
  'type',
  'code',
  'mac',
  'state',
  'time',
  'mark',
  'tos',
  'user',
];

const ICMP_CODES: Record<IcmpRejection, Record<Family, string>> = {
  'net-unreachable': { 4: '3/0', 6: '1/3' },
  'host-unreachable': { 4: '3/1', 6: '1/3' },
  'protocol-unreachable': { 4: '3/2', 6: '1/4' },
  'port-unreachable': { 4: '3/3', 6: '1/4' },
  'net-prohibited': { 4: '3/9', 6: '1/1' },
  'host-prohibited': { 4: '3/10', 6: '1/1' },
  'admin-prohibited': { 4: '3/13', 6: '1/1' },
};

/** `now` is the time, in seconds, of a packet that gives none. */
export function readPacket(form: PacketForm, now: number): Packet {
  const stray = Object.keys(form).find((key) => !KEYS.includes(key));
  if (stray !== undefined) throw new PacketError(`"${stray}" is no part of a packet; those are ${KEYS.join(', ')}`);
  const read = <T>(key: string, expected: string, parse: (text: string) => T | undefined): T | undefined => {
    const given = form[key];
    if (given === undefined || given === null) return undefined;
    const value = typeof given === 'string' || typeof given === 'number' ? parse(String(given).trim()) : undefined;
    if (value === undefined) throw new PacketError(`${key} ${JSON.stringify(given)} is not ${expected}`);
    return value;
  };
  const number = (key: string, max: number): number | undefined =>
    read(key, `a number from 0 to ${max}`, (text) =>
      /^(\d+|0x[\da-f]+)$/i.test(text) && Number(text) <= max ? Number(text) : undefined,
    );
  const name = (key: string): string | undefined => read(key, 'a name', (text) => text || undefined);

  const [source, destination] = ['src', 'dst'].map((key) => read(key, 'an IP address', parseIp));
  if (!source || !destination) throw new PacketError('a packet needs src and dst');
  const { family } = source;
  if (destination.family !== family) throw new PacketError('src and dst are of different address families');
  const protocol =
    read('proto', 'a protocol', (text) => (/^icmp$/i.test(text) ? icmpProtocol(family) : parseProtocol(text))) ??
    PROTOCOL.tcp;
  const hasPorts = protocol === PROTOCOL.tcp || protocol === PROTOCOL.udp;
  const isIcmp = protocol === icmpProtocol(family);
  const destinationPort = number('dport', 65535);
  if (hasPorts && destinationPort === undefined) throw new PacketError('a TCP or UDP packet needs dport');
  return {
    family,
    source: source.address,
    destination: destination.address,
    protocol,
    ...(hasPorts && { sourcePort: number('sport', 65535) ?? 49152, destinationPort }),
    ...(protocol === PROTOCOL.tcp && {
      tcpFlags: read('flags', 'a number or flags such as syn,ack', parseFlags) ?? TCP_FLAG.syn,
    }),
    ...(isIcmp && { icmpType: number('type', 255) ?? (family === 4 ? 8 : 128), icmpCode: number('code', 255) ?? 0 }),
    in: name('in'),
    ...(form.out === 'local' ? { joined: true } : { out: name('out') }),
    sourceMac: read('mac', 'a MAC address', parseMac),
    state: read('state', `one of ${STATES.join(', ')}`, (text) => STATES.find((state) => state === text.toLowerCase())),
    time: read('time', 'a time with its zone, such as 2027-03-01T09:30Z', parseTime) ?? now,
    mark: number('mark', 0xffffffff),
    tos: number('tos', 255),
    user: name('user'),
  };
}

function parseFlags(text: string): number | undefined {
  if (/^\d+$/.test(text)) return Number(text) < 256 ? Number(text) : undefined;
  const bitOf = new Map<string, number>([...Object.entries(TCP_FLAG), ['none', 0]]);
  const bits = text
    .toLowerCase()
    .split(/[,|+]/)
    .map((flag) => bitOf.get(flag.trim()));
  return bits.every((bit) => bit !== undefined) ? bits.reduce((sum, bit) => sum | bit, 0) : undefined;
}

function parseTime(text: string): number | undefined {
  const time = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/i.test(text) ? Date.parse(text) : NaN;
  return time >= 0 ? Math.floor(time / 1000) : undefined;
}

export function writeOutcome({ verdict, rejectedWith, packet, path }: Outcome): OutcomeForm {
  const { family } = packet;
  if (rejectedWith)
    return { verdict, with: rejectedWith === 'tcp-reset' ? rejectedWith : `icmp ${ICMP_CODES[rejectedWith][family]}` };
  if (verdict !== 'pass') return { verdict };
  return {
    verdict,
    out: path === 'input' ? null : packet.out,
    src: formatIp(packet.source, family),
    dst: formatIp(packet.destination, family),
    ...(packet.destinationPort !== undefined && { sport: packet.sourcePort, dport: packet.destinationPort }),
  };
}
