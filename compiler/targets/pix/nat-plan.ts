/** The NAT lists in the pieces that a device can take: each for one pair of interfaces, and with one exact mapping. */
import { formatIp } from '../../model/ip.js';
import { contains, covers, intersect, normalize, soleValue, span, type Ranges } from '../../model/ranges.js';
import { stepsOf } from '../../processors/interfaces/points.js';
import { inState } from '../../processors/interfaces/questions.js';
import { inline, translationOf } from '../../processors/interfaces/steps.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, Origin, Translation } from '../../resolve/resolved.js';
import { both, meets, type Box } from '../cisco/boxes.js';
import { toEntries, type Decision, type Entry } from '../cisco/entries.js';
import { usualWidth } from '../cisco/phrases.js';
import { automatic, boxesOn, type Way } from '../cisco/policy.js';
import type { Site } from '../cisco/site.js';
import { arriving, ownAddress, type Appliance } from './appliance.js';
import { asSeen } from './as-seen.js';
import { ALL, byNetwork, shifted, type Redirect } from './redirects.js';

export class NatPlan {
  private readonly known = new Map<Device, Redirect[]>();

  constructor(
    readonly appliance: Appliance,
    readonly site: Site,
  ) {}

  /** One list for one way, without the rules that no packet reaches and the exemptions that spare none. */
  private entries(point: 'dnat' | 'snat', way: Way, destinations: Ranges): Entry[] {
    const { site } = this;
    if (site.family === 6) return [];
    const decisions = inline(stepsOf(site.rules, point)).flatMap((rule): Decision[] => {
      const { origin, action, limits, effects } = rule;
      if (limits.length > 0 || action.kind === 'custom')
        throw unsupported(origin, 'a NAT rule cannot have a limit or custom code here');
      if (effects.some(({ kind }) => kind === 'log'))
        site.warn(origin, 'a NAT rule cannot log; the device logs each translation');
      if (action.kind === 'continue') return [];
      const translation = translationOf(rule);
      const boxes = boxesOn(site, { ...rule, match: inState(rule.match, 'new') }, way).filter((box) =>
        meets(box, { destination: destinations }),
      );
      return [asSeen(site, { origin, permits: true, translation, boxes }, false)];
    });
    if (decisions.every(({ translation, boxes }) => !translation || boxes.length === 0)) return [];
    const width = (name: Parameters<typeof usualWidth>[0], values: Ranges): number =>
      name === 'source' || name === 'destination' ? 1 : usualWidth(name, values, site.family);
    const entries = toEntries([...decisions, automatic(site, 'no-nat', true)], site.boxes, width);
    const live = entries.filter(({ box }, index) => {
      const reaching = site.boxes.only([box], 'destination', destinations);
      return (
        site.boxes.minus(
          reaching,
          entries.slice(0, index).map((earlier) => earlier.box),
        ).length > 0
      );
    });
    return live.filter(
      ({ box, translation }, index) =>
        translation ?? live.slice(index).some((later) => later.translation && meets(later.box, box)),
    );
  }

  /** For IPv6. A rule that says nothing of addresses, as masquerading may, has none to translate where there is no IPv6. */
  refuseAny(): void {
    const { site } = this;
    const first = [...stepsOf(site.rules, 'dnat'), ...inline(stepsOf(site.rules, 'snat'))].find(
      ({ action }) => action.kind === 'translate',
    );
    if (first && site.devices.some((device) => site.addressOf(device) !== undefined))
      throw unsupported(first.origin, 'this target does not translate IPv6; give the rule the family ipv4');
  }

  /** In the order in which they apply. */
  redirects(from: Device): Redirect[] {
    let found = this.known.get(from);
    if (found) return found;
    const entries = this.entries('dnat', arriving(this.site, from), ALL);
    found = entries.flatMap((entry, index) => {
      if (entry.translation) return this.pieces(entry, from, entry.translation);
      const spared = entries.slice(index).flatMap((later) => (later.translation ? both(entry.box, later.box) : []));
      return this.site.boxes.merge(spared).flatMap((box) => this.pieces({ ...entry, box }, from));
    });
    this.known.set(from, found);
    return found;
  }

  private pieces({ origin, box }: Entry, from: Device, translation?: Translation): Redirect[] {
    const { site } = this;
    const { to = { kind: 'same' }, ports } = translation ?? ({} as Partial<Translation>);
    if (ports && ports.range[0] !== ports.range[1])
      throw unsupported(origin, 'a destination port can become one port, not a range');
    if (to.kind === 'pool' && to.range[0] !== to.range[1])
      throw unsupported(origin, 'the device cannot share connections among a pool of destinations');
    const common = { origin, exempt: !translation, shift: 0n, port: ports && BigInt(ports.range[0]) };
    if (to.kind === 'interface') return [{ ...common, box }];

    // The interface's own address has a keyword, and may not be part of an object.
    const own = ownAddress(site, from);
    const all = box.destination ?? ALL;
    const parts =
      own === undefined || !contains(all, own)
        ? [all]
        : [span(own), intersect(all, site.boxes.others('destination', span(own)))];
    return parts.flatMap((values): Redirect[] => {
      const at = (destination: Ranges, more: Partial<Redirect>): Redirect[] =>
        destination.length > 0 ? [{ ...common, box: { ...box, destination }, ...more }] : [];
      const toHost = (host: bigint): Redirect[] => at(values, { host, to: this.exitFor(origin, host) });
      if (to.kind === 'pool') return toHost(to.range[0]);
      const isOwn = own !== undefined && soleValue(values) === own;
      if (isOwn && (to.kind !== 'network' || from.dynamic)) return to.kind === 'same' ? at(values, {}) : [];
      return (to.kind === 'network' ? byNetwork(origin, values, to.range) : [{ values, shift: 0n }]).flatMap(
        ({ values: some, shift }) => {
          if (isOwn) return toHost(own + shift);
          return site.devices.flatMap((exit) =>
            at(intersect(some, shifted(site.behind(exit), -shift)), { shift, to: exit }),
          );
        },
      );
    });
  }

  private exitFor(origin: Origin, address: bigint): Device | undefined {
    const { site } = this;
    const guess = site.around.ways.find(({ why, addresses }) => why === 'assumed' && contains(addresses, address));
    if (guess)
      site.warn(origin, `no zone or route has ${formatIp(address, 4)}, so it is taken to be behind "${guess.device}"`);
    return contains(site.around.own, address)
      ? undefined
      : site.devices.find((device) => contains(site.behind(device), address));
  }

  /** The rules of source NAT for one way. Sources that the policy places behind other interfaces do not come this way. */
  sources(from: Device, to: Device): Entry[] {
    const { site } = this;
    const elsewhere = normalize(
      site.devices.flatMap((other) => (other === from || other === site.outside ? [] : site.behind(other))),
    );
    const entries = this.entries('snat', { path: 'forward', from, to }, site.behind(to));
    const kept = entries.filter(({ box }) => !box.source || !covers(elsewhere, box.source));
    for (const { origin, translation } of kept) {
      if (translation?.ports) throw unsupported(origin, 'the device chooses source ports by itself');
      if (translation?.random || translation?.persistent)
        site.warn(origin, 'the device has no "random" or "persistent", and chooses by itself');
    }
    return kept.some(({ translation }) => translation) ? kept : [];
  }

  /** The source that packets get on their way out: the interface's own address, a pool or a network. */
  target({ origin, translation }: Entry, exit: Device): Translation['to'] {
    const to = translation?.to ?? { kind: 'same' };
    const own = exit.dynamic ? undefined : this.site.addressOf(exit);
    if (!('range' in to) || own === undefined || !contains([to.range], own)) return to;
    if (to.range[0] === to.range[1]) return { kind: 'interface' };
    throw unsupported(origin, `the new sources may not include the address of "${exit.name}" itself`);
  }
}

/** What NAT comes to. */
export interface NatCommands {
  readonly clear: string[];
  readonly define: string[];
  /** By interface, arriving packets that the device would not translate as the policy says, and must drop. */
  readonly barred: ReadonlyMap<Device, readonly Box[]>;
}
