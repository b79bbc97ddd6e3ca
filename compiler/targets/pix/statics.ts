/**
 * Before 8.3, `static` says what a real address is called on another interface. It holds for connections both ways, and
 * it wins over dynamic translation.
 */
import { formatIp, networkOf } from '../../model/ip.js';
import { covers, members, normalize, overlaps, soleValue, span, type Ranges } from '../../model/ranges.js';
import { PROTOCOL } from '../../model/services.js';
import { cidrsOf, sizeOf, TCP_AND_UDP } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, Origin } from '../../resolve/resolved.js';
import { dimensionsOf, type Box } from '../cisco/boxes.js';
import { netmask } from '../cisco/phrases.js';
import { ownAddress } from './appliance.js';
import type { NatPlan } from './nat-plan.js';
import { ALL, MOST_PIECES, shifted, type Redirect } from './redirects.js';

/** One network or host, or one port of a host. */
export interface Static {
  readonly origin: Origin;
  /** Where the real addresses are, and where they have other names. */
  readonly inner: Device;
  readonly outer: Device;
  readonly real: Ranges;
  readonly mapped: Ranges;
  /** The other ends for which it holds, if not all. */
  readonly peers?: Ranges;
  readonly ports?: { readonly protocol: bigint; readonly real: bigint; readonly mapped: bigint };
}

/** Each network of the values, with its image. */
export function networkPairs(values: Ranges, shift: bigint): [Ranges, Ranges][] {
  return cidrsOf(values, 4)
    .map(networkOf)
    .map((network) => [[network], shifted([network], shift)]);
}

/** The statics for the packets that arrive on one interface, and the packets for which there can be none. */
export function staticsFor(plan: NatPlan, outer: Device): { statics: Static[]; barred: Box[] } {
  const { boxes } = plan.site;
  const [statics, barred] = [[] as Static[], [] as Box[]];
  const redirects = plan.redirects(outer);
  for (const [index, redirect] of redirects.entries()) {
    const { exempt, to, box } = redirect;
    if (exempt) continue;
    const earlier = redirects.slice(0, index);
    const except = (others: readonly Redirect[]): readonly Box[] =>
      boxes.merge(
        boxes.minus(
          [box],
          others.map((other) => other.box),
        ),
      );
    if (!to || to === outer || !plan.appliance.devices.includes(to)) {
      barred.push(...except(earlier));
      continue;
    }
    // The static for a port comes first by itself, before that for the whole address.
    for (const part of except(earlier.filter((other) => other.exempt || box.protocol || !other.box.protocol)))
      for (const each of staticsOf({ ...redirect, box: part }, to, outer)) addStatic(statics, each);
  }
  return { statics, barred };
}

function staticsOf({ origin, box, host, shift, port }: Redirect, inner: Device, outer: Device): Static[] {
  const { source: peers, destination = ALL, protocol, destinationPort } = box;
  const isPlain = dimensionsOf(box).every(([name]) =>
    ['source', 'destination', 'protocol', 'destinationPort'].includes(name),
  );
  if (!isPlain || (protocol && !(destinationPort && covers(TCP_AND_UDP, protocol))))
    throw unsupported(
      origin,
      'before 8.3, a destination is translated for all services or for listed TCP and UDP ports, with no exceptions',
    );
  const oneByOne = host !== undefined || protocol !== undefined;
  if ((oneByOne ? sizeOf(destination) : 1n) * sizeOf(destinationPort ?? span(0)) > MOST_PIECES)
    throw unsupported(origin, `before 8.3, each address and port takes a command, and it has over ${MOST_PIECES}`);
  const pairs = oneByOne
    ? members(destination).map((address): [Ranges, Ranges] => [span(address), span(host ?? address + shift)])
    : networkPairs(destination, shift);
  const ports =
    protocol &&
    members(destinationPort ?? []).map((mapped) => ({
      protocol: soleValue(protocol) ?? 0n,
      mapped,
      real: port ?? mapped,
    }));
  return pairs.flatMap(([mapped, real]) =>
    (ports ?? [undefined]).map((each) => ({ origin, inner, outer, real, mapped, peers, ports: each })),
  );
}

function samePort(one: Static, other: Static, side: 'real' | 'mapped'): boolean {
  return one.ports?.protocol === other.ports?.protocol && one.ports?.[side] === other.ports?.[side];
}

/** A device refuses a second static for one mapped address, whatever its peers. */
export function addStatic(statics: Static[], added: Static): void {
  const index = statics.findIndex(
    (each) =>
      each.outer === added.outer &&
      overlaps(each.mapped, added.mapped) &&
      (!each.ports || samePort(each, added, 'mapped')),
  );
  const twin = statics[index];
  if (!twin) return void statics.push(added);
  const isSame = (side: 'real' | 'mapped'): boolean =>
    twin[side].join() === added[side].join() && samePort(twin, added, side);
  if (twin.inner !== added.inner || !isSame('real') || !isSame('mapped'))
    throw unsupported(
      added.origin,
      'before 8.3, one address or port cannot stand for different ones, depending on the other end',
    );
  statics[index] = { ...twin, peers: twin.peers && added.peers && normalize([...twin.peers, ...added.peers]) };
}

/** `listFor` makes an access list of some packets, and gives its name. */
export function staticCommands(
  plan: NatPlan,
  statics: readonly Static[],
  listFor: (origin: Origin, boxes: Box[]) => string,
): string[] {
  const { appliance, site } = plan;
  return statics.map((each, index) => {
    const { origin, inner, outer, real, mapped, peers, ports } = each;
    const [network] = cidrsOf(mapped, 4);
    const isOwn = soleValue(mapped) === ownAddress(site, outer);
    const transport = ports && (Number(ports.protocol) === PROTOCOL.tcp ? 'tcp' : 'udp');
    const head = [
      `static (${appliance.nameOf(inner)},${appliance.nameOf(outer)})`,
      transport,
      isOwn ? 'interface' : formatIp(network?.address ?? 0n, 4),
      ports?.mapped,
    ];
    const isSecondName = statics
      .slice(0, index)
      .some(
        (other) =>
          other.inner === inner &&
          other.outer === outer &&
          overlaps(other.real, real) &&
          (!other.ports || samePort(other, each, 'real')),
      );
    const words = (...rest: (string | bigint | undefined)[]): string =>
      [...head, ...rest].filter((word) => word !== undefined).join(' ');
    if (!peers && !isSecondName)
      return words(formatIp(real[0]?.[0] ?? 0n, 4), ports?.real, `netmask ${netmask(network?.prefix ?? 32)}`);
    if (!appliance.release.policyNat)
      throw unsupported(
        origin,
        `on ${appliance.release.name}, a host has one other address on an interface, the same for every other end`,
      );
    const service = ports && { protocol: span(ports.protocol), sourcePort: span(ports.real) };
    return words(
      `access-list ${listFor(origin, [{ source: real, ...(peers && { destination: peers }), ...service }])}`,
    );
  });
}
