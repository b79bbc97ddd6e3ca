import { bound } from '../../conditions/bounds.js';
import { conjuncts, type Condition } from '../../conditions/condition.js';
import { FIELDS, type End } from '../../conditions/fields.js';
import { ADDRESS_BITS, LAST_ADDRESS, type Family } from '../../model/ip.js';
import { members, soleValue, span, type Ranges } from '../../model/ranges.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { translationOf, type Step } from '../../processors/interfaces/steps.js';
import { sizeOf } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin, Translation } from '../../resolve/resolved.js';
import { fewestNetworks, networksIn, protocolName, words } from '../bsd-text.js';
import { deviceName, MOST_NETWORKS, portRange } from './matches.js';
import { mapTails, proxiesFor, rdrTails, type Service } from './nat-targets.js';
import type { Pools } from './pools.js';

export interface NatLine {
  readonly text: string;
  readonly origin: Origin;
  readonly device: string;
  /** How it names the address that it translates. */
  readonly key: string;
}

/** ipnat has no rule that maps one network to another in one direction, so each address takes a rule. */
const MOST_MAPPED = 4096n;

interface Parts extends Service {
  device: string;
  readonly addresses: Partial<Record<End, Ranges>>;
  readonly sets: Partial<Record<End, string>>;
  negated?: boolean;
}

/** The lines for one conjunction. With `pooled`, they name the address that they translate by a pool. */
export function natLines(scene: Scene, step: Step, end: End, pools: Pools, pooled: boolean): NatLine[] {
  const { family } = scene.rules;
  const { origin } = step;
  const parts = partsOf(step.match, origin, family, pools);
  const translation = translationOf(step);
  const other = end === 'source' ? 'destination' : 'source';
  // An exemption takes its family from its source alone.
  const needsFamily = (at: End): boolean => !translation && family === 6 && at === 'source';
  const places = (at: End, values: Ranges | undefined, asPool: boolean): string[] => {
    const set = parts.sets[at];
    if (needsFamily(at) && (set ?? (values && asPool)))
      throw unsupported(
        origin,
        'ipnat cannot exempt IPv6 sources that overlap those of another rule, or that a table lists',
      );
    if (set ?? !values) return [set ?? (needsFamily(at) ? '::/0' : 'any')];
    const networks = networksIn(values ?? [], family);
    if (!needsFamily(at) && (asPool || networks.length > MOST_NETWORKS))
      return [pools.constant('nat', networks, family)];
    return networks.map((each) => (each.includes('/') ? each : `${each}/${ADDRESS_BITS[family]}`));
  };
  const outside = other === 'source' && family === 6 ? undefined : negatedPlace(parts.addresses[other], family);
  const others = outside ? [outside] : places(other, parts.addresses[other], false);
  const not = (outside ?? parts.negated) ? '! ' : '';

  const linesFor = (key: string, target: Translation | undefined): NatLine[] =>
    others.flatMap((place) => {
      const [from, to] = end === 'source' ? [key, place] : [place, key];
      const head = (ports: Parts['ports']): string => {
        const side = (address: string, at: End): string => words(address, ports[at] && portRange(ports[at]));
        return (
          `${end === 'source' ? 'map' : 'rdr'} ${parts.device}${family === 6 ? ' inet6' : ''} ` +
          `${end === 'source' ? '' : not}from ${side(from, 'source')} ${end === 'source' ? not : ''}to ${side(to, 'destination')}`
        );
      };
      // A rule with "from" and "to" gives its proxy all that it matches, whatever the proxy's own port.
      const proxied = (target && end === 'source' ? proxiesFor(scene, origin, parts, target) : []).map(
        ({ port, tail }) => `${head({ ...parts.ports, destination: [port, port] })} -> ${tail}`,
      );
      const tails = target && (end === 'source' ? mapTails : rdrTails)(scene, origin, parts, target);
      const texts = tails?.map((tail) => `${head(parts.ports)} -> ${tail}`) ?? [
        `no ${words(head(parts.ports), parts.protocol)};`,
      ];
      return [...proxied, ...texts].map((text) => ({ text, origin, device: parts.device, key }));
    });

  const isUnchanged = translation?.to.kind === 'same' && !translation.ports;
  if (translation?.to.kind !== 'network')
    return places(end, parts.addresses[end], pooled).flatMap((key) =>
      linesFor(key, isUnchanged ? undefined : translation),
    );
  const originals = parts.addresses[end] ?? span(0, LAST_ADDRESS[family]);
  if (sizeOf(originals) > MOST_MAPPED)
    throw unsupported(
      origin,
      `ipnat maps a network one address at a time, and takes at most ${MOST_MAPPED} fixed ones for a rule`,
    );
  const [base, top] = translation.to.range;
  return members(originals).flatMap((address) => {
    const image = base | (address & (top - base));
    const target: Translation = { ...translation, to: { kind: 'pool', range: [image, image] } };
    return places(end, span(address), pooled).flatMap((key) => linesFor(key, target));
  });
}

/** The one network that these addresses leave out, if that is all. */
function negatedPlace(values: Ranges | undefined, family: Family): string | undefined {
  const { networks: [only, more] = [], negated = false } = values ? fewestNetworks(values, family) : {};
  return negated && !more ? only : undefined;
}

function partsOf(match: Condition, origin: Origin, family: Family, pools: Pools): Parts {
  const protocol = soleValue(bound(match, 'protocol') ?? []);
  if (protocol === 0n) throw unsupported(origin, 'to ipnat, the protocol 0 means any');
  const parts: Parts = {
    device: '*',
    protocol: protocol ? protocolName(protocol) : undefined,
    addresses: {},
    sets: {},
    ports: {},
  };
  for (const part of conjuncts(match)) {
    const test = part.kind === 'not' ? part.of : part;
    parts.negated ||= test !== part;
    if (test.kind === 'set') parts.sets[test.end] = pools.slot('nat', test.set, family);
    if (test.kind === 'interface' && test.names[0] !== '*') parts.device = deviceName(test.names[0] ?? '', origin);
    if (test.kind !== 'value' || test.field === 'protocol') continue;
    const end = /source/i.test(test.field) ? 'source' : 'destination';
    if (FIELDS[test.field].family) parts.addresses[end] = test.values;
    else parts.ports[end] = test.values[0];
  }
  return parts;
}
