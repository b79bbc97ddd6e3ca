import type { Random } from '../support/random.js';

const AWKWARD = [
  ...'0 -1 1 00 010 0x10 1e3 1.5 32 33 128 129 255 256 65535 65536 2147483648 4294967295 4294967296'.split(' '),
  ...'99999999999999999999999 NaN null true ~ [] {} [[]] &a *a !!binary << any all firewall lo'.split(' '),
  ...'__proto__ constructor toString :: ::/0 ::ffff:1.2.3.4 fe80::1%eth0 0.0.0.0 0.0.0.0/0 255.255.255.255'.split(' '),
  ...'! - -- , ; # " \' \\ $& $(x) { } * + / % &#10; &quot; &#0; \0 \r \u2028 \ud800 é ß İ 😀'.split(' '),
  ...['', ' ', '\n', '"a b"', '"a\\nb"', '"a\\"b"', 'x'.repeat(300)],
];
const TOKENS = [/[\w.:/-]+/g, /\w+/g, /\d+/g, /(?<==")[^"]*/g, /(?<![^\s,{}])[^\s,{}]+(?=[,\n]| })/g];

/** Small changes that mostly keep a text's shape, so that they get past a parser's first checks. */
export class Mutator {
  private readonly words: string[][];
  private readonly lines: string[];

  constructor(private readonly samples: readonly string[]) {
    const all = samples.join('\n');
    this.words = TOKENS.map((pattern) => [...new Set(all.match(pattern)), '']);
    this.lines = all.split('\n');
  }

  next(random: Random) {
    let text = random.pick(this.samples);
    do text = random.chance(0.75) ? this.changeToken(text, random) : this.changeLines(text, random);
    while (random.chance(0.4));
    return text;
  }

  private changeToken(text: string, random: Random) {
    const kind = random.int(0, TOKENS.length - 1);
    const found = random.pick([...text.matchAll(TOKENS[kind])]);
    const [old, at] = found ? [found[0], found.index] : ['', 0];
    const other = random.pick(random.chance(0.6) ? AWKWARD : this.words[kind]);
    // Repetition finds the patterns that backtrack, and recursion with no limit.
    const fresh = random.chance(0.02)
      ? (random.chance(0.5) ? `${old},` : other).slice(-8).repeat(20_000)
      : random.pick([other, other, other, old + other, other + old]);
    // Renaming everywhere keeps references whole.
    if (old.length > 2 && fresh.length < 400 && random.chance(0.25)) return text.replaceAll(old, () => fresh);
    return text.slice(0, at) + fresh + text.slice(at + old.length);
  }

  private changeLines(text: string, random: Random) {
    if (random.chance(0.05)) return text.slice(0, random.int(0, text.length));
    const lines = text.split('\n');
    const added = random.several(0, 1, () => random.pick(random.chance(0.5) ? lines : this.lines));
    lines.splice(random.int(0, lines.length - 1), random.int(0, 1), ...added);
    return lines.join('\n');
  }
}
