import { covers, members, overlaps, soleValue, span, type Ranges } from '../../model/ranges.js';
import { LOG_LEVELS } from '../../model/rules.js';
import { icmpProtocol, PROTOCOL, TCP_FLAG } from '../../model/services.js';
import { cidrsOf, valuesWith } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, LogEffect, Origin } from '../../resolve/resolved.js';
import { HEADER, without, type Box } from '../cisco/boxes.js';
import type { Decision, Entry, Width } from '../cisco/entries.js';
import { combine, icmpPhrases, netmask, networkPhrase, portPhrase, questions, usualWidth } from '../cisco/phrases.js';
import type { Definitions } from '../cisco/replacement.js';
import type { Site } from '../cisco/site.js';
import { isTimed, timeRanges } from '../cisco/time-ranges.js';
import { DYNAMIC_ADDRESS, type Appliance } from './appliance.js';

/** The segments that can open a connection. The device drops all others before any list sees them. */
const OPENING = valuesWith(
  { mask: TCP_FLAG.syn | TCP_FLAG.ack | TCP_FLAG.rst | TCP_FLAG.fin, value: TCP_FLAG.syn },
  64,
);
/** By type, the highest code that is assigned, where that is not 0. */
const LAST_CODES = {
  4: { 3: 15, 5: 3, 9: 16, 11: 1, 12: 2, 40: 5, 43: 4 },
  6: { 1: 8, 3: 1, 4: 10, 138: 255, 139: 2, 140: 2 },
} as const;

/** Takes out the tests that make no difference to the packets that a list is shown. */
export function asSeen(site: Site, decision: Decision, matchesCodes: boolean): Decision {
  const plain = (box: Box): Box[] => {
    const { tcpFlags, icmpType, icmpCode } = box;
    if (tcpFlags)
      return covers(tcpFlags, OPENING) ? [without(box, 'tcpFlags')] : overlaps(tcpFlags, OPENING) ? [box] : [];
    if (!icmpCode || !icmpType || matchesCodes) return [box];
    return members(icmpType).flatMap((type): Box[] => {
      const assigned = span(0, (LAST_CODES[site.family] as Record<number, number>)[Number(type)] ?? 0);
      const one = { ...box, icmpType: span(type) };
      if (!covers(icmpCode, assigned)) return overlaps(icmpCode, assigned) ? [one] : [];
      site.report.onFirewall(
        'where ICMP codes cannot be matched, a rule for all assigned codes of a type takes the unassigned ones too',
        'note',
      );
      return [without(one, 'icmpCode')];
    });
  };
  return { ...decision, boxes: site.boxes.merge(decision.boxes.flatMap(plain)) };
}

export function widthOn({ family }: Site): Width {
  return (dimension, values) => usualWidth(dimension, values, family);
}

/** Where an entry stands. */
export interface Setting {
  readonly appliance: Appliance;
  readonly site: Site;
  /** The interface whose dynamic address the list may name as a destination. */
  readonly dynamic?: Device;
  readonly logInterval?: number;
}

function logPhrase(origin: Origin, log: LogEffect | undefined, { appliance, site, logInterval }: Setting): string {
  if (!log) return '';
  if (!appliance.release.policyNat) {
    site.report.onFirewall(
      `on ${appliance.release.name} no entry can ask for logging; the device logs every denial and connection`,
    );
    return '';
  }
  const interval = origin.platform?.log_interval ?? String(logInterval ?? '');
  if (interval && !(/^[1-9]\d*$/.test(interval) && Number(interval) <= 600))
    throw unsupported(origin, 'the interval of logging must be from 1 to 600 seconds');
  return `log ${LOG_LEVELS.indexOf(log.level ?? 'info')}${interval && ` interval ${interval}`}`;
}

/** Without `definitions`, no object groups are used. */
export function spellEntry(
  { origin, cause, permits, log, box }: Entry,
  definitions: Definitions | undefined,
  setting: Setting,
): string[] {
  const { appliance, site, dynamic } = setting;
  const { release } = appliance;
  const { family } = site;
  const groups = release.objectGroups ? definitions : undefined;
  const refuse = (what: string): never => {
    throw unsupported(cause ?? origin, `an access list of ${release.name} cannot match ${what}`);
  };
  const ofInterface = (name: string): string[] => {
    const device = appliance.devices.find((each) => each.name === name);
    return device && release.namesInterfaces
      ? [`interface ${appliance.nameOf(device)}`]
      : refuse(`the address of the dynamic interface "${name}"`);
  };
  const addresses = (values: Ranges | undefined): string[] => {
    if (!values) return [release.unified ? `any${family}` : 'any'];
    const networks = cidrsOf(values, family).map((each) => networkPhrase(each, netmask));
    if (!groups || networks.length < 2) return networks;
    return [
      `object-group ${groups.name(
        'net',
        'object-group network NAME',
        networks.map((each) => `network-object ${each}`),
      )}`,
    ];
  };
  const destinations = (values: Ranges | undefined): string[] => {
    const [first, ...rest] = values ?? [];
    if (!dynamic || !first || soleValue([first]) !== DYNAMIC_ADDRESS) return addresses(values);
    return [...ofInterface(dynamic.name), ...(rest.length > 0 ? addresses(rest) : [])];
  };
  const protocolName = (number: bigint): string =>
    ({ [PROTOCOL.tcp]: 'tcp', [PROTOCOL.udp]: 'udp', [icmpProtocol(family)]: family === 4 ? 'icmp' : 'icmp6' })[
      Number(number)
    ] ?? String(number);
  const protocols = box.protocol ? members(box.protocol).map(protocolName) : ['ip'];
  const ports = (values: Ranges | undefined): string[] => {
    // A group cannot hold port 0.
    if (!groups || !values || values.length < 2 || values[0]?.[0] === 0n) return values?.map(portPhrase) ?? [''];
    const body = values.map(
      ([first, last]) => `port-object ${first === last ? `eq ${first}` : `range ${first} ${last}`}`,
    );
    return [`object-group ${groups.name(protocols.join(), `object-group service NAME ${protocols.join()}`, body)}`];
  };

  const [custom, [sender, another]] = [questions(box, 'custom '), questions(box, 'from ')];
  if (box.tcpFlags) refuse('TCP flags');
  if (box.tos) refuse('TOS or DSCP values');
  if (box.fragment) refuse('fragments, other than to deny them all on an interface');
  if (questions(box, 'option ').length > 0) refuse('IP options');
  if (box.icmpCode && !release.unified) refuse('an ICMP code; name the type alone');
  if (custom.length > 1 || (custom.length > 0 && HEADER.some((name) => box[name])))
    refuse('custom code together with other services');
  if (sender && (box.source ?? another))
    refuse(`the address of the dynamic interface "${sender}" within other addresses`);
  if (box.protocol?.[0]?.[0] === 0n) refuse('protocol 0');
  if (isTimed(box) && !(release.modular && definitions)) refuse('times');
  const times = timeRanges(box).map((body) =>
    body.length > 0 ? `time-range ${definitions?.name('time', 'time-range NAME', body)}` : '',
  );
  return combine([
    [permits ? 'permit' : 'deny'],
    protocols,
    sender ? ofInterface(sender) : addresses(box.source),
    ports(box.sourcePort),
    destinations(box.destination),
    ports(box.destinationPort),
    icmpPhrases(box),
    [custom.join()],
    [logPhrase(origin, log, setting)],
    times,
  ]);
}

/** The commands that make a list. */
export function defineList(
  { release }: Appliance,
  name: string,
  lines: readonly string[],
  separateIpv6 = false,
): string[] {
  const kind = (line: string): string =>
    release.extended && !separateIpv6 && !line.startsWith('remark') ? 'extended ' : '';
  return lines.map((line) => `${separateIpv6 ? 'ipv6 ' : ''}access-list ${name} ${kind(line)}${line}`);
}

/** Clearing a list that is not there is an error, so a line is added first. The list must not be in use. */
export function clearList(appliance: Appliance, name: string, separateIpv6 = false): string[] {
  const filler = appliance.release.policyNat && !separateIpv6 ? 'remark to be cleared' : 'deny ip host 0.0.0.1 any';
  return [
    ...defineList(appliance, name, [separateIpv6 ? 'deny ip host ::2 any' : filler], separateIpv6),
    appliance.clear(`${separateIpv6 ? 'ipv6 ' : ''}access-list ${name}`),
  ];
}
