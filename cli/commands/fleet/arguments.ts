import { InvalidArgumentError } from 'commander';
import { duration as exactDuration } from '../../../agent/terminal/arguments.js';

export { collect } from '../../../agent/terminal/arguments.js';

const MAX_SECONDS = 3660 * 86_400;

/** The API counts in whole seconds. */
export function duration(text: string): number {
  const seconds = exactDuration(text);
  if (!Number.isInteger(seconds) || seconds > MAX_SECONDS)
    throw new InvalidArgumentError('It must be a whole number of seconds, and ten years at most.');
  return seconds;
}

export function durationOrZero(text: string): number {
  return /^0+[smhdw]?$/i.test(text) ? 0 : duration(text);
}

/** A date, a time with its zone, or a duration back from now, as ISO 8601. */
export function instant(text: string): string {
  if (/^[\d.]+[smhdw]$/i.test(text)) return new Date(Date.now() - duration(text) * 1000).toISOString();
  if (/^\d{4}-\d\d-\d\d(T\d\d:\d\d(:[\d.]+)?(Z|[+-]\d\d:\d\d))?$/.test(text) && !Number.isNaN(Date.parse(text)))
    return text.replace(/(T\d\d:\d\d)(?=[Z+-])/, '$1:00');
  throw new InvalidArgumentError(
    'Write a date such as 2030-01-31, a time such as 2030-01-31T12:00Z, or an age such as 7d.',
  );
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Write a whole number.');
  return Number(text);
}
