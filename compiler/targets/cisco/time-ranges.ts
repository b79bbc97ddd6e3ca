import { members, span, type Range } from '../../model/ranges.js';
import type { Box } from './boxes.js';

const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
/** In minutes since 1970: a device takes the years from 1993 to 2035. */
const [EARLIEST, LATEST] = [Date.UTC(1993, 0) / 60_000, Date.UTC(2036, 0) / 60_000 - 1];

/** A device counts whole minutes, the last one included. A minute is in a range if its middle is. */
function minutesOf([first, last]: Range): [number, number][] {
  const [from, to] = [Math.ceil((Number(first) - 30) / 60), Math.floor((Number(last) - 30) / 60)];
  return from <= to ? [[from, to]] : [];
}

function clock(minute: number): string {
  return new Date(minute * 60_000).toISOString().slice(11, 16);
}

function moment(minute: number): string {
  const date = new Date(minute * 60_000);
  return `${clock(minute)} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
}

export function isTimed({ time, weekday, daytime }: Box): boolean {
  return (time ?? weekday ?? daytime) !== undefined;
}

/** The bodies of the time ranges that make up a box's times, in UTC. An empty one stands for all times. */
export function timeRanges({ time, weekday, daytime }: Box): string[][] {
  const days = weekday ? members(weekday).map((day) => DAYS[Number(day)]) : ['daily'];
  const hours = (daytime ?? span(0, 86399)).flatMap(minutesOf);
  const weekly =
    (weekday ?? daytime) ? hours.map(([from, to]) => `periodic ${days.join(' ')} ${clock(from)} to ${clock(to)}`) : [];
  if (hours.length === 0) return [];
  if (!time) return [weekly];
  return time.flatMap(minutesOf).flatMap(([from, to]) => {
    if (to < EARLIEST || from > LATEST) return [];
    const ends = [from > EARLIEST ? ` start ${moment(from)}` : '', to < LATEST ? ` end ${moment(to)}` : ''].join('');
    return [[...(ends ? [`absolute${ends}`] : []), ...weekly]];
  });
}
