import { TableError } from './reading.js';

export interface Selection {
  /** Columns (by name, or by number from 1) or JSON paths, separated by commas. Empty to detect them. */
  readonly select?: string;
  /** Conditions such as `service=EC2|S3, region!=us-east-1`, all of which must hold. */
  readonly filter?: string;
}

export interface Condition {
  readonly field: string;
  readonly holds: (values: readonly string[]) => boolean;
}

const lowerCaseParts = (text: string, separator: string): string[] =>
  text.split(separator).map((part) => part.trim().toLowerCase());

export function selectedFields({ select = '' }: Selection): string[] {
  return lowerCaseParts(select, ',').filter(Boolean);
}

export function conditionsOf({ filter = '' }: Selection): Condition[] {
  return lowerCaseParts(filter, ',')
    .filter(Boolean)
    .map((text) => {
      const [, field, operator, alternatives] = /^([^!=]+)(!=|==?)(.*)$/.exec(text) ?? [];
      if (!field) throw new TableError(`the filter "${text}" is neither FIELD=VALUE nor FIELD!=VALUE`);
      const wanted = new Set(lowerCaseParts(alternatives ?? '', '|').map((value) => value.replace(/^"(.*)"$/, '$1')));
      return {
        field: field.trim(),
        holds: (values) => values.some((value) => wanted.has(value.toLowerCase())) !== (operator === '!='),
      };
    });
}

const words = (name: string): string => name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[\W_]+/g, ' ');

/** Whether two fields' names say that they are the ends of a range. */
export function nameRangeEnds(first: string, last: string): boolean {
  return (
    /\b(start|first|from|begin|low)(ip)?\b/i.test(words(first)) && /\b(end|last|to|stop|high)(ip)?\b/i.test(words(last))
  );
}

/** Whether a field's name says that it holds the prefix length or netmask of the address beside it. */
export function namesMask(name: string): boolean {
  return /^(cidr|bits|prefix|prefix ?len(gth)?|(net|subnet ?)?mask|mask ?(len|length|bits))$/i.test(words(name));
}
