import { addTo } from '../collections.js';
import { FIELDS } from '../conditions/fields.js';
import type { Range, Ranges } from '../model/ranges.js';

/** Changes of offset are followed between these dates. The end is as far as iptables can count. */
export const FIRST_YEAR = 2026;
export const LAST_YEAR = 2037;

const SAMPLE_SECONDS = 7 * 86400;
const known = new Map<string, ReadonlyMap<number, Ranges>>();

/** For each offset from UTC that a zone has, in seconds, the times at which it applies. */
export function offsetPeriods(timeZone: string): ReadonlyMap<number, Ranges> {
  let periods = known.get(timeZone);
  if (!periods)
    known.set(
      timeZone,
      (periods = timeZone === 'UTC' ? new Map([[0, [[0n, FIELDS.time.max]]]]) : findPeriods(timeZone)),
    );
  return periods;
}

function findPeriods(timeZone: string): Map<number, Ranges> {
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  const offsetAt = (time: number): number => {
    const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(time * 1000)) ?? [];
    return (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  };
  const periods = new Map<number, Range[]>();
  let time = Date.UTC(FIRST_YEAR, 0) / 1000;
  let [start, offset] = [0n, offsetAt(time)];
  const close = (last: bigint): void => addTo(periods, offset, [start, last]);

  for (; time + SAMPLE_SECONDS < Date.UTC(LAST_YEAR + 1, 0) / 1000; time += SAMPLE_SECONDS) {
    if (offsetAt(time + SAMPLE_SECONDS) === offset) continue;
    let [before, after] = [time, time + SAMPLE_SECONDS];
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (offsetAt(middle) === offset) before = middle;
      else after = middle;
    }
    close(BigInt(before));
    [start, offset] = [BigInt(after), offsetAt(after)];
  }
  close(FIELDS.time.max);
  return periods;
}
