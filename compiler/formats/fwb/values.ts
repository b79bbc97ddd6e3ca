import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import type { Named, Reference } from '../../model/objects.js';
import type { XmlElement } from '../xml.js';

interface Entry {
  readonly text: string;
  readonly at: SourcePosition;
}

/** Typed access to named strings: an element's attributes, or its list of options. An empty value is an absent one. */
export abstract class Values {
  protected abstract entry(name: string): Entry | undefined;
  abstract readonly at: SourcePosition;

  text(name: string): string {
    return this.entry(name)?.text.trim() ?? '';
  }

  /** The value as `parse` reads it. `expected` completes the error "… is not". */
  parsed<T>(name: string, expected: string, parse: (text: string) => T | undefined): T | undefined {
    const text = this.text(name);
    if (text === '') return undefined;
    const value = parse(text);
    if (value === undefined)
      throw new PolicyError(this.entry(name)?.at ?? this.at, `${name} "${text}" is not ${expected}`);
    return value;
  }

  required<T>(name: string, expected: string, parse: (text: string) => T | undefined): T {
    const value = this.parsed(name, expected, parse);
    if (value === undefined) throw new PolicyError(this.at, `${name} is missing: it must be ${expected}`);
    return value;
  }

  boolean(name: string): boolean | undefined {
    return this.parsed(name, 'True or False', (text) => BOOLEANS.get(text.toLowerCase()));
  }

  flag(name: string): boolean {
    return this.boolean(name) ?? false;
  }

  /** A whole number up to `max`. The format writes -1 for "not set". */
  number(name: string, max = Number.MAX_SAFE_INTEGER): number | undefined {
    const written = this.text(name);
    if (written === '' || written === '-1') return undefined;
    const expected = max === Number.MAX_SAFE_INTEGER ? 'a whole number' : `a number from 0 to ${max}`;
    return this.parsed(name, expected, (text) =>
      /^\d+$/.test(text) && Number(text) <= max ? Number(text) : undefined,
    );
  }

  /** One of `choices`, in any letter case. */
  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const written = this.text(name) as T;
    if (written === '') return undefined;
    if (choices.includes(written)) return written;
    const find = (text: string): T | undefined => choices.find((choice) => choice.toLowerCase() === text.toLowerCase());
    return this.parsed(name, `one of ${choices.join(', ')}`, find);
  }

  reference(name: string): Reference | undefined {
    const entry = this.entry(name);
    return entry && this.text(name) ? { id: this.text(name), at: entry.at } : undefined;
  }
}

const BOOLEANS = new Map([
  ...['true', '1', 'on', 'yes'].map((text) => [text, true] as const),
  ...['false', '0', 'off', 'no'].map((text) => [text, false] as const),
]);

export class Attributes extends Values {
  readonly at: SourcePosition;

  constructor(private readonly element: XmlElement) {
    super();
    this.at = element.at;
  }

  protected entry(name: string): Entry | undefined {
    const text = this.element.attributes[name];
    return text === undefined ? undefined : { text, at: this.at };
  }
}

/** The `<Option>` list of an element. It remembers what was asked for, so that the rest can be reported as ignored. */
export class Options extends Values {
  readonly at: SourcePosition;
  private readonly entries = new Map<string, Entry & { asked?: boolean }>();
  /** What was read, but means nothing on the firewall's platform. */
  readonly dormant: string[] = [];

  constructor(owner: XmlElement) {
    super();
    const list = owner.children.find(({ tag }) => tag.endsWith('Options'));
    this.at = (list ?? owner).at;
    for (const { attributes, text, at } of list?.children ?? []) this.entries.set(attributes.name ?? '', { text, at });
  }

  protected entry(name: string): Entry | undefined {
    const entry = this.entries.get(name);
    if (entry) entry.asked = true;
    return entry;
  }

  /** The value with its outer spaces, which matter in a log prefix. */
  exactText(name: string): string | undefined {
    return this.text(name) ? this.entry(name)?.text : undefined;
  }

  /** The options with such names that are switched on, with their values. */
  switchedOn(names: RegExp): [string, string][] {
    const found = [...this.entries].filter(([name, { text }]) => names.test(name) && isSet(text));
    return found.map(([name]) => [name, this.text(name)]);
  }

  /** The options that are switched on, were never asked for, and are not `irrelevant`. */
  ignored(irrelevant: RegExp): string[] {
    const unread = [...this.entries].filter(([, { text, asked }]) => !asked && isSet(text));
    return [...unread.map(([name]) => name).filter((name) => !irrelevant.test(name)), ...this.dormant];
  }
}

function isSet(text: string): boolean {
  return !/^(false|0|-1|none|)$/i.test(text.trim());
}

/** Hand-written files leave ids out where nothing refers to them; such an element is known by its place. */
export function idOf({ attributes, tag, ordinal }: XmlElement): string {
  return attributes.id ?? `${tag}#${ordinal}`;
}

export function named(element: XmlElement): Named {
  const { name = element.tag, comment = '' } = element.attributes;
  return { id: idOf(element), name, comment, at: element.at };
}

/** A reference to what an element points at, or to the element itself where the object is written in place. */
export function referenceTo(element: XmlElement): Reference {
  return { id: element.tag.endsWith('Ref') ? (element.attributes.ref ?? '') : idOf(element), at: element.at };
}

export function childrenOf(element: XmlElement, ...tags: string[]): XmlElement[] {
  return element.children.filter(({ tag }) => tags.includes(tag));
}
