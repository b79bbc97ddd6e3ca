import { InvalidArgumentError } from 'commander';

const SECONDS_IN = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };
const MAX_SECONDS = 3660 * SECONDS_IN.d;

/** For an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** `90`, `90s`, `15m`, `2h` or `7d`, in seconds. */
export function duration(text: string): number {
  const [, count, unit] = /^(\d+)([smhd]?)$/.exec(text.trim().toLowerCase()) ?? [];
  const seconds = Number(count) * SECONDS_IN[unit as keyof typeof SECONDS_IN];
  if (!(seconds >= 1 && seconds <= MAX_SECONDS))
    throw new InvalidArgumentError('Write a time such as 90s, 15m, 2h or 7d.');
  return seconds;
}

export function durationOrZero(text: string): number {
  return /^0+[smhd]?$/.test(text) ? 0 : duration(text);
}

/** A date, a time with its zone, or a duration back from now, as ISO 8601. */
export function instant(text: string): string {
  if (/^\d+[smhd]$/i.test(text)) return new Date(Date.now() - duration(text) * 1000).toISOString();
  if (/^\d{4}-\d\d-\d\d(T\d\d:\d\d(:[\d.]+)?(Z|[+-]\d\d:\d\d))?$/.test(text) && Date.parse(text))
    return text.replace(/(T\d\d:\d\d)(?=[Z+-])/, '$1:00');
  throw new InvalidArgumentError(
    'Write a date such as 2030-01-31, a time such as 2030-01-31T12:00Z, or an age such as 7d.',
  );
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Write a whole number.');
  return Number(text);
}
