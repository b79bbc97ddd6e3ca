import { networks, surroundingsOf, type Surroundings } from '../../analysis/walk/surroundings.js';
import { groupedBy } from '../../collections.js';
import type { Family } from '../../model/ip.js';
import { intersect, normalize, type Ranges } from '../../model/ranges.js';
import { sizeOf } from '../../processors/interfaces/values.js';
import type { Device, FamilyRules, Origin } from '../../resolve/resolved.js';
import { Boxes } from './boxes.js';
import { Report } from './report.js';

/** The interfaces that packets arrive on and leave by. */
export function devicesOf(report: Report): Device[] {
  const devices = report.firewall.devices.filter(({ loopback, trunk }) => !loopback && !trunk);
  if (devices.length === 0 || devices.some(({ name }) => name.includes('*')))
    throw report.refusal('a Cisco device has a list for each interface, so list its interfaces, with no wildcard');
  const odd = devices.find(({ name }) => !/^[a-z][\w/.:-]*( \d[\d/.:]*)?$/i.test(name));
  if (odd) throw report.refusal(`"${odd.name}" cannot be the name of an interface on a Cisco device`);
  return devices;
}

/** One firewall, in one address family. */
export class Site {
  readonly family: Family;
  readonly boxes: Boxes;
  readonly devices: readonly Device[];
  readonly around: Surroundings;
  private readonly reached = new Map<string, Ranges>();

  constructor(
    readonly report: Report,
    readonly rules: FamilyRules,
  ) {
    this.family = rules.family;
    this.boxes = new Boxes(rules.family);
    this.devices = devicesOf(report);
    this.around = surroundingsOf(report.firewall, rules.family);
    for (const [name, ways] of groupedBy(this.around.ways, ({ device }) => [device]))
      this.reached.set(name, normalize(ways.flatMap(({ addresses }) => addresses)));
  }

  /** The destinations that are routed through an interface. */
  behind({ name }: Device): Ranges {
    return this.reached.get(name) ?? [];
  }

  /** The interface of the default route. */
  get outside(): Device {
    const size = (device: Device): bigint => sizeOf(this.behind(device));
    return this.devices.reduce((one, other) => (size(other) > size(one) ? other : one));
  }

  /** The destinations that the device takes for itself: all, and those that TCP can have. */
  get ownDestinations(): { all: Ranges; unicast: Ranges } {
    const { around, family } = this;
    const listed = intersect(around.own, this.boxes.others('destination', this.loopback));
    const unicast = normalize([...listed, ...networks(family, 'fe80::/10')]);
    return { all: normalize([...unicast, ...around.broadcast, ...around.multicast]), unicast };
  }

  /** No packet on a wire has these, so no entry needs to tell them apart. */
  get loopback(): Ranges {
    return networks(this.family, '127.0.0.0/8', '::1');
  }

  addressOf({ addresses }: Device): bigint | undefined {
    return addresses.find(({ family }) => family === this.family)?.address;
  }

  /** To be called if the result depends on where destinations lie. */
  relyOnRoutes(): void {
    const assumed = this.devices.find(({ name }) =>
      this.around.ways.some((way) => way.why === 'assumed' && way.device === name),
    );
    const rivals = this.devices.filter(({ securityLevel }) => securityLevel === assumed?.securityLevel);
    if (
      assumed &&
      rivals.length > 1 &&
      (this.family === 4 || this.devices.some((each) => this.addressOf(each) !== undefined))
    )
      this.report.onFirewall(
        `its rules depend on where packets leave, and "${assumed.name}" is taken to have the default route; ` +
          'say so with a route, a zone or the security levels',
      );
  }

  warn(origin: Origin, message: string): void {
    this.report.onRule(origin, message);
  }
}
