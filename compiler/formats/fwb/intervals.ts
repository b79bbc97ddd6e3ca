import { PolicyError } from '../../diagnostic.js';
import type { Interval } from '../../model/objects.js';
import type { XmlElement } from '../xml.js';
import { Attributes, named } from './values.js';

const LAST_SECOND = 86399;

/** With a date at either end, the clock times belong to the dates. With none, they repeat daily. */
export function readInterval(element: XmlElement): Interval {
  const attributes = new Attributes(element);
  const [start, end] = [readClock(attributes, 'from'), readClock(attributes, 'to')];
  const [firstDay, lastDay] = [readDate(attributes, 'from'), readDate(attributes, 'to')];
  const interval = { kind: 'interval', ...named(element), weekdays: readWeekdays(attributes) } as const;
  if (firstDay === undefined && lastDay === undefined) return { ...interval, daily: [start, end] };

  const from = firstDay === undefined ? undefined : firstDay + start;
  const until = lastDay === undefined ? undefined : lastDay + end;
  if ((from ?? 0) > (until ?? Infinity)) throw new PolicyError(element.at, 'the interval ends before it starts');
  return { ...interval, from, until };
}

function readClock(attributes: Attributes, end: 'from' | 'to'): number {
  const hour = attributes.number(`${end}_hour`, 23) ?? (end === 'to' ? 23 : 0);
  const minute = attributes.number(`${end}_minute`, 59) ?? (end === 'to' ? 59 : 0);
  const second = attributes.number(`${end}_second`, 59);
  const clock = hour * 3600 + minute * 60 + (second ?? 0);
  // 23:59 is the only way to write "until midnight".
  return end === 'to' && second === undefined && clock === LAST_SECOND - 59 ? LAST_SECOND : clock;
}

function readDate(attributes: Attributes, end: 'from' | 'to'): number | undefined {
  const year = attributes.number(`${end}_year`);
  // Old editors wrote a day number in the millions here when no date was chosen.
  if (year !== undefined && year > 9999) return undefined;
  const [month, day] = [attributes.number(`${end}_month`, 12), attributes.number(`${end}_day`, 31)];
  if (!year && !month && !day) return undefined;
  const date = new Date(Date.UTC(year ?? 0, (month ?? 0) - 1, day));
  if (!year || !month || year < 1970 || date.getUTCDate() !== day) {
    throw new PolicyError(attributes.at, `${end}_year, ${end}_month and ${end}_day are not a whole date since 1970`);
  }
  return date.getTime() / 1000;
}

function readWeekdays(attributes: Attributes): number[] | undefined {
  const listed = attributes.parsed('days_of_week', 'a list of days from 0 to 6', (text) =>
    /^[0-7](\s*,\s*[0-7])*$/.test(text) ? text.split(',').map((day) => Number(day) % 7) : undefined,
  );
  const first = attributes.number('from_weekday', 7) ?? 0;
  const last = attributes.number('to_weekday', 7) ?? 6;
  const count = last - first === 7 ? 7 : ((last - first + 7) % 7) + 1;
  const days = new Set(listed ?? Array.from({ length: count }, (_, n) => (first + n) % 7));
  return days.size === 7 ? undefined : [...days].sort();
}
