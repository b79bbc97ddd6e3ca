import type { End } from '../../conditions/fields.js';
import { formatIp, type Family } from '../../model/ip.js';
import type { IcmpRejection, LogDetail, LogLevel } from '../../model/rules.js';
import { unsupported } from '../../processors/processor.js';
import {
  soleTranslation,
  type Action,
  type Effect,
  type LogEffect,
  type Origin,
  type Translation,
} from '../../resolve/resolved.js';
import { counterName } from '../inventory.js';
import { hex, quotable, trafficClass } from '../linux/text.js';
import { addressSelector, customCode } from './matches.js';

export const MAX_LOG_PREFIX = 127;

const REJECTIONS: Record<IcmpRejection, Record<Family, string>> = {
  'net-unreachable': { 4: 'net-unreachable', 6: 'addr-unreachable' },
  'host-unreachable': { 4: 'host-unreachable', 6: 'addr-unreachable' },
  'protocol-unreachable': { 4: 'prot-unreachable', 6: 'port-unreachable' },
  'port-unreachable': { 4: 'port-unreachable', 6: 'port-unreachable' },
  'net-prohibited': { 4: 'net-prohibited', 6: 'admin-prohibited' },
  'host-prohibited': { 4: 'host-prohibited', 6: 'admin-prohibited' },
  'admin-prohibited': { 4: 'admin-prohibited', 6: 'admin-prohibited' },
};
const LEVELS: Partial<Record<LogLevel, string>> = { error: 'err', warning: 'warn' };
const DETAILS: Record<LogDetail, string> = {
  'tcp-sequence': 'tcp sequence',
  'tcp-options': 'tcp options',
  'ip-options': 'ip options',
  uid: 'skuid',
};

export function printEffect(effect: Effect, origin: Origin): string {
  switch (effect.kind) {
    case 'count':
      return `counter name "${counterName(origin)}"`;
    case 'log':
      return printLog(effect);
    case 'mark': {
      const mark = effect.of === 'packet' ? 'meta mark' : 'ct mark';
      return `${mark} set ${effect.mask === 0xffffffff ? '' : `${mark} & ${hex(~effect.mask)} | `}${hex(effect.value)}`;
    }
    case 'restoreMark':
      return `meta mark set ct mark${effect.mask === 0xffffffff ? '' : ` & ${hex(effect.mask)}`}`;
    case 'classify':
      return `meta priority set "${trafficClass(effect.trafficClass, origin)}"`;
    case 'copy':
      throw unsupported(
        origin,
        'nftables cannot route a copy of a packet from a table that serves both families; use the iptables target',
      );
    case 'clampMss':
      return `tcp option maxseg size set ${effect.size ?? 'rt mtu'}`;
  }
}

function printLog({ prefix, level, group, details }: LogEffect): string {
  const words = ['log', ...(prefix ? [`prefix "${quotable(prefix, MAX_LOG_PREFIX)}"`] : [])];
  if (group !== undefined) return [...words, `group ${group}`].join(' ');
  return [
    ...words,
    ...(level ? [`level ${LEVELS[level] ?? level}`] : []),
    ...details.map((detail) => `flags ${DETAILS[detail]}`),
  ].join(' ');
}

export function printAction(action: Action, family: Family, origin: Origin, chainOf: (list: string) => string): string {
  switch (action.kind) {
    case 'accept':
    case 'drop':
    case 'return':
      return action.kind;
    case 'continue':
      return '';
    case 'queue':
      return 'queue num 0';
    case 'reject':
      return action.resetTcp
        ? 'reject with tcp reset'
        : `reject with ${family === 4 ? 'icmp' : 'icmpv6'} type ${REJECTIONS[action.icmp][family]}`;
    case 'branch':
      return `jump ${chainOf(action.list)}`;
    case 'goto':
      return `goto ${chainOf(action.list)}`;
    case 'custom':
      return customCode(
        action,
        'the custom action',
        'the rule option glacis_nftables_action (in YAML, under the key "nftables")',
        origin,
      );
    case 'translate': {
      const sole = soleTranslation(action);
      return sole ? printTranslation(...sole, family) : 'accept';
    }
  }
}

function printTranslation({ to, ports, random, persistent }: Translation, end: End, family: Family): string {
  const port = ports ? `:${[...new Set(ports.range)].join('-')}` : '';
  const flags = [...(random ? ['random'] : []), ...(persistent && to.kind !== 'interface' ? ['persistent'] : [])].join(
    ',',
  );
  const statement = (head: string): string => (flags ? `${head} ${flags}` : head);
  if (to.kind === 'interface')
    return statement(`${end === 'source' ? 'masquerade' : 'redirect'}${port && ` to ${port}`}`);

  const verb = end === 'source' ? 'snat' : 'dnat';
  if (!('range' in to)) return statement(`${verb} to ${port}`);
  const [first, last] = to.range;
  const bracketed = (address: bigint): string =>
    family === 6 && ports ? `[${formatIp(address, 6)}]` : formatIp(address, family);
  const address =
    to.kind === 'network'
      ? `${addressSelector(end, family)} & ${formatIp(last - first, family)} | ${formatIp(first, family)}`
      : [...new Set(to.range)].map(bracketed).join('-');
  return statement(`${verb} ${family === 4 ? 'ip' : 'ip6'} to ${address}${port}`);
}
