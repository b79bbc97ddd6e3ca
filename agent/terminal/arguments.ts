// Readers for the values of options, shared by both commands.
import { InvalidArgumentError } from 'commander';
import { readEntry } from '../../compiler/address-list/entry.js';

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** For an option that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Seconds, from such as `90`, `500ms`, `90s`, `15m`, `1.5h`, `7d` or `1w`. */
export function duration(text: string): number {
  const [, number, unit = 's'] = /^0*(\d{1,10}(?:\.\d+)?)(ms|[smhdw])?$/.exec(text.trim().toLowerCase()) ?? [];
  if (!(Number(number) > 0)) throw new InvalidArgumentError('Write a time such as 90s, 15m, 2h or 7d.');
  return Math.max(1, Math.round(Number(number) * UNIT_MS[unit]!)) / 1000;
}

export function networks(text: string, earlier: string[] = []): string[] {
  if (!readEntry(text)) throw new InvalidArgumentError('Write an address, or a network such as 192.0.2.0/24.');
  // Not a copy: `table add` may be given tens of thousands.
  earlier.push(text);
  return earlier;
}
