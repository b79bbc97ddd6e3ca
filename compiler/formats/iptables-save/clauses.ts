import { shellWord } from '../shell.js';
import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import type { Line } from './dump.js';

export interface Option {
  readonly name: string;
  readonly negated: boolean;
  readonly values: string[];
}

/** A match module or a target, with its options. */
export interface Clause {
  readonly name: string;
  readonly options: Option[];
}

export interface ParsedRule {
  /** `-s`, `-d`, `-p`, `-i`, `-o` and `-f`, which the kernel asks before any module. */
  readonly basics: readonly Option[];
  readonly modules: readonly Clause[];
  readonly target?: Clause & { readonly goto: boolean };
  readonly at: SourcePosition;
}

// prettier-ignore
const SPELLINGS = new Map(Object.entries({
  '--source': '-s', '--src': '-s', '--destination': '-d', '--dst': '-d', '--protocol': '-p', '--proto': '-p',
  '--in-interface': '-i', '--out-interface': '-o', '--fragment': '-f', '--match': '-m', '--jump': '-j', '--goto': '-g',
  '--set-counters': '-c', '--ipv4': '-4', '--ipv6': '-6', '--source-port': '--sport', '--destination-port': '--dport',
  '--source-ports': '--sports', '--destination-ports': '--dports',
}));
/** Their value is free text, which may look like an option. */
const TEXT_OPTIONS = /^--(comment|(nf|u)?log-prefix|(hex-)?string|(hashlimit-)?name)$/;
/** `-p` loads the module that has these. */
const PROTOCOL_OPTIONS = /^--([sd]port|syn|tcp-flags|tcp-option|icmp(v6)?-type)$/;
const PROTOCOL_MODULES = new Map(
  Object.entries({ 'ipv6-icmp': 'icmp6', icmpv6: 'icmp6', 58: 'icmp6', 1: 'icmp', 6: 'tcp', 17: 'udp' }),
);

export function parseRule({ words, at }: Line): ParsedRule {
  const basics: Option[] = [];
  const modules: Clause[] = [];
  let target: ParsedRule['target'];
  let current: Clause | undefined;
  for (const option of optionsOf(words, at)) {
    const { name, values, negated } = option;
    if (/^-[sdpiomjg]$/.test(name) && values.length !== 1) throw new PolicyError(at, `${name} needs one value`);
    const [value = ''] = values;
    if (/^-[sdpiof]$/.test(name)) {
      if (basics.some((other) => other.name === name)) throw new PolicyError(at, `${name} is given twice`);
      basics.push(option);
    } else if (/^-[mjg]$/.test(name)) {
      if (negated || (name !== '-m' && target)) throw new PolicyError(at, `${name} ${value} is out of place`);
      if (name === '-m') modules.push((current = { name: value, options: [] }));
      else target = { ...(current = { name: value, options: [] }), goto: name === '-g' };
    } else if (!/^-[c46]$/.test(name)) {
      const byProtocol =
        PROTOCOL_OPTIONS.test(name) && !/^(multiport|tcp|udp|icmp6?|sctp|dccp|ipvs)$/.test(current?.name ?? '');
      const owner = byProtocol || !current ? protocolModule(basics, modules) : current;
      if (!owner || !name.startsWith('--'))
        throw new PolicyError(at, `the option ${name} belongs to no match or target`);
      owner.options.push(option);
    }
  }
  return { basics, modules, target, at };
}

function protocolModule(basics: readonly Option[], modules: Clause[]): Clause | undefined {
  const protocol = basics.find(({ name }) => name === '-p')?.values[0]?.toLowerCase();
  if (protocol === undefined) return undefined;
  const name = PROTOCOL_MODULES.get(protocol) ?? protocol;
  if (!modules.some((module) => module.name === name)) modules.push({ name, options: [] });
  return modules.findLast((module) => module.name === name);
}

function optionsOf(words: readonly string[], at: SourcePosition): Option[] {
  const options: Option[] = [];
  let negated = false;
  for (const word of words) {
    const last = options.at(-1);
    const isText = last?.values.length === 0 && TEXT_OPTIONS.test(last.name);
    if (word === '!' && !isText) {
      negated = true;
    } else if (/^-(-[a-z]|[a-z46]$)/i.test(word) && !isText) {
      options.push({ name: SPELLINGS.get(word) ?? word, negated, values: [] });
      negated = false;
    } else if (!last || (negated && last.values.length > 0)) {
      throw new PolicyError(at, `"${word}" belongs to no option`);
    } else {
      // Old versions wrote the "!" after the option.
      if (negated) options[options.length - 1] = { ...last, negated };
      last.values.push(word);
      negated = false;
    }
  }
  if (negated) throw new PolicyError(at, 'nothing follows the "!"');
  return options;
}

/** Options as custom code, which is split as a shell would split it. */
export function codeOf(options: readonly Option[]): string {
  return options
    .flatMap(({ name, negated, values }) => [...(negated ? ['!'] : []), name, ...values.map(shellWord)])
    .join(' ');
}

export function clauseCode(flag: '-m' | '-j', { name, options }: Clause): string {
  return codeOf([{ name: flag, negated: false, values: [name] }, ...options]);
}

/** A clause's options by name, without the dashes, if it has none but `known`, none twice and none negated. */
export function settingsOf({ options }: Clause, known: readonly string[]): Partial<Record<string, string>> | undefined {
  const names = options.map(({ name }) => name.slice(2));
  const plain = options.every(({ negated, values }) => !negated && values.length <= 1);
  if (!plain || new Set(names).size < names.length || !names.every((name) => known.includes(name))) return undefined;
  return Object.fromEntries(options.map(({ name, values }) => [name.slice(2), values[0] ?? '']));
}
