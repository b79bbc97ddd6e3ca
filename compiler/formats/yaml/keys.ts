import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import { FORM, type Shape } from './form.js';
import { didYouMean } from './suggest.js';
import type { Entry, Node } from './tree.js';

/** Reads one value. `what` names it in messages. */
export type Reader<T> = (node: Node, what: string) => T;

const NOUNS = { empty: 'empty', text: 'text', list: 'a list', map: 'a map' };

export function mismatch(node: Node, what: string, expected: string): PolicyError {
  const found = node.kind === 'text' ? `"${node.text}"` : NOUNS[node.kind];
  return new PolicyError(node.at, `${what} must be ${expected}, but it is ${found}`);
}

export const text: Reader<string> = (node, what) => {
  if (node.kind !== 'text') throw mismatch(node, what, 'text');
  return node.text;
};

export function parsed<T>(expected: string, parse: (text: string) => T | undefined): Reader<T> {
  return (node, what) => {
    const value = node.kind === 'text' ? parse(node.text.trim()) : undefined;
    if (value === undefined) throw mismatch(node, what, expected);
    return value;
  };
}

export function parseFlag(written: string): boolean | undefined {
  return /^(true|yes|on)$/i.test(written) ? true : /^(false|no|off)$/i.test(written) ? false : undefined;
}
export const flag = parsed('true or false', parseFlag);

/** A leading zero is refused: some programs read it as octal, others as decimal. */
export function parseNumber(written: string, max: number): number | undefined {
  return /^(0|[1-9]\d*)$/.test(written) && Number(written) <= max ? Number(written) : undefined;
}

export function number(max: number, min = 0): Reader<number> {
  return parsed(`a number from ${min} to ${max} with no leading zero`, (written) => {
    const value = parseNumber(written, max);
    return value !== undefined && value >= min ? value : undefined;
  });
}

export function choice<T extends string>(choices: readonly T[]): Reader<T> {
  return (node, what) => {
    const written = node.kind === 'text' ? node.text.trim().toLowerCase() : '';
    const found = choices.find((each) => each === written);
    if (found !== undefined) return found;
    const { at, message } = mismatch(node, what, `one of ${choices.join(', ')}`);
    throw new PolicyError(at, message + (written && didYouMean(written, choices)));
  };
}

/** A list, or one value that stands for a list of one. */
export function itemsOf(node: Node): readonly Node[] {
  return node.kind === 'list' ? node.items : [node];
}

export function oneOrMore<T>(read: Reader<T>): Reader<T[]> {
  return (node, what) => {
    if (itemsOf(node).length === 0) throw new PolicyError(node.at, `${what} is an empty list`);
    return itemsOf(node).map((item) => read(item, what));
  };
}

/** A map whose keys are the writer's own. A heading with nothing under it is an empty one. */
export const entriesOf: Reader<ReadonlyMap<string, Entry>> = (node, what) => {
  if (node.kind === 'empty') return new Map();
  if (node.kind !== 'map') throw mismatch(node, what, 'a map of "name: value" lines');
  return node.entries;
};

export const sequence: Reader<readonly Node[]> = (node, what) => {
  if (node.kind === 'empty') return [];
  if (node.kind !== 'list') throw mismatch(node, what, 'a list, with "- " before each item');
  return node.items;
};

export function mapOf<T>(read: Reader<T>): Reader<Record<string, T>> {
  return (node, what) =>
    Object.fromEntries([...entriesOf(node, what)].map(([key, { value }]) => [key, read(value, `"${key}"`)]));
}

export type KeyOf<S extends Shape> = keyof (typeof FORM)[S] & string;

/** Typed access to a map of one of the form's shapes. Any key that the shape lacks is an error. */
export class Keys<S extends Shape> {
  readonly at: SourcePosition;
  readonly entries: ReadonlyMap<string, Entry>;

  /** The keys of a map that has been refused, without those that the shape lacks. */
  static lenient<S extends Shape>(shape: S, node: Node): Keys<S> {
    const all = [...(node.kind === 'map' ? node.entries : [])];
    const entries = new Map(all.filter(([key]) => Object.hasOwn(FORM[shape], key)));
    const strays = all.flatMap(([key]) => (entries.has(key) ? [] : [key]));
    return new Keys(shape, { kind: 'map', entries, at: node.at }, shape, strays);
  }

  constructor(
    shape: S,
    node: Node,
    what: string,
    private readonly strays: readonly string[] = [],
  ) {
    if (node.kind !== 'map' && node.kind !== 'empty') throw mismatch(node, what, 'a map of "key: value" lines');
    this.at = node.at;
    this.entries = entriesOf(node, what);
    for (const [key, { at, value }] of this.entries) {
      if (Object.hasOwn(FORM[shape], key)) continue;
      const known = Object.keys(FORM[shape]);
      const stray = value.kind === 'empty' ? '; if it is one of several values, put them in [ ]' : '';
      const hint = didYouMean(key, known) || stray || `; the keys are ${known.join(', ')}`;
      throw new PolicyError(at, `${what} has no key "${key}"${hint}`);
    }
  }

  has(key: KeyOf<S>): boolean {
    return this.entries.has(key);
  }

  misspelt(key: KeyOf<S>): boolean {
    return this.strays.some((stray) => didYouMean(stray, [key]) !== '');
  }

  get<T>(key: KeyOf<S>, read: Reader<T>): T | undefined {
    const entry = this.entries.get(key);
    return entry && read(entry.value, `"${key}"`);
  }

  need<T>(key: KeyOf<S>, read: Reader<T>): T {
    const entry = this.entries.get(key);
    if (!entry) throw new PolicyError(this.at, `"${key}" is missing`);
    return read(entry.value, `"${key}"`);
  }

  flag(key: KeyOf<S>): boolean {
    return this.get(key, flag) ?? false;
  }

  text(key: KeyOf<S>): string {
    return this.get(key, (node, what) => (node.kind === 'empty' ? '' : text(node, what))) ?? '';
  }

  /** The one of these keys that is present. */
  oneOf<K extends KeyOf<S>>(keys: readonly K[], what: string): K {
    const [first, second] = keys.filter((key) => this.has(key));
    if (first === undefined) throw new PolicyError(this.at, `${what} needs one of ${keys.join(', ')}`);
    if (second !== undefined) this.refuse([second], `cannot go with "${first}"`);
    return first;
  }

  refuse(keys: readonly KeyOf<S>[], problem: string): void {
    for (const key of keys) {
      const entry = this.entries.get(key);
      if (entry) throw new PolicyError(entry.at, `"${key}" ${problem}`);
    }
  }

  /** Checks that each key of `owners` comes only with a `kind` that it belongs to. */
  belong(kind: string, owners: Partial<Record<KeyOf<S>, readonly string[]>>): void {
    for (const key of this.entries.keys() as Iterable<KeyOf<S>>) {
      const kinds = owners[key];
      if (kinds && !kinds.includes(kind)) this.refuse([key], `goes with ${kinds.join(' or ')}, not with "${kind}"`);
    }
  }
}
