// Inputs at and past each stated limit of the commands that read files, and the shapes that cost most below them.
import { gzipSync } from 'node:zlib';
import { ip, list, MIB } from './limits-site.js';

export interface Case {
  readonly name: string;
  /** The file `input` is the command's argument. */
  readonly files: () => Record<string, string | Buffer>;
  readonly command?: string;
  /** What its error must say. With none, it must succeed. */
  readonly refusal?: RegExp;
}

const times = (count: number, line: (n: number) => string, separator = '\n') => list(count, line).join(separator);
const yaml = (rules: string, more = '') => `glacis: 1\n${more}\nfirewalls:\n  a:\n    rules:\n${rules}\n`;
const RULE = '      - accept: ssh';
const FROM_G0 = '      - { accept: ssh, from: g0 }';
const fwb = (objects: string) =>
  `<FWObjectDatabase version="24"><Library id="l" name="l">${objects}<Firewall id="f" name="a" platform="iptables" host_OS="linux24"/></Library></FWObjectDatabase>`;
const one = (name: string, input: () => string | Buffer, refusal?: RegExp, command?: string): Case => ({
  name,
  files: () => ({ input: input() }),
  refusal,
  command,
});
const table = (name: string, input: () => string | Buffer, refusal?: RegExp) => one(name, input, refusal, 'table');

const manyRules = (count: number) =>
  yaml(times(count, (n) => `      - { accept: tcp/${1 + (n % 60_000)}, from: ${ip(2 * n)} }`));
const groups = (depth: number, members: (next: string) => string) =>
  yaml(FROM_G0, `addresses:\n${times(depth, (n) => `  g${n}: [${members(`g${n + 1}`)}]`)}\n  g${depth}: 192.0.2.1`);
const branches = (depth: number, ways = 1) =>
  yaml(
    '      - jump: s0',
    `rule-sets:\n${times(depth, (n) => `  s${n}: [${times(ways, (way) => `{ jump: s${n + 1}, from: 11.0.0.0/${8 + way} }`, ', ')}]`)}\n  s${depth}: [accept: ssh]`,
  );
const includes = (count: number, isChain: boolean) => () => ({
  input: yaml(RULE, `include: [${times(isChain ? 1 : count, (n) => `f${n}`, ', ')}]`),
  ...Object.fromEntries(
    Array.from({ length: count }, (_, n) => [
      `f${n}`,
      `glacis: 1\naddresses: { a${n}: ${ip(n)} }\n${isChain && n + 1 < count ? `include: [f${n + 1}]` : ''}`,
    ]),
  ),
});
const tables = (count: number) =>
  yaml(
    times(count, (n) => `      - { accept: tcp/${n + 1}, from: t${n} }`),
    `addresses:\n${times(count, (n) => `  t${n}: { table: t${n} }`)}`,
  );
const dump = (rules: string) => `*filter\n:INPUT DROP [0:0]\n${rules}\nCOMMIT\n`;
const packet = (n: number) => `{"src": "${ip(n)}", "dst": "192.0.2.1", "dport": 22}`;

export const CASES: Case[] = [
  one('yaml: 15 MiB of addresses in a group', () =>
    yaml(FROM_G0, `addresses:\n  g0:\n${times(830_000, (n) => `    - ${ip(2 * n)}`)}`),
  ),
  one('yaml: 100,000 rules', () => manyRules(100_000)),
  one('yaml: 250,000 rules', () => manyRules(250_000)),
  one('yaml: 15 MiB of one-letter values', () => `glacis: 1\nx: [${'a,'.repeat(7.5 * MIB)}]`, /tokens/),
  one('yaml: as many of them as may be', () => `glacis: 1\nx: [${'a,'.repeat(1.99e6)}]`, /"x"/),
  one('yaml: 100,000 faults', () => yaml(times(100_000, () => '      - accept: nope')), /nope/),
  one('yaml: 15 MiB of stray brackets', () => `glacis: 1\n${']'.repeat(15 * MIB)}`, /not valid YAML/),
  one('yaml: 5 MiB of stray commas', () => `glacis: 1\nx: [${','.repeat(5 * MIB)}]`, /not valid YAML/),
  one('yaml: 15 MiB of blank lines', () => yaml(RULE, '\n'.repeat(15 * MIB)), /tokens/),
  one('yaml: 17 MiB', () => yaml(RULE, `#${'x'.repeat(17 * MIB)}`), /16 MiB/),
  one('yaml: values a million deep', () => `glacis: 1\nx: ${'['.repeat(1e6)}`, /50 deep/),
  one(
    'yaml: aliases for 10^20 values',
    () => `glacis: 1\na0: &a0 x\n${times(20, (n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(10)}]`)}`,
    /aliases/,
  ),
  one('yaml: groups 99 deep, each named twice', () => groups(99, (next) => `${next}, ${next}`)),
  one('yaml: groups 50,000 deep', () => groups(50_000, (next) => next), /100/),
  one('yaml: branches 13 deep, 5 ways each', () => branches(13, 5)),
  one('yaml: the same, checked', () => branches(13, 5), /2,?000,?000/, 'check'),
  one('yaml: branches 20,000 deep', () => branches(20_000), /32/),
  one(
    'yaml: templates 20,000 deep',
    () =>
      `glacis: 1\ntemplates:\n${times(20_000, (n) => `  t${n}: { extends: t${n + 1} }`)}\n  t20000: {}\nfirewalls: { a: { extends: t0 } }`,
    /32/,
  ),
  { name: 'yaml: 19,000 includes', files: includes(19_000, false) },
  { name: 'yaml: 21,000 includes', files: includes(21_000, false), refusal: /20,?000/ },
  { name: 'yaml: includes 100 deep', files: includes(100, true), refusal: /16/ },
  one('check: 2,990 run-time sets', () => tables(2990), undefined, 'check'),
  one('check: 3,001 run-time sets', () => tables(3001), /3000/, 'check'),
  one('fwb: 60 MiB of objects', () =>
    fwb(times(700_000, (n) => `<IPv4 id="i${n}" name="host ${n}" address="${ip(n)}" netmask="0.0.0.0"/>`)),
  ),
  one('fwb: 63 MiB of empty elements', () => fwb('<a/>'.repeat((63 * MIB) / 4)), /elements/),
  one('fwb: 65 MiB', () => fwb(' '.repeat(65 * MIB)), /64 MiB/),
  one('fwb: elements a million deep', () => '<a>'.repeat(1e6), /100 deep/),
  one(
    'import: 100,000 rules',
    () => dump(times(100_000, (n) => `-A INPUT -s ${ip(2 * n)} -p tcp --dport ${1 + (n % 60_000)} -j ACCEPT`)),
    undefined,
    'import',
  ),
  one('import: 63 MiB of rules', () => dump('-A INPUT -j DROP\n'.repeat((63 * MIB) / 17)), /lines/, 'import'),
  one('import: a line of 60 MiB', () => dump(`-A INPUT ${'-m tcp '.repeat((60 * MIB) / 7)}`), /characters/, 'import'),
  table('table: 5,000,000 entries', () => times(5e6, (n) => ip(2 * n))),
  table('table: 5,000,001 entries', () => times(5e6 + 1, (n) => ip(2 * n)), /5,?000,?000/),
  table(
    'table: ranges of 200 prefixes each',
    () => times(50_000, (n) => `2001:${n.toString(16)}::1-2001:${n.toString(16)}:ffff:ffff:ffff:ffff:ffff:fffe`),
    /prefixes/,
  ),
  table('table: 120 MiB of JSON', () => `[${times(3e6, (n) => `{"ip": "${ip(2 * n)}", "tag": "scan"}`, ',')}]`),
  table('table: 120 MiB of empty JSON lists', () => `[${'[],'.repeat(40 * MIB)}[]]`, /lists and objects/),
  table('table: JSON 60 million deep', () => '['.repeat(60 * MIB) + ']'.repeat(60 * MIB), /32/),
  table('table: 120 MiB of bad lines', () => `192.0.2.1\n${'x\n'.repeat(60 * MIB)}`, /not addresses/),
  table('table: a line of 100 MiB', () => `192.0.2.1\n${'1,'.repeat(50 * MIB)}`, /longer/),
  table('table: 1 GiB, gzipped', () => Buffer.concat(Array(16).fill(gzipSync(Buffer.alloc(64 * MIB, 10)))), /128 MiB/),
  {
    name: 'trace: 240 MiB of packets',
    files: () => ({ input: times(4.2e6, packet), policy: yaml(RULE) }),
    command: 'trace policy --packets',
  },
];
