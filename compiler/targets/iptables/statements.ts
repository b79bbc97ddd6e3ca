import type { End } from '../../conditions/fields.js';
import { formatIp, formatIpRange, type Family } from '../../model/ip.js';
import type { IcmpRejection } from '../../model/rules.js';
import {
  soleTranslation,
  type Action,
  type Effect,
  type LogEffect,
  type Origin,
  type Translation,
} from '../../resolve/resolved.js';
import { counterName } from '../inventory.js';
import { deviceName, hex, quotable, trafficClass } from '../linux/text.js';
import { customCode, type Context } from './matches.js';

export const MAX_LOG_PREFIX = { kernel: 29, group: 63 };

const REJECTIONS: Record<IcmpRejection, Record<Family, string>> = {
  'net-unreachable': { 4: 'icmp-net-unreachable', 6: 'icmp6-addr-unreachable' },
  'host-unreachable': { 4: 'icmp-host-unreachable', 6: 'icmp6-addr-unreachable' },
  'protocol-unreachable': { 4: 'icmp-proto-unreachable', 6: 'icmp6-port-unreachable' },
  'port-unreachable': { 4: 'icmp-port-unreachable', 6: 'icmp6-port-unreachable' },
  'net-prohibited': { 4: 'icmp-net-prohibited', 6: 'icmp6-adm-prohibited' },
  'host-prohibited': { 4: 'icmp-host-prohibited', 6: 'icmp6-adm-prohibited' },
  'admin-prohibited': { 4: 'icmp-admin-prohibited', 6: 'icmp6-adm-prohibited' },
};

export function printEffect(effect: Effect, origin: Origin): string {
  switch (effect.kind) {
    case 'count':
      return `-m comment --comment ${counterName(origin)}`;
    case 'log':
      return printLog(effect);
    case 'mark':
      return `-j ${effect.of === 'packet' ? 'MARK' : 'CONNMARK'} --set-xmark ${hex(effect.value)}/${hex(effect.mask)}`;
    case 'restoreMark':
      return `-j CONNMARK --restore-mark --nfmask 0xffffffff --ctmask ${hex(effect.mask)}`;
    case 'classify':
      return `-j CLASSIFY --set-class ${trafficClass(effect.trafficClass, origin)}`;
    case 'copy':
      return `-j TEE --gateway ${effect.gateway}${effect.device && ` --oif ${deviceName(effect.device, origin)}`}`;
    case 'clampMss':
      return `-j TCPMSS ${effect.size === undefined ? '--clamp-mss-to-pmtu' : `--set-mss ${effect.size}`}`;
  }
}

function printLog({ prefix, level, group, details }: LogEffect): string {
  if (group !== undefined)
    return `-j NFLOG --nflog-group ${group}${prefix && ` --nflog-prefix "${quotable(prefix, MAX_LOG_PREFIX.group)}"`}`;
  const options = [
    ...(level ? [`level ${level}`] : []),
    ...(prefix ? [`prefix "${quotable(prefix, MAX_LOG_PREFIX.kernel)}"`] : []),
    ...details,
  ];
  return ['-j LOG', ...options.map((option) => `--log-${option}`)].join(' ');
}

export function printAction(action: Action, { family, origin }: Context, chainOf: (list: string) => string): string {
  switch (action.kind) {
    case 'accept':
    case 'drop':
    case 'return':
      return `-j ${action.kind.toUpperCase()}`;
    case 'continue':
      return '';
    case 'queue':
      return '-j NFQUEUE --queue-num 0';
    case 'reject':
      return `-j REJECT --reject-with ${action.resetTcp ? 'tcp-reset' : REJECTIONS[action.icmp][family]}`;
    case 'branch':
      return `-j ${chainOf(action.list)}`;
    case 'goto':
      return `-g ${chainOf(action.list)}`;
    case 'custom':
      return customCode(action.code, /^(-g|--go)/, 'the custom action', origin);
    case 'translate': {
      const sole = soleTranslation(action);
      return sole ? printTranslation(...sole, family) : '-j ACCEPT';
    }
  }
}

function printTranslation({ to, ports, random, persistent }: Translation, end: End, family: Family): string {
  if (to.kind === 'network') return `-j NETMAP --to ${formatIpRange(to.range, family)}`;
  const port = ports ? [...new Set(ports.range)].join('-') : '';
  const flags = (random ? ' --random' : '') + (persistent && to.kind !== 'interface' ? ' --persistent' : '');
  if (to.kind === 'interface')
    return `-j ${end === 'source' ? 'MASQUERADE' : 'REDIRECT'}${port && ` --to-ports ${port}`}${flags}`;
  const pool = 'range' in to ? [...new Set(to.range)].map((address) => formatIp(address, family)).join('-') : '';
  const address = family === 6 && pool && port ? `[${pool}]` : pool;
  return `-j ${end === 'source' ? 'SNAT' : 'DNAT'} --to-${end} ${address}${port && `:${port}`}${flags}`;
}
