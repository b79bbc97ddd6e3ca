import { PolicyError } from '../../diagnostic.js';
import { itemsOf, mapOf, oneOrMore, text, type Reader } from './keys.js';
import type { Names } from './names.js';
import { didYouMean } from './suggest.js';

export type Labels = Readonly<Record<string, string>>;

/** What every part of the reader works with. */
export interface Context {
  readonly names: Names;
  /** Each firewall's labels, by its name. */
  readonly fleet: ReadonlyMap<string, Labels>;
}

/** `all`, firewalls' names, or labels that must all be as given. Gives a test of a firewall. */
export function selector(firewalls: ReadonlyMap<string, unknown>): Reader<(name: string, labels: Labels) => boolean> {
  return (node, what) => {
    if (node.kind === 'map') {
      const wanted = Object.entries(mapOf(oneOrMore(text))(node, what));
      return (_, labels) => wanted.every(([key, values]) => values.some((value) => value === labels[key]));
    }
    if (node.kind === 'text' && node.text === 'all' && !firewalls.has('all')) return () => true;
    const listed = new Set(oneOrMore(text)(node, what));
    for (const item of itemsOf(node)) {
      const name = text(item, what);
      if (!firewalls.has(name))
        throw new PolicyError(item.at, `no firewall is named "${name}"${didYouMean(name, firewalls.keys())}`);
    }
    return (name) => listed.has(name);
  };
}

/** The names of the firewalls that a selector chooses. */
export function chosenFrom(fleet: Context['fleet']): Reader<string[]> {
  return (node, what) => {
    const chooses = selector(fleet)(node, what);
    return [...fleet].flatMap(([name, labels]) => (chooses(name, labels) ? [name] : []));
  };
}
