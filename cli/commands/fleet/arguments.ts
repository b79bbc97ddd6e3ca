import { InvalidArgumentError } from 'commander';

const SECONDS_IN = { '': 1, s: 1, m: 60, h: 3600, d: 86_400 };
const MAX_SECONDS = 366 * SECONDS_IN.d;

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

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Write a whole number.');
  return Number(text);
}
