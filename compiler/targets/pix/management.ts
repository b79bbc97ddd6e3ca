/**
 * The lists of an interface never see what is for the device itself. Commands of their own say who may use SSH, Telnet
 * and HTTPS, and send ICMP, and these win over a control-plane list, which takes the rest from 8.0 on.
 */
import { LAST_ADDRESS } from '../../model/ip.js';
import { intersect, members, normalize, overlaps, span, type Ranges } from '../../model/ranges.js';
import { PROTOCOL } from '../../model/services.js';
import { cidrsOf } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Device } from '../../resolve/resolved.js';
import { both, dimensionsOf, without, type Box, type Dimension } from '../cisco/boxes.js';
import { toEntries, type Decision } from '../cisco/entries.js';
import { combine, networkPhrase, networkWithMask, questions } from '../cisco/phrases.js';
import type { Site } from '../cisco/site.js';
import { ownAddress, type Appliance } from './appliance.js';
import { asSeen } from './as-seen.js';
import { widthOn } from './entry.js';

const PORTS = { ssh: 22n, telnet: 23n, http: 443n } as const;
const MAX_LINES_A_COMMAND = 1000;
export const MANAGEMENT = ['ssh', 'telnet', 'http', 'icmp'] as const;

/** The decisions for one service of the device. What a command cannot ask is answered against the packet. */
function narrowed(
  site: Site,
  decisions: readonly Decision[],
  service: Box,
  command: string,
  kept: readonly Dimension[],
): Decision[] {
  const known = Object.keys(service) as Dimension[];
  return decisions.flatMap((decision, index) => {
    if (decision.permits === undefined) return [];
    // The device has put fragments together by now.
    const parts = decision.boxes
      .flatMap((box) => both(box, { ...service, fragment: span(0) }))
      .map((box) => without(box, 'fragment', ...known));
    const boxes = site.boxes.merge(parts).flatMap((box) => {
      const unknown = dimensionsOf(box).flatMap(([name]) => (kept.includes(name) ? [] : name));
      if (unknown.length === 0) return [box];
      // Nothing that arrives is truly from one of the device's own addresses.
      const matters = decision.permits
        ? !questions(box, 'from ').some((name) => box[`from ${name}`]?.[0]?.[0] === 1n)
        : decisions
            .slice(index)
            .some((later) => later.permits && later.boxes.some((each) => both(each, service).length > 0));
      if (matters)
        site.warn(
          decision.origin,
          `the "${command}" command cannot ask all that the rule does, so for the device itself it ${decision.permits ? 'accepts less' : 'denies more'}`,
        );
      return decision.permits ? [] : [without(box, ...unknown)];
    });
    return [{ ...decision, boxes }];
  });
}

function admitted(site: Site, decisions: readonly Decision[]): Ranges {
  let left = span(0, LAST_ADDRESS[site.family]);
  let allowed: Ranges = [];
  for (const { permits, boxes } of decisions) {
    for (const { source = span(0, LAST_ADDRESS[site.family]) } of boxes) {
      if (!overlaps(left, source)) continue;
      if (permits) allowed = normalize([...allowed, ...intersect(left, source)]);
      left = intersect(left, site.boxes.others('source', source));
    }
  }
  return allowed;
}

/** `decisions`: for packets that arrive on the interface and are for the device. */
export function managementCommands(
  appliance: Appliance,
  site: Site,
  device: Device,
  decisions: readonly Decision[],
): string[] {
  const own = site.family === 4 ? ownAddress(site, device) : site.addressOf(device);
  if (own === undefined) return [];
  const name = appliance.nameOf(device);
  // The device drops a packet that comes from the address that it is for.
  const toOwn: Box = { destination: span(own), [`from ${device.name}`]: span(0) };
  const few = (lines: string[]): string[] => {
    if (lines.length <= MAX_LINES_A_COMMAND) return lines;
    const size = ({ boxes }: Decision): number => boxes.reduce((sum, { source = [] }) => sum + source.length, 0);
    const { origin } = decisions.reduce((one, other) => (size(other) > size(one) ? other : one));
    const problem = `for the device itself, its sources take over ${MAX_LINES_A_COMMAND} commands`;
    throw unsupported(origin, `${problem}; accept management before it, or limit it to forwarded packets`);
  };
  const sessions = Object.entries(PORTS).flatMap(([command, port]) => {
    const service = { ...toOwn, protocol: span(PROTOCOL.tcp), destinationPort: span(port) };
    // Allowing Telnet starts that server, which a rule for any service does not ask for.
    const namesIt = ({ destinationPort = [] }: Box): boolean =>
      destinationPort.some(([first, last]) => first <= port && port <= last && last - first < 4n);
    const meant = decisions.map((each) =>
      command === 'telnet' && each.permits ? { ...each, boxes: each.boxes.filter(namesIt) } : each,
    );
    const sources = admitted(site, narrowed(site, meant, service, command, ['source']));
    return few(cidrsOf(sources, site.family).map((network) => `${command} ${networkWithMask(network)} ${name}`));
  });
  if (site.family === 6) return sessions;

  const service = { ...toOwn, protocol: span(PROTOCOL.icmp) };
  const forOwn = decisions.map((each) =>
    asSeen(site, { ...each, boxes: each.boxes.flatMap((box) => both(box, service)) }, false),
  );
  const entries = toEntries(narrowed(site, forOwn, service, 'icmp', ['source', 'icmpType']), site.boxes, widthOn(site));
  const seen = new Set<string>();
  const lastPermit = entries.findLastIndex(({ permits }) => permits);
  const icmp = entries
    .filter((_, index) => index <= lastPermit || index === entries.length - 1)
    .flatMap(({ permits, box: { source, icmpType } }) => {
      const sources = source ? cidrsOf(source, 4).map((each) => networkPhrase(each)) : ['any'];
      const fresh = combine([sources, icmpType ? members(icmpType).map(String) : ['']]).filter(
        (each) => !seen.has(each),
      );
      for (const each of fresh) seen.add(each);
      return fresh.map((each) => `icmp ${permits ? 'permit' : 'deny'} ${each} ${name}`);
    });
  return [...sessions, ...few(icmp)];
}
