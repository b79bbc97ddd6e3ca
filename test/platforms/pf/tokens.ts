/** The words of pf.conf, as pfctl's lexer finds them. */

const COMMON =
  'all allow-opts altq anchor antispoof any bandwidth binat bitmask block block-policy code debug drop dup-to file fingerprints flags ' +
  'floating flush for fragment from global group hostid icmp-type icmp6-type if-bound in include inet inet6 keep label limit load log ' +
  'loginterface max max-mss max-src-conn max-src-conn-rate max-src-nodes max-src-states min-ttl modulate no no-df no-route no-sync on ' +
  'optimization os out overload pass port priority probability proto qlimit queue quick random random-id reassemble reply-to return ' +
  'return-icmp return-icmp6 return-rst round-robin route route-to rtable rule ruleset-optimization scrub set skip sloppy source-hash ' +
  'source-track state state-policy static-port sticky-address synproxy table tag tagged timeout to tos ttl user';
const KEYWORDS = {
  older: new Set(`${COMMON} nat rdr nat-anchor rdr-anchor fastroute`.split(' ')),
  modern: new Set(`${COMMON} match nat-to rdr-to binat-to pflow received-on once prio`.split(' ')),
};

interface Token {
  readonly text: string;
  /** A name, address or number, and no keyword or sign. */
  readonly isString: boolean;
  readonly line: number;
}

export class Tokens {
  private readonly tokens: Token[] = [];
  private at = 0;

  constructor(text: string, modern: boolean) {
    const keywords = modern ? KEYWORDS.modern : KEYWORDS.older;
    let line = 1;
    // A backslash joins two lines before anything else is looked at, in a comment too.
    const source = `${text.replaceAll('\\\n', '')}\n`;
    const pattern = /[ \t]+|#[^\n]*|"([^"\n]*)"|(->|<>|><|<=|>=|!=|[\n(){}<>!=/,])|([\w:*][^\s(){}<>!=/#,"]*)|(.)/gy;
    for (const [, quoted, sign, word, stray] of source.matchAll(pattern)) {
      if (stray) throw new Error(`line ${line}: syntax error at ${JSON.stringify(stray)}`);
      const token = quoted ?? sign ?? word;
      if (token !== undefined) this.tokens.push({ text: token, isString: !sign && !keywords.has(word), line });
      if (sign === '\n') line++;
    }
  }

  get done(): boolean {
    return this.at >= this.tokens.length;
  }

  fail(problem: string): never {
    const { line } = this.tokens[Math.min(this.at, this.tokens.length - 1)];
    const text = this.tokens.filter((token) => token.line === line).map((token) => token.text);
    throw new Error(`line ${line}: ${problem}: ${text.join(' ').trim()}`);
  }

  /** The next token, if it is one of these keywords or signs. */
  sees(...wanted: string[]): string | undefined {
    const token = this.tokens[this.at];
    return token && !token.isString && wanted.includes(token.text) ? token.text : undefined;
  }

  seesString(): boolean {
    return this.tokens[this.at]?.isString ?? false;
  }

  take(...wanted: string[]): string | undefined {
    const found = this.sees(...wanted);
    if (found) this.at++;
    return found;
  }

  need(...wanted: string[]): string {
    return this.take(...wanted) ?? this.fail(`syntax error, expected ${JSON.stringify(wanted)}`);
  }

  string(longest = 1023, what = 'string'): string {
    if (!this.seesString()) this.fail(`syntax error, expected a ${what}`);
    const { text } = this.tokens[this.at++];
    return Buffer.byteLength(text) > longest ? this.fail(`${what} too long`) : text;
  }

  number(max: number): number {
    const text = this.string();
    return /^(\d+|0x[\da-f]+)$/i.test(text) && Number(text) <= max
      ? Number(text)
      : this.fail(`"${text}" is not a number up to ${max}`);
  }

  /** One item, or some in braces. Commas are optional. */
  list<T>(item: () => T | T[]): T[] {
    if (!this.take('{')) return [item()].flat() as T[];
    const items: T[] = [];
    do {
      items.push(...([item()].flat() as T[]));
    } while (this.take(',') || !this.take('}'));
    return items;
  }
}
