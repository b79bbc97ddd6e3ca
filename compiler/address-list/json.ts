import { readEntry } from './entry.js';
import { eachLine, TableError, type Reading } from './reading.js';
import { conditionsOf, nameRangeEnds, namesMask, selectedFields, type Selection } from './selection.js';

const DEEPEST = 32;
const MOST_CONTAINERS = 10_000_000;

type JsonObject = Readonly<Record<string, unknown>>;

/** Receives a string, its path without array indexes, and the objects around it, outermost first. */
type Visit = (value: string, path: string, parents: readonly JsonObject[]) => void;

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function looksLikeJson(firstLine: string): boolean {
  return /^(\{|\[\s*(["{[\]]|$))/.test(firstLine);
}

/** Reads one JSON document, or one on each line. */
export function readJson(text: string, selection: Selection, reading: Reading): void {
  const selected = selectedFields(selection).map(normalPath);
  const conditions = conditionsOf(selection).map((condition) => ({ ...condition, path: normalPath(condition.field) }));
  const filtersMet = new Set<string>();
  const pathsWithAddresses = new Set<string>();
  const others = new Map<string, { count: number; line: number; value: string }>();
  let strings = 0;

  eachDocument(text, reading, (document, line) => {
    walk(
      selected.length > 0 ? document : withoutError(document, line),
      '',
      [],
      0,
      selected.length === 0,
      (value, path, parents) => {
        strings++;
        if (selected.length > 0 && !selected.some((wanted) => `.${path}`.endsWith(`.${wanted}`))) return;
        if (!readEntry(value)) {
          const other = others.get(path) ?? { count: 0, line, value };
          other.count++;
          others.set(path, other);
          return;
        }
        pathsWithAddresses.add(path);
        const passes = conditions.map((condition) => {
          const values = nearest(parents, condition.path.split('.'));
          if (values.length > 0) filtersMet.add(condition.field);
          return condition.holds(values);
        });
        if (passes.every(Boolean)) reading.take(value);
      },
    );
  });

  if (pathsWithAddresses.size === 0 && strings > 0) {
    throw new TableError(
      selected.length > 0 ? `it has no addresses at "${selection.select}"` : 'it holds no addresses',
    );
  }
  const unknown = conditions.find(({ field }) => !filtersMet.has(field));
  if (unknown && strings > 0) throw new TableError(`no entry has the field "${unknown.field}" that the filter names`);
  for (const path of pathsWithAddresses) {
    const other = others.get(path);
    for (let count = 0; other && count < other.count; count++) reading.reject(other.line, count ? path : other.value);
  }
}

/** `$.prefixes[*].ip_prefix`, `.prefixes[].ip_prefix` and `prefixes.ip_prefix` are the same path. */
const normalPath = (path: string): string => path.replace(/\[\*?\]/g, '').replace(/^\$?\.*/, '');

/** A few bytes of brackets cost `JSON.parse` a hundred, so the first document is measured before it is parsed. */
function checkShape(text: string): void {
  let [depth, containers, isQuoted] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) at += Number(character === '\\');
    else if (character === ']' || character === '}') {
      if (--depth <= 0) return;
    } else if (character === '[' || character === '{') {
      if (depth++ > DEEPEST) throw new TableError(`its JSON is nested more than ${DEEPEST} deep`);
      if (++containers > MOST_CONTAINERS)
        throw new TableError(`its JSON has more than ${MOST_CONTAINERS} lists and objects`);
    }
  }
}

function parse(text: string): unknown {
  if (text.length > MOST_CONTAINERS) checkShape(text);
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function eachDocument(text: string, reading: Reading, visit: (document: unknown, line: number) => void): void {
  const whole = parse(text);
  if (whole !== undefined) return visit(whole, 1);
  let documents = 0;
  let brokenLast = 0;
  eachLine(text, (line, number) => {
    const document = parse(line);
    brokenLast = document === undefined ? number : 0;
    if (document !== undefined) visit(document, number);
    else if (documents > 0) reading.reject(number, line);
    else return false;
    return ++documents > 0;
  });
  if (brokenLast) throw new TableError('its JSON is cut off or malformed', brokenLast);
}

/** An API's error often quotes the caller's own address. */
function withoutError(document: unknown, line: number): unknown {
  if (!isObject(document)) return document;
  const filled = Object.keys(document).filter((key) => [document[key]].flat().some(Boolean));
  const hasList = Object.values(document).some((value) => typeof value === 'object' && value !== null);
  if (filled.some((key) => /^errors?$/i.test(key) || (line === 1 && !hasList && /^(message|detail)$/i.test(key)))) {
    throw new TableError('it is an error message, not a list of addresses', line);
  }
  return document;
}

function walk(node: unknown, path: string, parents: JsonObject[], depth: number, detect: boolean, visit: Visit): void {
  if (depth > DEEPEST) throw new TableError(`its JSON is nested more than ${DEEPEST} deep`);
  if (typeof node === 'string') return visit(node.trim(), path, parents);
  if (Array.isArray(node)) {
    for (const item of node) walk(item, path, parents, depth + 1, detect, visit);
  } else if (isObject(node)) {
    parents.push(node);
    for (const [key, value] of Object.entries(detect ? joinFields(node) : node)) {
      // Some feeds are a map from each address to what is known about it.
      const keyed = detect && readEntry(key) !== undefined;
      if (keyed) visit(key, path, isObject(value) ? [...parents, value] : parents);
      else walk(value, (path && `${path}.`) + key.toLowerCase(), parents, depth + 1, detect, visit);
    }
    parents.pop();
  }
}

/** Turns `start` and `end`, or an address and its mask, into one entry, and refuses other pairs as ambiguous. */
function joinFields(object: JsonObject): JsonObject {
  const familyOf = (key: string): number | undefined => {
    const value = object[key];
    return typeof value === 'string' && !readEntry(key) ? readEntry(value.trim()) : undefined;
  };
  const keys = Object.keys(object);
  const [first, second, third] = keys.filter(familyOf);
  if (first === undefined) return object;
  const join = (one: string, separator: string, other: string): JsonObject => ({
    ...object,
    [one]: `${String(object[one])}${separator}${String(object[other])}`,
    [other]: null,
  });
  const mask = keys.find((key) => key !== first && namesMask(key) && /^[\d.]+$/.test(String(object[key])));
  if (mask && !third && (second ?? mask) === mask && !String(object[first]).includes('/'))
    return join(first, '/', mask);
  if (second === undefined || (!third && familyOf(first) !== familyOf(second))) return object;
  if (!third && nameRangeEnds(first, second)) return join(first, '-', second);
  if (!third && nameRangeEnds(second, first)) return join(second, '-', first);
  throw new TableError('its entries have several fields that hold addresses: select one');
}

/** The values at `path` in the innermost object that has it. */
function nearest(parents: readonly JsonObject[], path: readonly string[]): string[] {
  for (const parent of parents.toReversed()) {
    let values: unknown[] = [parent];
    for (const name of path) {
      values = values
        .filter(isObject)
        .flatMap((object) =>
          Object.entries(object).flatMap(([key, value]) => (key.toLowerCase() === name ? value : [])),
        );
    }
    if (values.length > 0) return values.map(String);
  }
  return [];
}
