import { soleValue, type Ranges } from '../../model/ranges.js';
import { LOG_LEVELS } from '../../model/rules.js';
import { cidrsOf } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, LogEffect, Origin } from '../../resolve/resolved.js';
import type { Entry, Width } from '../cisco/entries.js';
import {
  combine,
  icmpPhrases,
  networkPhrase,
  portPhrase,
  protocolPhrases,
  questions,
  unsayableService,
  usualWidth,
} from '../cisco/phrases.js';
import type { Definitions } from '../cisco/replacement.js';
import type { Site } from '../cisco/site.js';
import { isTimed, timeRanges } from '../cisco/time-ranges.js';
import { DYNAMIC_ADDRESS, type Appliance } from './appliance.js';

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
    const networks = cidrsOf(values, family).map((each) => networkPhrase(each));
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
  const protocols = protocolPhrases(box, family, family === 4 ? 'icmp' : 'icmp6') ?? ['ip'];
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
  if (sender && (box.source ?? another))
    refuse(`the address of the dynamic interface "${sender}" within other addresses`);
  const unsayable = unsayableService(box);
  if (unsayable) refuse(unsayable);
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
