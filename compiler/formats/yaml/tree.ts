import type { SourcePosition } from '../../diagnostic.js';

/**
 * A YAML document in which every scalar is the text that was written. Whoever expects a value parses it, so `no`,
 * `22:22` and `010` are never turned into something else on the way.
 */
export type Node = { readonly at: SourcePosition } & (
  | { readonly kind: 'empty' }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly Node[] }
  | { readonly kind: 'map'; readonly entries: ReadonlyMap<string, Entry> }
);

export interface Entry {
  /** Where the key is. */
  readonly at: SourcePosition;
  readonly value: Node;
}

/** A document as plain values, ready to be printed. Keys whose value is undefined are left out. */
export type Data = string | number | boolean | readonly Data[] | DataMap | ReadonlyMap<string, Data>;
export interface DataMap {
  readonly [key: string]: Data | undefined;
}

export function isList(data: Data): data is readonly Data[] {
  return Array.isArray(data);
}

export function pairsOf(data: DataMap | ReadonlyMap<string, Data>): [string, Data][] {
  const pairs = data instanceof Map ? [...(data as ReadonlyMap<string, Data>)] : Object.entries(data as DataMap);
  return pairs.filter((pair): pair is [string, Data] => pair[1] !== undefined);
}

/** `placeOf` may say where a list or map comes from; its parts are then from there too. */
export function nodeOf(
  data: Data,
  outer: SourcePosition,
  placeOf?: (data: object) => SourcePosition | undefined,
): Node {
  if (typeof data !== 'object') return { kind: 'text', text: String(data), at: outer };
  const at = placeOf?.(data) ?? outer;
  if (isList(data)) return { kind: 'list', items: data.map((item) => nodeOf(item, at, placeOf)), at };
  const entries = pairsOf(data).map(([key, value]) => [key, { at, value: nodeOf(value, at, placeOf) }] as const);
  return { kind: 'map', entries: new Map(entries), at };
}

/** The node on one line, the same whatever its layout and the order of its keys. */
export function canonical(node: Node, without: readonly string[] = []): string {
  switch (node.kind) {
    case 'empty':
      return '';
    case 'text':
      return /[,:{}[\]"]/.test(node.text) ? JSON.stringify(node.text) : node.text;
    case 'list':
      return `[${node.items.map((item) => canonical(item)).join(', ')}]`;
    case 'map': {
      const pairs = [...node.entries].filter(([key]) => !without.includes(key));
      const texts = pairs.map(([key, { value }]) => `${key}: ${canonical(value)}`);
      return `{${texts.sort().join(', ')}}`;
    }
  }
}
