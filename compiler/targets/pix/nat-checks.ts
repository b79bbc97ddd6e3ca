/** Where NAT on the device keeps a rule of the policy from doing what it says. */
import { bound } from '../../conditions/bounds.js';
import { covers, intersect, overlaps, soleValue } from '../../model/ranges.js';
import { unsupported } from '../../processors/processor.js';
import { describeOrigin, type Device } from '../../resolve/resolved.js';
import { meets, without, type Box } from '../cisco/boxes.js';
import type { Decision } from '../cisco/entries.js';
import { DYNAMIC_ADDRESS } from './appliance.js';
import type { NatPlan } from './nat-plan.js';
import { ALL, imageOf } from './redirects.js';

/** A translation that cannot be written is an error, unless the policy drops its packets anyway. */
export function checkRedirects(plan: NatPlan, from: Device, decisions: readonly Decision[]): void {
  for (const { origin, box, exempt, to } of plan.redirects(from)) {
    const { release } = plan.appliance;
    if (from.dynamic && !release.namesInterfaces && soleValue(box.destination ?? []) === DYNAMIC_ADDRESS)
      throw unsupported(
        origin,
        `an access list of ${release.name} cannot match the address of the dynamic interface "${from.name}"`,
      );
    if (exempt || (to && !to.unprotected)) continue;
    const packets = without(box, 'destination', 'destinationPort');
    if (decisions.some(({ permits, boxes }) => permits && boxes.some((each) => meets(each, packets))))
      throw unsupported(
        origin,
        `the device cannot redirect packets to ${to ? 'an unprotected interface' : 'an address of its own'}`,
      );
  }
}

/** The device takes no connection to the real address of a host whose source it translates the other way. */
export function reportHidden(plan: NatPlan, from: Device, decisions: readonly Decision[]): void {
  const { site, appliance } = plan;
  if (from === site.outside) return;
  const published = plan.redirects(from).map(imageOf);
  for (const to of appliance.devices.filter((each) => each !== from)) {
    for (const { box, translation, origin } of plan.sources(to, from)) {
      const hidden = {
        source: intersect(box.destination ?? ALL, site.behind(from)),
        destination: intersect(box.source ?? ALL, site.behind(to)),
      };
      const isHurt = (each: Box): boolean => meets(each, hidden) && !published.some((image) => meets(each, image));
      const hurt =
        translation && decisions.find((each) => each.permits && each.origin.position >= 0 && each.boxes.some(isHurt));
      if (hurt)
        site.warn(
          hurt.origin,
          `the device drops what it accepts from "${from.name}" for hosts that ${describeOrigin(origin)} hides from there`,
        );
    }
  }
}

/** Whoever wrote lists for a PIX before 8.3 is used to naming the mapped address. */
export function reportMapped(plan: NatPlan, from: Device): void {
  const { site } = plan;
  const rules = site.report.firewall.families[site.family]?.lists.get('policy') ?? [];
  for (const { origin: translating, box, host, shift } of plan.redirects(from)) {
    if (host === undefined && shift === 0n) continue;
    for (const { origin, match } of rules.filter((rule) => rule.origin.position >= 0)) {
      const [addresses, protocols] = [bound(match, 'destination4'), bound(match, 'protocol')];
      const ports = bound(match, 'tcpDestinationPort') ?? bound(match, 'udpDestinationPort');
      const fits = (ours: typeof ports, theirs: typeof ports): boolean =>
        !ours || (theirs !== undefined && overlaps(ours, theirs));
      if (
        addresses &&
        covers(box.destination ?? [], addresses) &&
        fits(box.protocol, protocols) &&
        fits(box.destinationPort, ports)
      )
        site.warn(
          origin,
          `it names an address that ${describeOrigin(translating)} has translated by then; name the real one`,
        );
    }
  }
}
