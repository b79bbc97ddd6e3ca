import { isList, pairsOf, type Data, type DataMap } from '../yaml/tree.js';

const VERDICTS = ['accept', 'deny', 'reject', 'return'];
const MOST_ITEMS = 50;

/**
 * Joins neighbours that differ in one field only, such as a rule for each port. That is exact for rules that end the
 * walk and keep no state.
 */
export function joinNeighbours(rules: readonly DataMap[]): DataMap[] {
  const joined: DataMap[] = [];
  for (const rule of rules) {
    const previous = joined.at(-1);
    const both = previous && join(previous, rule);
    if (both) joined[joined.length - 1] = both;
    else joined.push(rule);
  }
  return joined;
}

function join(one: DataMap, other: DataMap): DataMap | undefined {
  const verdict = VERDICTS.find((key) => one[key] !== undefined && other[key] !== undefined);
  if (!verdict || one.limit !== undefined || one.match !== undefined) return undefined;
  const keys = new Set([...pairsOf(one), ...pairsOf(other)].map(([key]) => key));
  const [key, another] = [...keys].filter((each) => JSON.stringify(one[each]) !== JSON.stringify(other[each]));
  if (key === undefined || another !== undefined || ![verdict, 'from', 'to', 'in', 'out', 'user'].includes(key))
    return undefined;
  const items = [one[key], other[key]].flatMap((value): readonly (Data | undefined)[] =>
    value !== undefined && isList(value) ? value : [value],
  );
  const isListable = (item: Data | undefined): item is string => typeof item === 'string' && !/^(any$|not )/.test(item);
  const fits = items.length <= MOST_ITEMS && new Set(items).size === items.length;
  return fits && items.every(isListable) ? { ...one, [key]: items } : undefined;
}
