import { nameMatches } from '../../conditions/condition.js';
import { normalize, span, type Ranges } from '../../model/ranges.js';
import { AnalysisLimitError } from './nodes.js';

const MAX_NAMES = 65535;

/** Numbers for the names of interfaces, bridge ports and users: one for each class that the rules can tell apart. */
export class Names {
  /** A name of each class. Number 0 is no name at all. */
  readonly examples: readonly (string | undefined)[];
  /** Each class as rules write it. */
  readonly patterns: readonly (string | undefined)[];
  private readonly known = new Map<string, Ranges>();

  constructor(written: Iterable<string>) {
    const patterns = [...new Set([...written, '*'])];
    if (patterns.length > MAX_NAMES) throw new AnalysisLimitError(`there are over ${MAX_NAMES} interfaces and users`);
    const example = (pattern: string): string => {
      if (!pattern.endsWith('*')) return pattern;
      const narrower = patterns.filter((other) => !nameMatches(other, `${pattern.slice(0, -1)}\0`));
      for (let code = 0x30; ; code++) {
        const character = String.fromCodePoint(code);
        const names = [pattern === '*' ? `other${character}` : '', pattern.slice(0, -1) + character];
        const name = names.find((each) => each && !narrower.some((other) => nameMatches(other, each)));
        if (name) return name;
      }
    };
    this.patterns = [undefined, ...patterns];
    this.examples = [undefined, ...patterns.map(example)];
  }

  matching(patterns: readonly string[]): Ranges {
    return normalize(patterns.flatMap((pattern) => this.matchingOne(pattern)));
  }

  private matchingOne(pattern: string): Ranges {
    let numbers = this.known.get(pattern);
    numbers ??= this.examples.flatMap((name, index) => (name && nameMatches(pattern, name) ? span(index) : []));
    this.known.set(pattern, numbers);
    return numbers;
  }

  /** The class of a name: its own, or that of the longest wildcard that fits. */
  numberOf(name: string | undefined): number {
    if (this.patterns.includes(name)) return this.patterns.indexOf(name);
    const fitting = this.patterns.filter((pattern) => pattern !== undefined && nameMatches(pattern, name ?? ''));
    return this.patterns.indexOf(fitting.sort((a = '', b = '') => b.length - a.length)[0]);
  }
}
