/** What people who come from other tools write, and our words for it. */
const SYNONYMS = new Map(
  Object.entries({
    accept: 'allow pass permit',
    deny: 'drop block',
    from: 'src source',
    to: 'dst dest destination',
    service: 'port ports dport proto protocol',
    comment: 'description note',
    extends: 'template templates inherits',
    target: 'platform',
    addresses: 'networks hosts groups objects',
    rules: 'policy',
    via: 'gateway',
    in: 'iif',
    out: 'oif',
  }).flatMap(([ours, theirs]) => theirs.split(' ').map((word) => [word, ours] as const)),
);

/** `; did you mean "…"?`, or nothing if no choice is near. */
export function didYouMean(word: string, choices: Iterable<string>): string {
  const lower = word.toLowerCase().replaceAll('_', '-').slice(0, 100);
  let [best, least] = ['', Math.max(1, Math.min(3, Math.floor(lower.length / 3))) + 1];
  for (const choice of choices) {
    const cost = SYNONYMS.get(lower) === choice ? -1 : distance(lower, choice.toLowerCase(), least);
    if (cost < least) [best, least] = [choice, cost];
  }
  return best ? `; did you mean "${best}"?` : '';
}

/** Insertions, deletions, replacements and swaps of neighbours. Anything from `enough` up is as good as any other. */
function distance(one: string, other: string, enough: number): number {
  if (Math.abs(one.length - other.length) >= enough) return enough;
  let older: number[] = [];
  let previous = Array.from({ length: other.length + 1 }, (_, column) => column);
  for (let row = 1; row <= one.length; row++) {
    const current = [row];
    for (let column = 1; column <= other.length; column++) {
      const swapped = one[row - 1] === other[column - 2] && one[row - 2] === other[column - 1];
      current[column] = Math.min(
        (previous[column] ?? enough) + 1,
        (current[column - 1] ?? enough) + 1,
        (previous[column - 1] ?? enough) + (one[row - 1] === other[column - 1] ? 0 : 1),
        swapped ? (older[column - 2] ?? enough) + 1 : enough,
      );
    }
    [older, previous] = [previous, current];
  }
  return previous[other.length] ?? enough;
}
