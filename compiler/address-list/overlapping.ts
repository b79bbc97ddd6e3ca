import { boundsOf } from './entry.js';

/** For each of `asked`, the places of the `entries` that share an address with it, ascending. One sweep finds all. */
export function overlapping(asked: readonly string[], entries: readonly string[]): number[][] {
  const all = [asked, entries]
    .flatMap((texts, side) => texts.map((text, place) => ({ side, place, ...boundsOf(text) })))
    .sort((a, b) => a.family - b.family || (a.first < b.first ? -1 : a.first > b.first ? 1 : 0));
  const found = asked.map((): number[] => []);
  const open: (typeof all)[] = [[], []];
  for (const next of all) {
    const others = open[1 - next.side]!.filter(({ family, last }) => family === next.family && last >= next.first);
    for (const other of others) {
      const [question, entry] = next.side === 0 ? [next, other] : [other, next];
      found[question.place]!.push(entry.place);
    }
    open[1 - next.side] = others;
    open[next.side]!.push(next);
  }
  return found.map((places) => places.sort((a, b) => a - b));
}
