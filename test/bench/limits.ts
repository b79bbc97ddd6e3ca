// Each stated limit, under a cap on memory and on processor time. `npm run bench -- limits WORD` runs those named so.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CASES, type Case } from './limits-cases.js';

const HEAP_MB = 2048;
const CPU_SECONDS = 120;
const USAGE = `data:text/javascript,import{writeFileSync}from'node:fs';process.on('exit',()=>writeFileSync('usage',JSON.stringify(process.resourceUsage())))`;

function holds({ name, files, command = 'compile', refusal }: Case, cwd: string) {
  for (const [file, content] of Object.entries({ ...files(), usage: '{}' })) writeFileSync(join(cwd, file), content);
  const node = [process.execPath, `--max-old-space-size=${HEAP_MB}`, '--import', USAGE, resolve('dist/glacis.js')];
  const { status, signal } = spawnSync(
    'prlimit',
    [`--cpu=${CPU_SECONDS}`, '--core=0', ...node, ...command.split(' '), 'input'],
    {
      cwd,
      stdio: ['ignore', 'ignore', openSync(join(cwd, 'errors'), 'w')],
    },
  );
  const errors = readFileSync(join(cwd, 'errors'), 'utf8');
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(join(cwd, 'usage'), 'utf8'));
  const isMet = refusal ? status === 2 && refusal.test(errors) : status === 0 || status === 1;
  const cost = signal ?? `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s, ${Math.round(maxRSS / 1024)} MB`;
  const said = (/^.*error.*$/im.exec(errors)?.[0] ?? '').slice(0, 110);
  console.log(`${isMet ? 'ok  ' : 'FAIL'} ${name.padEnd(42)} ${cost.padEnd(17)} ${said}`);
  return isMet;
}

export function run(words: string[]) {
  const chosen = CASES.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));
  const results = chosen.map((each) => {
    const cwd = mkdtempSync(join(tmpdir(), 'glacis-limits-'));
    try {
      return holds(each, cwd);
    } finally {
      rmSync(cwd, { recursive: true });
    }
  });
  return results.every(Boolean);
}
