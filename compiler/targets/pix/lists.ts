import { ALWAYS, NEVER, type Condition } from '../../conditions/condition.js';
import { testsOf } from '../../processors/interfaces/steps.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, Rule } from '../../resolve/resolved.js';
import { meets, without, type Box } from '../cisco/boxes.js';
import { toEntries, type Decision, type Entry } from '../cisco/entries.js';
import { automatic, boxesOn, decision, dependsOnExit, filterRules, routeGuard } from '../cisco/policy.js';
import type { Site } from '../cisco/site.js';
import { arriving, type Appliance } from './appliance.js';
import { asSeen } from './as-seen.js';
import { widthOn } from './entry.js';
import { managementCommands } from './management.js';
import { checkRedirects, reportHidden, reportMapped } from './nat-checks.js';
import type { NatCommands, NatPlan } from './nat-plan.js';
import { ALL } from './redirects.js';

/** What filters one family on one interface. */
export interface Filters {
  readonly in: readonly Entry[];
  readonly out?: readonly Entry[];
  readonly control?: readonly Entry[];
  readonly management: readonly string[];
  readonly dropsFragments: boolean;
}

export function filtersOf(plan: NatPlan, barred: NatCommands['barred']): Map<Device, Filters> {
  const { appliance, site } = plan;
  const { release } = appliance;
  const rules = filterRules(site, 'in');
  const late = filterRules(site, 'out').find(({ origin }) => origin.id !== 'glacis:forwarded');
  if (late) throw unsupported(late.origin, 'the device filters a packet only as it arrives');
  const isRouted = dependsOnExit(site);
  if (isRouted) site.relyOnRoutes();
  if (isRouted && !release.extended)
    site.report.onFirewall(
      `${release.name} has no outbound lists, so the zones and routes alone tell where a packet leaves; they must be complete`,
    );
  const entriesOf = (decisions: readonly Decision[]): Entry[] => toEntries(decisions, site.boxes, widthOn(site));

  const own = { destination: site.ownDestinations.all };
  const filters = (from: Device): Filters => {
    const { kept, dropsFragments } = withoutFragments(appliance, site, rules, from);
    const list = (first: Decision, boxes: (rule: Rule) => readonly Box[]): Decision[] =>
      [first, ...kept.map((rule) => decision(rule, boxes(rule)))].map((each) => asSeen(site, each, release.unified));
    const unwritten = automatic(site, 'untranslatable', false, barred.get(from) ?? []);
    const passing = list(unwritten, (rule) =>
      boxesOn(site, rule, release.twiceNat ? { path: 'forward', from } : arriving(site, from)),
    );
    // What NAT takes from the interface's address is no longer for the device.
    const redirected = automatic(
      site,
      'translated',
      false,
      plan.redirects(from).flatMap(({ box, exempt }) => (exempt ? [] : box)),
    );
    const isFor = (name: string): Condition => (name === from.name ? ALWAYS : NEVER);
    const delivered = list(redirected, (rule) => boxesOn(site, rule, { path: 'input', from, isFor }));
    checkRedirects(plan, from, [...passing, ...delivered]);
    reportHidden(plan, from, passing);
    reportMapped(plan, from);
    const control = [
      automatic(site, 'untranslatable', false, ownOnly(from, barred.get(from) ?? [])),
      ...delivered.slice(1),
    ].map((each) => ({ ...each, boxes: each.boxes.filter((box) => from.dynamic || meets(box, own)) }));
    return {
      in: entriesOf(passing),
      out:
        isRouted && release.extended
          ? entriesOf([routeGuard(site, from), automatic(site, 'forwarded', true)])
          : undefined,
      control: release.controlPlane ? entriesOf(control) : undefined,
      management: managementCommands(appliance, site, from, delivered),
      dropsFragments,
    };
  };
  return new Map(appliance.devices.map((device) => [device, filters(device)]));
}

/** Every destination that a control-plane list sees is the interface's own. */
function ownOnly({ dynamic }: Device, boxes: readonly Box[]): readonly Box[] {
  return dynamic
    ? boxes.flatMap((box) => ((box.destination ?? ALL)[0]?.[0] === 0n ? without(box, 'destination') : box))
    : boxes;
}

/** The device puts fragments together before any list sees them. It can only be told to take none on an interface. */
function withoutFragments(
  appliance: Appliance,
  site: Site,
  rules: readonly Rule[],
  from: Device,
): { kept: Rule[]; dropsFragments: boolean } {
  let [dropsFragments, acceptsBefore] = [false, false];
  const kept = rules.filter((rule) => {
    const boxes =
      testsOf(rule.match, ({ kind }) => kind === 'fragment').length > 0
        ? boxesOn(site, rule, { path: 'forward', from })
        : [];
    const [only, more] = boxes;
    const takesAll = only?.fragment?.[0]?.[0] === 1n && Object.keys(only).length === 1 && !more;
    if (takesAll && rule.action.kind === 'drop') {
      if (acceptsBefore)
        site.warn(
          rule.origin,
          `${appliance.release.name} drops these fragments before any earlier rule can accept them`,
        );
      dropsFragments = true;
      return false;
    }
    acceptsBefore ||= rule.action.kind === 'accept' && rule.origin.position >= 0;
    return true;
  });
  return { kept, dropsFragments };
}
