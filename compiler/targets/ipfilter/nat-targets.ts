/** What follows the arrow of a line of ipnat.conf. */
import type { End } from '../../conditions/fields.js';
import { ADDRESS_BITS, formatIp, type Family } from '../../model/ip.js';
import { contains, members, soleValue, type Range } from '../../model/ranges.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { sizeOf } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin, Translation } from '../../resolve/resolved.js';
import { words } from '../bsd-text.js';
import { optionsOf, PROXIES } from './options.js';

const MOST_SERVERS = 256n;

/** For connections that would be alike once translated. */
const SPARE_PORTS = '1024:65535';

/** What a line asks of a packet's service. */
export interface Service {
  readonly protocol?: string;
  readonly ports: Partial<Record<End, Range>>;
}

function hostOf(address: bigint, family: Family): string {
  return `${formatIp(address, family)}/${ADDRESS_BITS[family]}`;
}

/** To ipnat, address 0 with no mask is the packet's own, and with a full mask the interface's. */
function addressOf({ to }: Translation, family: Family): string {
  if (!('range' in to)) return to.kind === 'same' ? `${formatIp(0n, family)}/0` : hostOf(0n, family);
  const [first, last] = to.range;
  return first === last ? hostOf(first, family) : `range ${formatIp(first, family)} - ${formatIp(last, family)}`;
}

/** A connection keeps its port under the first plain rule. Only if that fails does ipnat go on to the next. */
export function mapTails(scene: Scene, origin: Origin, { protocol }: Service, translation: Translation): string[] {
  const { family } = scene.rules;
  const { to, ports, random, persistent } = translation;
  if (persistent && to.kind === 'pool' && to.range[0] < to.range[1])
    throw unsupported(origin, 'ipnat cannot give a client the same address of a pool for every destination');
  const address = addressOf(translation, family);
  if (ports) return [`${address} portmap ${ports.transport} ${ports.range.join(':')}`];
  const plain = words(address, protocol);
  if (protocol && protocol !== 'tcp' && protocol !== 'udp') return [plain];
  const spare = `${address} portmap ${protocol ?? 'tcp/udp'} ${SPARE_PORTS}`;
  return random ? [spare, plain] : [plain, spare];
}

/** The proxies that are switched on, and whose port a rule for sources can meet. */
export function proxiesFor(
  scene: Scene,
  origin: Origin,
  parts: Service,
  translation: Translation,
): { port: bigint; tail: string }[] {
  if (scene.rules.family === 6 || translation.ports) return [];
  const options = optionsOf(scene, origin);
  return PROXIES.filter(
    ({ name, port, transport }) =>
      options.flag(`ipf_nat_${name}_proxy`) &&
      (parts.protocol ?? transport) === transport &&
      (!parts.ports.destination || contains([parts.ports.destination], BigInt(port))),
  ).map(({ name, port, transport }) => ({
    port: BigInt(port),
    tail: `${addressOf(translation, 4)} proxy port ${port} ${name}/${transport}`,
  }));
}

export function rdrTails(
  { rules: { family } }: Scene,
  origin: Origin,
  { protocol, ports: matched }: Service,
  translation: Translation,
): string[] {
  const { to, ports, persistent } = translation;
  // Without "=", a port keeps its distance from the first that the rule matches.
  const fixed = matched.destination && soleValue([matched.destination]) !== undefined ? '' : '= ';
  const rest = words(ports && `port ${fixed}${ports.range[0]}`, protocol);
  if (!('range' in to)) return [words(addressOf(translation, family), rest)];
  const [first, last] = to.range;
  const servers = to.members ?? [to.range];
  if (sizeOf(servers) > MOST_SERVERS)
    throw unsupported(origin, `ipnat takes a rule for each server of a pool, and at most ${MOST_SERVERS}`);
  const inTurn = first === last ? [] : persistent ? ['round-robin', 'sticky'] : ['round-robin'];
  // Straight after an address with no mask, ipnat would cut "round-robin" at its hyphen.
  return members(servers).map((server) => words(hostOf(server, family), rest, ...inTurn));
}
