/** The short forms of the model's values. */
import type { Family } from '../../../model/ip.js';
import type { Interval } from '../../../model/objects.js';
import type { Limit, LogSettings, Rate } from '../../../model/rules.js';
import { SYN_ONLY, TCP_FLAG, type Masked, type Service } from '../../../model/services.js';
import { FLOW_KEYS } from '../form.js';
import { parseFlag } from '../keys.js';
import { ICMP_TYPES, LIBRARY } from '../library.js';
import { formatPorts } from '../literals.js';
import { USUAL_BURST } from '../rule-parts.js';
import { DAYS, LAST_SECOND } from '../times.js';
import { pairsOf, type Data, type DataMap } from '../tree.js';

const BUILT_IN = new Map(
  [...LIBRARY.service].flatMap(([name, [literal, more]]) => (literal && !more ? [[literal, name] as const] : [])),
);

/** The built-in name of a service such as `tcp/22`. */
export function builtInName(literal: Data): string | undefined {
  return typeof literal === 'string' ? BUILT_IN.get(literal) : undefined;
}

export function oneOrList(items: readonly Data[]): Data {
  return items.length === 1 ? (items[0] as Data) : items;
}

export function negation(listed: Data): Data {
  return typeof listed === 'string' ? `not ${listed}` : { not: listed };
}

/** Nothing in place of what is empty, so that its key is left out. */
export function unlessEmpty<T extends Data>(data: T | undefined): T | undefined {
  if (data === undefined || data === '' || data === false || data === 0) return undefined;
  return typeof data === 'object' && pairsOf(data as DataMap).length === 0 ? undefined : data;
}

export function familyName(family: Family | undefined): string | undefined {
  return family && `ipv${family}`;
}

export function writeFlags({ mask, value }: Masked): DataMap {
  if (mask === SYN_ONLY.mask && value === SYN_ONLY.value) return { syn: true };
  const words = Object.entries(TCP_FLAG).flatMap(([name, bit]) => [
    ...(value & bit ? [name] : []),
    ...((mask ^ value) & bit ? [`not ${name}`] : []),
  ]);
  return { flags: oneOrList(words) };
}

export function writeIcmp(family: Family, type: number | undefined, code: number | undefined): string {
  const name = [...ICMP_TYPES[family]].find(([, number]) => number === type)?.[0];
  return [family === 4 ? 'icmp' : 'icmpv6', name ?? type, code].filter((part) => part !== undefined).join('/');
}

export function writeService(service: Service): string | DataMap {
  switch (service.kind) {
    case 'ports': {
      const { transport, source, destination, flags, established } = service;
      if (!source && !flags && !established)
        return destination ? `${transport}/${formatPorts(destination)}` : transport;
      return {
        [transport]: destination ? formatPorts(destination) : 'any',
        'source-port': source && formatPorts(source),
        ...(flags && writeFlags(flags)),
        established: unlessEmpty(established),
      };
    }
    case 'icmp':
      return writeIcmp(service.family, service.type, service.code);
    case 'ip': {
      const { protocol, fragment, options, tos } = service;
      const isDscp = tos?.mask === 0xfc && (tos.value & 3) === 0;
      const more = unlessEmpty({
        fragment: unlessEmpty(fragment),
        options: unlessEmpty(options),
        dscp: isDscp ? tos.value >> 2 : undefined,
        tos: tos && !isDscp ? (tos.mask === 0xff ? tos.value : `${tos.value}/${tos.mask}`) : undefined,
      });
      return more ? { ip: protocol ?? 'any', ...more } : protocol === undefined ? 'ip' : `ip/${protocol}`;
    }
    case 'tag':
      return { marked: service.tag };
    case 'user':
      return { user: service.user };
    case 'custom':
      return { match: service.code, protocol: service.protocol, family: familyName(service.family) };
  }
}

function clock(seconds: number): string {
  return seconds === LAST_SECOND ? '24:00' : new Date(seconds * 1000).toISOString().slice(11, seconds % 60 ? 19 : 16);
}

export function writeInterval({
  weekdays,
  daily,
  from,
  until,
}: Pick<Interval, 'weekdays' | 'daily' | 'from' | 'until'>): DataMap {
  const date = (seconds: number | undefined, usual: number): string | undefined => {
    if (seconds === undefined) return undefined;
    const day = new Date(seconds * 1000).toISOString().slice(0, 10);
    return seconds % 86400 === usual ? day : `${day} ${clock(seconds % 86400)}`;
  };
  const days = weekdays?.map((day) => DAYS[day]?.slice(0, 3) ?? '');
  const allDay = !daily || (daily[0] === 0 && daily[1] === LAST_SECOND);
  const parts = {
    days: days && (days.join() === 'mon,tue,wed,thu,fri' ? 'mon-fri' : oneOrList(days)),
    hours: allDay ? undefined : daily.map(clock).join('-'),
    from: date(from, 0),
    until: date(until, LAST_SECOND),
  };
  return unlessEmpty(parts) ?? { hours: '00:00-24:00' };
}

function writeRate({ count, per, burst }: Rate): { rate: string; burst?: number } {
  return { rate: `${count}/${per}`, burst: burst === USUAL_BURST ? undefined : burst };
}

export function writeLimit(limit: Limit): Data {
  const over = unlessEmpty(limit.over);
  if (limit.kind === 'connections') return { connections: limit.count, prefix: limit.sourcePrefix, over };
  const per = Object.entries(FLOW_KEYS).flatMap(([word, key]) => (limit.by.includes(key) ? [word] : []));
  const long = { ...writeRate(limit.rate), per: unlessEmpty(oneOrList(per)), over };
  return pairsOf(long).length === 1 ? long.rate : long;
}

export function writeLogSettings({ prefix, level, group, details, rate }: LogSettings): DataMap {
  return { prefix, level, group, details: details && unlessEmpty(oneOrList(details)), ...(rate && writeRate(rate)) };
}

export function writeLog(log: LogSettings): Data {
  const settings = writeLogSettings(log);
  const { length } = pairsOf(settings);
  const onlyPrefix = length === 1 && log.prefix && parseFlag(log.prefix) === undefined;
  return length === 0 ? true : onlyPrefix ? (log.prefix ?? '') : settings;
}
