// Each stated limit, under a cap on memory and on processor time. `npm run bench -- limits WORD` runs those named so.
// With `--postgres`, the trials whose size reaches the database run on PostgreSQL.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Postgres } from '../fleet/support/postgres.js';
import { AGENT_TRIALS } from './limits-agent.js';
import { API_TRIALS } from './limits-api.js';
import { CASES, type Case } from './limits-cases.js';
import { DRIVER_TRIALS } from './limits-drivers.js';
import { FLEET_TRIALS } from './limits-fleet.js';
import { GATEWAY_TRIALS } from './limits-gateway.js';
import { MONITORING_TRIALS } from './limits-monitoring.js';
import { CAPPED_NODE, GLACIS, printResult, Site, type Trial } from './limits-site.js';
import { SSH_TRIALS } from './limits-ssh.js';
import { TARGET_CASES } from './limits-targets.js';
import { WAITING_TRIALS } from './limits-waiting.js';

const TRIALS = [
  API_TRIALS,
  GATEWAY_TRIALS,
  FLEET_TRIALS,
  MONITORING_TRIALS,
  AGENT_TRIALS,
  DRIVER_TRIALS,
  SSH_TRIALS,
  WAITING_TRIALS,
].flat();
const USAGE = `data:text/javascript,import{writeFileSync}from'node:fs';process.on('exit',()=>writeFileSync('usage',JSON.stringify(process.resourceUsage())))`;

function holds({ name, files, command = 'compile', refusal }: Case, cwd: string) {
  for (const [file, content] of Object.entries({ ...files(), usage: '{}' })) writeFileSync(join(cwd, file), content);
  const [tool, ...args] = [...CAPPED_NODE, '--import', USAGE, GLACIS, ...command.split(' '), 'input'];
  const { status, signal } = spawnSync(tool, args, {
    cwd,
    stdio: ['ignore', 'ignore', openSync(join(cwd, 'errors'), 'w')],
  });
  const errors = readFileSync(join(cwd, 'errors'), 'utf8');
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(join(cwd, 'usage'), 'utf8'));
  const isMet = refusal ? status === 2 && refusal.test(errors) : status === 0 || status === 1;
  const cost = signal ?? `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s, ${Math.round(maxRSS / 1024)} MB`;
  printResult(isMet, name, cost, /^.*error.*$/im.exec(errors)?.[0] ?? '');
  return isMet;
}

async function passes({ name, flags, run }: Trial, dir: string, postgres?: Postgres) {
  const site = new Site(dir, name, await postgres?.newDatabase());
  try {
    await site.start(flags);
    await run(site);
    return site.isMet;
  } catch (error) {
    printResult(false, name, '', error.message);
    return false;
  } finally {
    await site.close();
  }
}

export async function run(args: string[]) {
  const { values, positionals: words } = parseArgs({
    args,
    options: { postgres: { type: 'boolean' } },
    allowPositionals: true,
  });
  const all = values.postgres ? TRIALS.filter((it) => it.fillsDatabase) : [...CASES, ...TARGET_CASES, ...TRIALS];
  const chosen = all.filter(({ name }) => words.length === 0 || words.some((it) => name.includes(it)));
  const postgres = values.postgres ? await Postgres.start(true) : undefined;
  let isMet = chosen.length > 0;
  for (const each of chosen) {
    const dir = mkdtempSync(join(tmpdir(), 'glacis-limits-'));
    try {
      if (!('run' in each ? await passes(each, dir, postgres) : holds(each, dir))) isMet = false;
    } finally {
      rmSync(dir, { recursive: true, maxRetries: 3 });
    }
  }
  await postgres?.remove();
  return isMet;
}
