import { PolicyError, type SourcePosition } from '../diagnostic.js';
import type { PlatformOptions } from '../model/firewall.js';
import { describeOrigin, type Origin, type ResolvedFirewall } from '../resolve/resolved.js';

const ON = /^(true|yes|on|1)$/i;
const OFF = /^(false|no|off|0|)$/i;

/** A platform's own options of a firewall or a rule, under the names that Firewall Builder gives them. */
export class NativeOptions {
  private readonly asked = new Set<string>();
  private readonly values: ReadonlyMap<string, string>;
  private readonly at: SourcePosition;
  private readonly subject: string;

  /** `inherited` holds where the owner says nothing. */
  constructor(owner: ResolvedFirewall | Origin, inherited?: PlatformOptions) {
    const [own, at, subject] =
      'firewall' in owner
        ? [owner.firewall.options.platform, owner.firewall.at, `firewall "${owner.name}"`]
        : [owner.platform, owner.at, describeOrigin(owner)];
    this.values = new Map(Object.entries({ ...inherited, ...own }));
    this.at = at;
    this.subject = subject;
  }

  get names(): string[] {
    return [...this.values.keys()];
  }

  /** Those that are set and that nothing has asked for. */
  get unused(): string[] {
    return this.names.filter((name) => !this.asked.has(name) && !OFF.test(this.peek(name)));
  }

  /** A value, without taking care of its option. The editor has two spellings of no value. */
  peek(name: string): string {
    const text = this.values.get(name)?.trim() ?? '';
    return /^(none|-1)$/i.test(text) ? '' : text;
  }

  text(name: string): string {
    this.asked.add(name);
    return this.peek(name);
  }

  /** These options have no effect, and are not meant to have one. */
  skip(names: RegExp): void {
    for (const name of this.names) if (names.test(name)) this.asked.add(name);
  }

  /** A value that may stand in a ruleset. `expected` completes the error "… is not". */
  matching(name: string, form: Pick<RegExp, 'test'>, expected: string): string | undefined {
    const text = this.text(name);
    if (text === '' || form.test(text)) return text || undefined;
    throw new PolicyError(this.at, `${this.subject}: the option ${name} is "${text}", which is not ${expected}`);
  }

  flag(name: string): boolean {
    return ON.test(this.matching(name, { test: (text) => ON.test(text) || OFF.test(text) }, 'true or false') ?? '');
  }

  number(name: string, max = 0xffffffff): number | undefined {
    const fits = (text: string): boolean => /^\d+$/.test(text) && Number(text) <= max;
    const text = this.matching(name, { test: fits }, `a number from 0 to ${max}`);
    return text === undefined ? undefined : Number(text);
  }

  /** Nothing if it is absent or 0. */
  positive(name: string, max?: number): number | undefined {
    return this.number(name, max) || undefined;
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const chosen = choices.find((each) => each === this.text(name).toLowerCase().replaceAll('_', '-'));
    this.matching(name, { test: () => chosen !== undefined }, `one of ${choices.join(', ')}`);
    return chosen;
  }
}
