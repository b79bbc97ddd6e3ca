/** IP packets as bytes, and back. */
import type { Packet } from '../../compiler/interpreter/packet.js';
import { formatIp } from '../../compiler/model/ip.js';

export const OWN_MAC = '02:00:00:00:00:01';
/** Ends every probe, which tells it from the kernel's own answers. */
const SIGNATURE = Buffer.from('a probe!');
const IP_OPTIONS = {
  lsrr: [131, 3, 4, 0],
  ssrr: [137, 3, 4, 0],
  'record-route': [7, 3, 4, 0],
  'router-alert': [148, 4, 0, 0],
};

const bytes = (value: number | bigint, length: number) =>
  Buffer.from(
    BigInt(value)
      .toString(16)
      .padStart(length * 2, '0'),
    'hex',
  );

function withChecksum(data: Buffer, offset: number, pseudoHeader = Buffer.alloc(0)): Buffer {
  const all = Buffer.concat([pseudoHeader, data]);
  let sum = 0;
  for (let at = 0; at < all.length; at += 2) sum += all.readUInt16BE(at);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >> 16);
  data.writeUInt16BE(~sum & 0xffff || 0xffff, offset);
  return data;
}

function transport(packet: Packet, addresses: Buffer): Buffer {
  const { protocol } = packet;
  const finish = (parts: Buffer[], checksumAt: number) => {
    const body = Buffer.concat([...parts, SIGNATURE]);
    const pseudoHeader =
      protocol === 1 ? undefined : Buffer.concat([addresses, bytes(protocol, 2), bytes(body.length, 2)]);
    return withChecksum(body, checksumAt, pseudoHeader);
  };
  const ports = () => [bytes(packet.sourcePort!, 2), bytes(packet.destinationPort!, 2)];
  if (protocol === 6)
    return finish(
      [...ports(), bytes(1, 4), bytes(0, 4), bytes(0x5000 | packet.tcpFlags!, 2), bytes(1024, 2), bytes(0, 4)],
      16,
    );
  if (protocol === 17) return finish([...ports(), bytes(8 + SIGNATURE.length, 2), bytes(0, 2)], 6);
  if (packet.icmpType !== undefined)
    return finish([bytes(packet.icmpType, 1), bytes(packet.icmpCode!, 1), bytes(0, 2), bytes(0x70001, 4)], 2);
  return Buffer.concat([Buffer.alloc(8), SIGNATURE]);
}

/** An Ethernet frame or, for a packet that the firewall sends, the bare packet. */
export function encode(packet: Packet): Buffer {
  const { family, protocol, tos = 0, hopLimit = 64 } = packet;
  const size = family === 4 ? 4 : 16;
  const addresses = Buffer.concat([bytes(packet.source, size), bytes(packet.destination, size)]);
  const body = transport(packet, addresses);
  const options = Buffer.from((packet.ipOptions ?? []).flatMap((option) => IP_OPTIONS[option]));
  const length = 20 + options.length;
  const header =
    family === 6
      ? Buffer.concat([
          bytes(0x60000000 + tos * 2 ** 20, 4),
          bytes(body.length, 2),
          Buffer.from([protocol, hopLimit]),
          addresses,
        ])
      : withChecksum(
          Buffer.concat([
            Buffer.from([0x40 + length / 4, tos]),
            bytes(length + body.length, 2),
            bytes(0x10000, 4),
            Buffer.from([hopLimit, protocol, 0, 0]),
            addresses,
            options,
          ]),
          10,
        );
  if (packet.in === undefined) return Buffer.concat([header, body]);
  const link = [
    Buffer.from(OWN_MAC.replaceAll(':', ''), 'hex'),
    bytes(packet.sourceMac ?? 0x020000000002n, 6),
    bytes(family === 4 ? 0x0800 : 0x86dd, 2),
  ];
  return Buffer.concat([...link, header, body]);
}

export function decode(data: Buffer) {
  const family = data[0] >> 4 === 4 ? 4 : 6;
  const [protocol, start, size, headerLength] =
    family === 4 ? [data[9], 12, 4, (data[0] & 15) * 4] : [data[6], 8, 16, 40];
  const address = (at: number) => formatIp(BigInt(`0x${data.subarray(at, at + size).toString('hex')}`), family);
  const body = data.subarray(headerLength);
  const ports = protocol === 6 || protocol === 17 ? { sport: body.readUInt16BE(0), dport: body.readUInt16BE(2) } : {};
  // An ICMP error quotes the probe, signature and all, but is longer than any probe.
  const isProbe = body.length <= 28 && body.subarray(-SIGNATURE.length).equals(SIGNATURE);
  return { protocol, body, isProbe, fields: { src: address(start), dst: address(start + size), ...ports } };
}
