/**
 * An inbound list sees what is for the router and what passes through, and tells them apart by the destination. An
 * outbound list has the rules that could be left to it, or guards against unexpected routes, and filters what came in
 * on an interface that has no list.
 */
import { all, any } from '../../conditions/build.js';
import { ALWAYS, NEVER } from '../../conditions/condition.js';
import { intersect, soleValue, type Ranges } from '../../model/ranges.js';
import { PROTOCOL } from '../../model/services.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, Rule } from '../../resolve/resolved.js';
import type { Box } from '../cisco/boxes.js';
import { boxesOf } from '../cisco/conditions.js';
import type { Decision } from '../cisco/entries.js';
import { automatic, boxesOn, conditionOn, decision, dependsOnExit, filterRules, routeGuard } from '../cisco/policy.js';
import type { Site } from '../cisco/site.js';

export function inbound(site: Site, rules: readonly Rule[], from: Device): Decision[] {
  const { boxes } = site;
  const own = site.ownDestinations;
  // TCP is neither delivered nor forwarded to a broadcast or multicast address, so there any verdict will do.
  const ownFor = ({ protocol = [] }: Box): Ranges =>
    soleValue(protocol) === BigInt(PROTOCOL.tcp) ? own.unicast : own.all;
  return rules.map((rule) => {
    const [arriving, passing] = [
      boxesOn(site, rule, { path: 'input', from }),
      boxesOn(site, rule, { path: 'forward', from }),
    ];
    for (const device of site.devices) if (device.dynamic) checkDynamic(site, rule, from, device, passing);
    if (
      arriving.length === passing.length &&
      arriving.every((box, index) => boxes.key(box) === boxes.key(passing[index] ?? {}))
    )
      return decision(rule, passing);
    const taken = [
      ...arriving.flatMap((box) => boxes.only([box], 'destination', ownFor(box))),
      ...passing.flatMap((box) => boxes.only([box], 'destination', boxes.others('destination', ownFor(box)))),
    ];
    return decision(rule, boxes.merge(taken));
  });
}

/** No list can name a dynamic address, so packets for it are taken for forwarded ones. That must not let more in. */
function checkDynamic(site: Site, rule: Rule, from: Device, dynamic: Device, passing: readonly Box[]): void {
  const { boxes, around } = site;
  const { origin, action } = rule;
  if (action.kind === 'continue' || (origin.position < 0 && origin.id !== 'glacis:management-ssh')) return;
  const expected = boxes.others('destination', around.notDynamic);
  const possible = site.behind(dynamic).length > 0 ? intersect(site.behind(dynamic), expected) : expected;
  const arriving = boxesOn(site, rule, {
    path: 'input',
    from,
    isFor: (name) => (name === dynamic.name ? ALWAYS : NEVER),
  });
  const [meant, written] = [arriving, passing].map((each) => boxes.only(each, 'destination', possible)) as [
    Box[],
    Box[],
  ];
  const [more, fewer] = [boxes.minus(written, meant).length > 0, boxes.minus(meant, written).length > 0];
  const problem = `no access list can name the address of the dynamic interface "${dynamic.name}"`;
  if (action.kind === 'accept' ? more : fewer)
    throw unsupported(
      origin,
      `${problem}, so the rule must treat packets for the router like those that it forwards there`,
    );
  if (more || fewer) site.warn(origin, `${problem}, so packets for it are treated like those that are forwarded there`);
}

/** The interfaces on which packets arrive unfiltered. */
function unfiltered(devices: readonly Device[]): Device[] {
  return devices.filter((device) => device.unprotected && receives(device));
}

function receives({ name }: Device): boolean {
  return !/^(null|loopback)/i.test(name);
}

/** The outbound list of each interface, which is absent if there is nothing to filter. `rules`: the inbound ones. */
export function outbound(site: Site, rules: readonly Rule[]): (to: Device) => Decision[] | undefined {
  const late = filterRules(site, 'out');
  const own = late.find(({ origin }) => origin.id !== 'glacis:forwarded');
  const isRouted = !own && dependsOnExit(site);
  const isOpen = unfiltered(site.devices).length > 0;
  if (own && isOpen) throw unsupported(own.origin, 'it cannot run on the way out while an interface is unprotected');
  if (isRouted) site.relyOnRoutes();
  return (to) => {
    if (own) return late.map((rule) => decision(rule, boxesOn(site, rule, { path: 'forward', to })));
    const guard = isRouted ? [routeGuard(site, to)] : [];
    if (isOpen) return [...guard, ...rules.map((rule) => forUnfiltered(site, rule, to))];
    return isRouted ? [...guard, automatic(site, 'forwarded', true)] : undefined;
  };
}

/** The list cannot see where a packet came in. So it accepts only what it would from each unprotected interface. */
function forUnfiltered(site: Site, rule: Rule, to: Device): Decision {
  const { boxes } = site;
  const accepts = rule.action.kind === 'accept';
  const matches = unfiltered(site.devices).map((from) => conditionOn(site, rule.match, { path: 'forward', from }));
  const taken = boxesOf(site, (accepts ? all : any)([...new Set(matches)]), rule.origin);
  const isHurt = (from: Device): boolean => {
    const own = boxesOn(site, rule, { path: 'forward', from });
    return (
      boxes.only(accepts ? boxes.minus(own, taken) : boxes.minus(taken, own), 'destination', site.behind(to)).length > 0
    );
  };
  const hurt =
    rule.action.kind !== 'continue' && site.devices.find((from) => from !== to && receives(from) && isHurt(from));
  if (hurt)
    site.warn(
      rule.origin,
      `the outbound list of "${to.name}" cannot tell packets that came in on "${hurt.name}" from those of an ` +
        'unprotected interface, and may drop some that the policy accepts',
    );
  return decision(rule, taken);
}
