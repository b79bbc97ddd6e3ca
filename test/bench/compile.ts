/**
 * Whole runs of `glacis compile`, `check` and `diff`, beside Firewall Builder's compiler.
 * Arguments replace the generated policies: one of 1,000 rules, one of 10,000, then overlapping sets. Each has a firewall `gw`.
 */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { campusPolicy, overlappingPolicy, STYLE_NAMES } from './policies.js';

const REPORT_MEMORY = `process.on('exit', () => require('node:fs').writeSync(3, String(process.resourceUsage().maxRSS)));`;
const TARGETS = ['nftables', 'iptables'];

interface Row {
  work: string;
  args: string[];
  /** How many times faster than the peer it must be. */
  speed: number;
  megabytes?: number;
  /** The fastest of so many counts. */
  runs?: number;
}

function timed(command: string, args: string[], statuses: number[]) {
  const start = performance.now();
  const result = spawnSync(command, args, {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  if (result.error)
    throw new Error(`cannot run ${command} (fwb_ipt is in the package fwbuilder): ${result.error.message}`);
  if (!statuses.includes(result.status ?? -1))
    throw new Error(`${command} ${args.join(' ')} failed:\n${result.stderr.slice(-2000)}`);
  return { seconds, megabytes: Number(result.output[3]) / 1024 };
}

/** The same rules, every third with the opposite action. */
function edited(policy: string): string {
  let count = 0;
  return policy.replace(/action="(Accept|Deny)"/g, (same, action) =>
    count++ % 3 ? same : `action="${action === 'Deny' ? 'Accept' : 'Deny'}"`,
  );
}

function measure(files: string[], dir: string): boolean {
  const write = (name: string, text: string): string => (writeFileSync(join(dir, name), text), join(dir, name));
  const [small, large, ...sets] =
    files.length > 0
      ? files.map((file) => resolve(process.env.INIT_CWD ?? '', file))
      : [
          write('campus-1000.fwb', campusPolicy(1000)),
          write('campus-10000.fwb', campusPolicy(10_000)),
          ...STYLE_NAMES.map((style) => write(`${style}.fwb`, overlappingPolicy(style, 10_000))),
        ];
  const compiling = (what: string, file: string, goal: Omit<Row, 'work' | 'args'>): Row[] =>
    TARGETS.map((target) => ({
      work: `compile ${what}, ${target}`,
      args: ['compile', file, '--target', target, '--out', dir],
      ...goal,
    }));
  const rows: Row[] = [
    ...compiling('1,000 rules', small, { speed: 50, runs: 5 }),
    ...(large ? compiling('10,000 rules', large, { speed: 7, megabytes: 500, runs: 2 }) : []),
    { work: 'check 1,000 rules', args: ['check', small], speed: 20, runs: 5 },
    ...sets.flatMap((file, index) => {
      const [name, goal] = [basename(file, '.fwb'), { speed: 0.5, megabytes: 2000 }];
      const other = write(`edited-${index}.fwb`, edited(readFileSync(file, 'utf8')));
      return [
        { work: `check ${name}`, args: ['check', file, '--json'], ...goal },
        { work: `diff ${name}, equal`, args: ['diff', file, file], ...goal },
        { work: `diff ${name}, a third changed`, args: ['diff', file, other], ...goal },
        ...compiling(name, file, goal),
      ];
    }),
  ];

  const peer = timed('fwb_ipt', ['-f', small, '-d', dir, 'gw'], [0]).seconds;
  console.log(`fwb_ipt compiles the 1,000 rules in ${peer.toFixed(1)} s.\n`);
  console.log('| Work | Seconds | Times faster | MB | Target | |\n| --- | --- | --- | --- | --- | --- |');
  const glacis = ['--require', write('memory.cjs', REPORT_MEMORY), 'dist/glacis.js'];
  const met = rows.map(({ work, args, speed, megabytes = Infinity, runs = 1 }) => {
    const all = Array.from({ length: runs }, () =>
      timed(process.execPath, [...glacis, ...args], args[0] === 'compile' ? [0] : [0, 1]),
    );
    const [seconds, memory] = [
      Math.min(...all.map((each) => each.seconds)),
      Math.max(...all.map((each) => each.megabytes)),
    ];
    const isMet = peer / seconds >= speed && memory < megabytes;
    const target = `${speed}${megabytes < Infinity ? `, ${megabytes} MB` : ''}`;
    console.log(
      `| ${[work, seconds.toFixed(2), (peer / seconds).toFixed(1), memory.toFixed(0), target, isMet ? 'met' : 'MISSED'].join(' | ')} |`,
    );
    return isMet;
  });
  return met.every(Boolean);
}

export function run(files: string[]): boolean {
  const dir = mkdtempSync(join(tmpdir(), 'glacis-bench-'));
  try {
    return measure(files, dir);
  } finally {
    rmSync(dir, { recursive: true });
  }
}
