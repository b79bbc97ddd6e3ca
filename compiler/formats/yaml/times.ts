import { PolicyError } from '../../diagnostic.js';
import type { Named, PolicyObject } from '../../model/objects.js';
import { oneOrMore, parsed, type Keys, type Reader } from './keys.js';

export const DAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
export const LAST_SECOND = 86399;

export function parseClock(written: string): number | undefined {
  const [, hours, minutes, seconds = 0] = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(written.trim()) ?? [];
  if (hours !== undefined) return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return written.trim() === '24:00' ? LAST_SECOND : undefined;
}

const hours = parsed('two times of day, such as 08:00-18:00', (written) => {
  const [first, last, ...more] = written.split('-').map(parseClock);
  return first === undefined || last === undefined || more.length > 0 ? undefined : ([first, last] as const);
});

const days = parsed('a day or a range of days, such as mon-fri', (written) => {
  const dayOf = (word: string): number => DAYS.findIndex((day) => day === word || day.slice(0, 3) === word);
  const ends = written.split('-').map((word) => dayOf(word.trim().toLowerCase()));
  const [first = -1, last = first] = ends;
  if (ends.length > 2 || ends.includes(-1)) return undefined;
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, n) => (first + n) % 7);
});

/** `usualClock` is the time of day of a date that has none. */
function date(usualClock: number): Reader<number> {
  return parsed('a date since 1970, such as 2027-03-01 or 2027-03-01 09:30', (written) => {
    const [, day = '', time] = /^(\d{4}-\d\d-\d\d)(?:[ T](.+))?$/.exec(written) ?? [];
    const midnight = Date.parse(`${day}T00:00Z`);
    const clock = time === undefined ? usualClock : parseClock(time);
    const exists = midnight >= 0 && new Date(midnight).toISOString().startsWith(day);
    return exists && clock !== undefined ? midnight / 1000 + clock : undefined;
  });
}

/** The long form of a time. `inner` reads a group. */
export function readInterval(keys: Keys<'time'>, named: Named, inner: Reader<PolicyObject>): PolicyObject {
  const parts = ['days', 'hours', 'from', 'until'] as const;
  if (keys.has('time')) {
    keys.refuse(parts, 'cannot go with "time"');
    return keys.need('time', inner);
  }
  if (!parts.some((part) => keys.has(part))) throw new PolicyError(keys.at, `a time needs one of ${parts.join(', ')}`);
  const [from, until] = [keys.get('from', date(0)), keys.get('until', date(LAST_SECOND))];
  if ((from ?? 0) > (until ?? Infinity)) throw new PolicyError(keys.at, 'the interval ends before it starts');
  const listed = keys.get('days', oneOrMore(days));
  const weekdays = listed && [...new Set(listed.flat())].sort();
  return { kind: 'interval', ...named, from, until, daily: keys.get('hours', hours), weekdays };
}
