import { capital, someOf as firstNames } from '../../../compiler/wording.js';

export { capital, plural } from '../../../compiler/wording.js';

const WHOLE = new Intl.NumberFormat('en');
const SHORT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'];
const SPANS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
] as const;

export function whole(value: number | string): string {
  return WHOLE.format(typeof value === 'string' ? BigInt(value) : value);
}

/** Exact while that is short. */
export function short(value: number): string {
  return Number.isInteger(value) && value < 100_000 ? WHOLE.format(value) : SHORT.format(value);
}

export function bytes(value: number): string {
  const power = Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log10(Math.max(1, value * 1.0005)) / 3));
  return `${Number((value / 1000 ** power).toPrecision(3))} ${BYTE_UNITS[power]}`;
}

export const someOf = (names: readonly string[], most = 3): string => firstNames(names, most);

export function span(seconds: number): string {
  const [unit, size] = SPANS.find(([, each]) => seconds >= each) ?? ['s', 1];
  return `${Math.floor(seconds / size)} ${unit}`;
}

/** From a code such as `rolled-back`. */
export function words(code: string): string {
  return capital(code.replaceAll('-', ' ').replace(/\b(ssh|nat|dns)\b/g, (short) => short.toUpperCase()));
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}

/** Whether every word of a search is in the text. */
export function matcher(search = ''): (...texts: (string | null | undefined)[]) => boolean {
  const wanted = search.toLowerCase().split(/\s+/).filter(Boolean);
  return (...texts) => {
    const all = wanted.length > 0 ? texts.join('\n').toLowerCase() : '';
    return wanted.every((word) => all.includes(word));
  };
}

export function ruleTitle({ ruleSet, position }: { ruleSet: string; position: number | null }): string {
  return position === null || position < 0 ? 'Automatic rule' : `${ruleSet} rule ${position}`;
}

/** A rule's name where its id is one, else its comment. Ids that were made up for it say nothing. */
export function ruleCaption(id: string, comment: string): string {
  const isMadeUp = /^(glacis:|r-[\da-f]{12}|id[\da-fX]+$)/i.test(id);
  return comment.trim().split('\n')[0] || (isMadeUp ? '' : id);
}
