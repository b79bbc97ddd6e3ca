import { all, any, not, valueIn } from '../conditions/build.js';
import { ALWAYS, type Condition } from '../conditions/condition.js';
import { FIELDS } from '../conditions/fields.js';
import type { Interval } from '../model/objects.js';
import { complement, intersect, normalize, span, type Range, type Ranges } from '../model/ranges.js';
import type { Field } from '../model/rules.js';
import type { Scope } from './scope.js';
import { offsetPeriods } from './time-zones.js';

const DAY = 86400;
const WEEK = 7 * DAY;

export function timeMatch(scope: Scope, field: Field | undefined): Condition {
  if (!field) return ALWAYS;
  const intervals = scope.leaves(field, 'time');
  const listed = any(
    intervals.map((interval) =>
      interval.kind === 'any' ? ALWAYS : intervalCondition(interval, scope.options.timeZone),
    ),
  );
  return field.negated ? not(listed) : listed;
}

/** Kernels know only UTC, so a zone with summer time gives one set of hours for each of its offsets. */
export function intervalCondition(interval: Interval, timeZone: string): Condition {
  const week = secondsOfWeek(interval);
  return any(
    [...offsetPeriods(timeZone)].map(([offset, periods]) => {
      const from = Math.max(0, (interval.from ?? -Infinity) - offset);
      const until = Math.min(Number(FIELDS.time.max), (interval.until ?? Infinity) - offset);
      return all([
        valueIn('time', from <= until ? intersect(periods, span(from, until)) : []),
        weekCondition(shift(week, -offset)),
      ]);
    }),
  );
}

function secondsOfWeek({ daily = [0, DAY - 1], weekdays = [0, 1, 2, 3, 4, 5, 6] }: Interval): Ranges {
  const [first, last] = daily;
  const hours = first <= last ? span(first, last) : [...span(0, last), ...span(first, DAY - 1)];
  return normalize(
    weekdays.flatMap((day) => hours.map(([from, to]): Range => [from + BigInt(day * DAY), to + BigInt(day * DAY)])),
  );
}

function shift(week: Ranges, seconds: number): Ranges {
  const copies = [-WEEK, 0, WEEK].flatMap((turn) =>
    week.map(([from, to]): Range => [from + BigInt(seconds + turn), to + BigInt(seconds + turn)]),
  );
  return intersect(normalize(copies), span(0, WEEK - 1));
}

/** Days that have the same hours share one condition. */
function weekCondition(week: Ranges): Condition {
  if (complement(week, BigInt(WEEK - 1)).length === 0) return ALWAYS;
  const groups = new Map<string, { hours: Ranges; days: Range[] }>();
  for (let day = 0; day < 7; day++) {
    const start = BigInt(day * DAY);
    const hours = intersect(week, span(start, start + BigInt(DAY - 1))).map(([from, to]): Range => [
      from - start,
      to - start,
    ]);
    const group = groups.get(hours.join()) ?? { hours, days: [] };
    group.days.push(...span(day));
    groups.set(hours.join(), group);
  }
  return any(
    [...groups.values()].map(({ hours, days }) =>
      all([valueIn('weekday', normalize(days)), valueIn('daytime', hours)]),
    ),
  );
}
