import { PacketError, readPacket, type PacketForm } from './packet-form.js';
import type { Packet } from './packet.js';
import type { ResolvedFirewall } from '../resolve/resolved.js';
import type { Network } from './network.js';

/** A packet that does not say where it arrives comes the way that its source would be reached. */
export function arriving({ devices }: ResolvedFirewall, form: PacketForm, { network }: { network: Network }): Packet {
  const packet = readPacket(form, Math.floor(Date.now() / 1000));
  if (form.in === null || (packet.in === 'local' && !devices.some(({ name }) => name === 'local')))
    return { ...packet, in: undefined };
  if (packet.in !== undefined || network.isOwn(packet.family, packet.source)) return packet;
  const arrival = network.towards(packet.family, packet.source);
  if (arrival === undefined)
    throw new PacketError('the firewall has no interface for the packet to arrive on; name one with "in"');
  return { ...packet, in: arrival };
}
