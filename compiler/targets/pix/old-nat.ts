/** NAT before 8.3, where each kind of command has its rank, whatever the order in which they are entered. */
import { formatIp } from '../../model/ip.js';
import { covers, intersect, type Ranges } from '../../model/ranges.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';
import { dimensionsOf, meets, within, type Box } from '../cisco/boxes.js';
import { dynamicCommands, type Dynamic } from './dynamic-nat.js';
import { spellEntry } from './entry.js';
import { clearList, defineList } from './list-commands.js';
import type { NatCommands, NatPlan } from './nat-plan.js';
import { ALL, byNetwork } from './redirects.js';
import { addStatic, networkPairs, staticCommands, staticsFor, type Static } from './statics.js';

export function oldNat(plan: NatPlan): NatCommands {
  const { appliance, site } = plan;
  const { devices, release } = appliance;
  const found = new Map(devices.map((outer) => [outer, staticsFor(plan, outer)]));
  const barred = new Map([...found].map(([device, each]) => [device, each.barred]));
  const statics = [...found.values()].flatMap((each) => each.statics);
  reportStatics(plan, statics);

  const dynamics: Dynamic[] = [];
  const inbound = [...statics];
  for (const from of devices) {
    for (const to of devices.filter((each) => each !== from)) {
      // The other end could use such a new source to get in, and the list would not see whom it reaches.
      const bar = (destination: Ranges): void => {
        const meant = plan.redirects(to).flatMap(({ box, exempt }) => (exempt ? [] : box));
        barred.get(to)?.push(...site.boxes.minus([{ destination }], meant));
      };
      const entries = plan.sources(from, to);
      const whole = inbound.flatMap((each) =>
        each.inner === from && each.outer === to && !each.ports ? outboundOf(each) : [],
      );
      for (const [index, entry] of entries.entries()) {
        const { origin, translation } = entry;
        if (!translation) continue;
        if (origin.platform?.asa8_nat_dns) site.warn(origin, 'DNS answers are rewritten only from 8.3 on');
        const target = plan.target(entry, to);
        const comesFirst = ({ translation: other, box }: typeof entry): boolean =>
          other !== undefined && other.to.kind !== 'network' && target.kind !== 'network' && box.protocol !== undefined;
        const earlier = entries.slice(0, index).flatMap((other) => (comesFirst(other) ? [] : other.box));
        // "Any source but some" would be dozens of networks. Where there is a zone, no other source comes this way.
        const sources = from.zone.length > 0 && (entry.box.source ?? ALL)[0]?.[0] === 0n ? site.behind(from) : ALL;
        const routed = site.boxes.only(site.boxes.only([entry.box], 'source', sources), 'destination', site.behind(to));
        const rest = site.boxes
          .merge(site.boxes.minus(routed, earlier))
          .filter((box) => site.boxes.minus([box], whole).length > 0);
        if (rest.some(({ protocol }) => protocol?.[0]?.[0] === 0n))
          throw unsupported(origin, 'before 8.3, a source cannot be translated for all services but some');
        if ('range' in target && target.range[0] !== target.range[1] && rest.length > 0) bar([target.range]);
        if (target.kind === 'network') {
          for (const box of site.boxes.minus(rest, whole)) {
            if (dimensionsOf(box).some(([name]) => name !== 'source' && name !== 'destination'))
              throw unsupported(origin, 'before 8.3, a network is mapped to another for all services');
            const peers = covers(box.destination ?? ALL, site.behind(to)) ? undefined : box.destination;
            for (const { values, shift } of byNetwork(origin, box.source ?? ALL, target.range))
              for (const [real, mapped] of networkPairs(values, shift))
                addStatic(statics, { origin, inner: from, outer: to, real, mapped, peers });
          }
          continue;
        }
        const pool =
          'range' in target ? [...new Set(target.range)].map((address) => formatIp(address, 4)).join('-') : 'interface';
        for (const box of rest) dynamics.push({ origin, from, to, box, pool });
      }
    }
  }

  if (dynamics.length > 0) site.relyOnRoutes();

  const lists: string[] = [];
  let count = 0;
  const listFor = (origin: Origin, boxes: Box[]): string => {
    const name = `glacis-nat-${++count}`;
    const lines = boxes.flatMap((box) => spellEntry({ origin, permits: true, box }, undefined, { appliance, site }));
    lists.push(...clearList(appliance, name), ...defineList(appliance, name, [...new Set(lines)]));
    return name;
  };
  const commands = [...staticCommands(plan, statics, listFor), ...dynamicCommands(plan, dynamics, statics, listFor)];
  return {
    clear: [
      ...(release.modular ? ['no nat-control'] : []),
      ...['static', 'nat', 'global'].map((what) => appliance.clear(what)),
    ],
    define: [...lists, ...commands],
    barred,
  };
}

function outboundOf({ real, peers }: Static): Box {
  return { source: real, ...(peers && { destination: peers }) };
}

function reportStatics(plan: NatPlan, statics: readonly Static[]): void {
  const { appliance, site } = plan;
  const written = new Set(statics.map(({ origin }) => origin.id));
  for (const from of appliance.devices)
    for (const { origin, exempt, to } of plan.redirects(from))
      if (!exempt && to === from && !written.has(origin.id))
        site.warn(
          origin,
          'before 8.3, no packet leaves by the interface that it came in on, so its packets are dropped',
        );
  for (const each of statics.filter(({ ports }) => !ports))
    if (!isAlsoOutbound(plan, each))
      site.warn(
        each.origin,
        `before 8.3 it holds both ways: on "${each.outer.name}", the real address is out of reach, and its own connections get the translated one`,
      );
}

/** Whether the policy gives the host's own connections the source that its static does. */
function isAlsoOutbound(plan: NatPlan, { real, mapped, inner, outer, peers = ALL }: Static): boolean {
  const box = { source: real, destination: intersect(peers, plan.site.behind(outer)) };
  const entry = plan.sources(inner, outer).find((source) => meets(source.box, box));
  const to = entry?.translation?.to;
  return (
    entry !== undefined &&
    within(box, entry.box) &&
    to !== undefined &&
    'range' in to &&
    covers([to.range], mapped) &&
    (to.kind === 'network' || to.range[0] === to.range[1])
  );
}
